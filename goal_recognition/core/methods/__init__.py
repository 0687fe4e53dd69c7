"""The recognition methods: the paper's Algorithm 1 with its heuristics, and two beyond it."""
