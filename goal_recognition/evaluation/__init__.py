"""Makes suites, runs methods on them, and measures and reports how they did."""
