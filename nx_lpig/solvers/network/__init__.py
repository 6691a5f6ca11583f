"""Every graph that the interval solvers cannot take. docs/networks.md explains the methods.

From `entry.py`, `undirected.py` and `directed.py` split a `Network` into parts, and `passes.py`
goes over them. A part goes to the interval solver, to `narrow/` or to `wide/`.
"""

# `Answer.method` names the last of these that ran. None stands for any program for intervals.
METHODS = ["depth-first", "components", "tables", "slides", None, "search", "cp-sat"]
