"""Cost-to-go fields, on occupancy maps and in meshes."""
