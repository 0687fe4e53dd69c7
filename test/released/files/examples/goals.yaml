# Where a robot in room.yaml may be going, in metres.
frame: map
goals:
  dock: [7.0, 0.9]
  shelf: [7.0, 4.2]
  door: [1.0, 4.3]
