"""Giannopoulou, Mertzios and Niedermeier, "Polynomial Fixed-Parameter Algorithms: A Case Study for
Longest Path on Interval Graphs". docs/paper.md maps its results to these modules.
"""
