"""Follows one agent: `motion` cleans its measurements, `modes` tells stops from travel, and
`estimator` joins both with a ranking of the `trip`. docs/reference/how-it-works.md has the model.
"""
