"""The coordinator node and its parts."""
