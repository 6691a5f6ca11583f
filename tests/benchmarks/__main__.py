"""Measure every ratio in docs/performance.md: ``python -m tests.benchmarks [GROUP ...]``."""

import argparse
import importlib
import os
import platform
from importlib.metadata import version

GROUPS = [
    "core",
    "nesting",
    "cycles",
    "real",
    "small",
    "slowest",
    "ends",
    "networks",
    "wide",
    "trails",
    "questions",
    "paper",
    "backend",
    "command",
    "peers",
    "growth",
]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"of {', '.join(GROUPS)}")
    chosen = parser.parse_args().groups or GROUPS
    if unknown := set(chosen) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")

    libraries = ", ".join(f"{name} {version(name)}" for name in ("networkx", "numpy"))
    print(f"Python {platform.python_version()}, {libraries}, {os.cpu_count()} cores")
    for name in chosen:
        group = importlib.import_module(f"{__package__}.{name}")
        print(f"\n## {group.__doc__.splitlines()[0]}\n")
        print(_line(group.COLUMNS), _line(["---"] * len(group.COLUMNS)), sep="\n")
        for row in group.rows():
            print(_line(row), flush=True)


def _line(cells):
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    main()
