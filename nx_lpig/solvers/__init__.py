"""The three solvers: for interval graphs, the paper's, and for every other graph."""
