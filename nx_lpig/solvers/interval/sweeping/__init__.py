"""The sweep, a dynamic program over the partial paths that could still win. See `sweep.py`."""
