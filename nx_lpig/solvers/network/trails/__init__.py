"""Questions in which each edge counts on its own: trails, and cycles on two-way streets.

`entry.py` has the order of the methods, and docs/trails.md explains them.
"""
