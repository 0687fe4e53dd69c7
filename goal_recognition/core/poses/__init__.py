"""From a reported pose to a sighting: `placing` finds its place, `travel` what of it is motion."""
