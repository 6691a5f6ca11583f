"""Paths in an interval graph that must end, or gain by ending, at given nodes."""
