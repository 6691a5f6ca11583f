"""Every graph that the interval solvers cannot take. docs/network-methods.md explains how.

From `entry.py`, `undirected.py` and `directed.py` split a `Network` into parts, and `passes.py`
goes over them. A part goes to the interval solver, to `narrow/` or to `wide/`.
"""

# `Solution.method` names the last of these that ran. None stands for any method for intervals.
METHODS = ["depth-first", "components", "tables", "slides", None, "search", "subsets", "cp-sat"]
