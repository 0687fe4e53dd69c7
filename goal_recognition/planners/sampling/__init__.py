"""Sampling planners: OMPL's, and the roadmap that generated tracks follow."""
