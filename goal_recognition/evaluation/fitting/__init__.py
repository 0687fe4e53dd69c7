"""Fits the weights of `bayes`: `drills` and suites become `recordings`, and those `examples`."""
