"""The plots of the offline commands. Only `figures` loads without matplotlib."""
