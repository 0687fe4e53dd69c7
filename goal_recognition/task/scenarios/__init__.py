"""The scenarios of `experiment`, a file each. `by_name.py` lists them."""
