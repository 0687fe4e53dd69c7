"""Where a teammate stops: its stops, the places that they gather at, and the legs between."""
