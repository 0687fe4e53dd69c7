frame: map
goals:
  dock: [1.0, 2.0]
  left: {position: [3.5, 2.0], support: right, prior: 2.0}
  right: {position: [3.5, -2.0], support: [left, [0.0, 0.0, 1.57]]}
