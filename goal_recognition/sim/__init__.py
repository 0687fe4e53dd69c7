"""A stand-in for Gazebo and Nav2. It is given its map, its robots and their starts."""
