"""Places from the files that a site already has: those of Nav2, Open-RMF and VDA 5050 fleets."""
