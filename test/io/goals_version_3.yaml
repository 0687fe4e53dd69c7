version: 3
frame: map
goals:
  dock: [1, 2]
  bench: {position: [6, 2], radius: 1.5}
  cell: {position: [3, 7], polygon: [[2, 6], [5, 6], [5, 8], [2, 8]]}
