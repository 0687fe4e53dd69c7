"""Where a supporter should be: policies, and claims between several supporters."""
