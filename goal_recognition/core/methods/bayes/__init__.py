"""The default method. `motion` cuts the track, `belief` weighs it, `replanning` rations calls."""
