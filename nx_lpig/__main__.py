"""Solve the embedded sample."""

from importlib import resources

import nx_lpig

lines = resources.files("nx_lpig").joinpath("sample.csv").read_text("utf-8").splitlines()
rows = [line.split(",") for line in lines if line.startswith("chr")]
path = nx_lpig.longest_path(nx_lpig.IntervalGraph((int(a), int(b)) for _, a, b in rows))
print(f"The longest path has {len(path)} of {len(rows)} nodes: {path}")
