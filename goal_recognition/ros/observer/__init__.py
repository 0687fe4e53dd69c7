"""The observer node and its parts."""
