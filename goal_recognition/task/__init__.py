"""Scenarios for a teammate and its supporter: one run, in one process or on nodes, or many."""
