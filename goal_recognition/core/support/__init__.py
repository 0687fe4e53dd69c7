"""Where a supporter should be, and its behaviour toward the navigator that takes it there."""
