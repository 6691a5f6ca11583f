"""Peeling finds a path and the prices that bound all paths. `peel.py` has the outline."""
