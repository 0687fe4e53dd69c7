# Made by scripts/generate from config/soccer_field.yaml.
image: "soccer_map.pgm"
resolution: 0.05
origin: [-4.6, -3.1, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
