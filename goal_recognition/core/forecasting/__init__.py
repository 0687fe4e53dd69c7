"""Where the teammate will be: its `pace`, the ways to its goals, and the `prospect` of the two."""
