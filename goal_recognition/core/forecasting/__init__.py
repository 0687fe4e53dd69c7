"""Where the teammate will be, from its speed and the ways to its likely goals."""
