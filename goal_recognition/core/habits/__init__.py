"""Where a teammate tends to go: `memory` keeps it, and `familiarity` applies it to one leg."""
