"""The default method.

`motion` cuts the track, `follower` gathers `evidence` from it, and `model` weighs that by the
numbers in `weights.json`. `replanning` rations planner calls.
"""
