"""Where a teammate tends to go: `memory` keeps it, and `prior` applies it to one trip."""
