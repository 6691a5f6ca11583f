"""Columns of text, and the numbers, times and durations that they spell."""
