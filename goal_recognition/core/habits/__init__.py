"""Where a teammate tends to go: `memory` keeps it, and `habit_prior` applies it to one leg."""
