"""Where a supporter should be, and its conduct toward the navigator that takes it there."""
