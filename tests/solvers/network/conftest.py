"""Nothing of the package is imported up here, which would come before `--uncompiled` is heeded."""

import pytest

WIDE = "nx_lpig.solvers.network.wide"


@pytest.fixture
def by_parts(monkeypatch):
    """Send small graphs the way that large ones go: block by block, or through a core."""
    for module in ("passes", "undirected", "between"):
        monkeypatch.setattr(f"nx_lpig.solvers.network.{module}.solve_if_narrow", lambda *_: False)
    monkeypatch.setattr("nx_lpig.solvers.network.part._SMALL", 0)
    monkeypatch.setattr("nx_lpig.solvers.network.strong_components.MOST_STEPS", 6)


@pytest.fixture
def as_if_wide(monkeypatch, by_parts):
    """Allow whole tables only in the regions of the search."""
    from nx_lpig.solvers.network.narrow.attempts import Narrow

    class TooWide(Narrow):
        def attempt(self, work, best):
            return False

    monkeypatch.setattr(f"{WIDE}.portfolio.Narrow", TooWide)
    monkeypatch.setattr(f"{WIDE}.portfolio._FIRST_WORK_PER_EDGE", 100)
    monkeypatch.setattr(f"{WIDE}.pruned_tables._SURE_SHARE", 0)
    monkeypatch.setattr(f"{WIDE}.portfolio._MOST_SUBSETS_WORK", 0)


@pytest.fixture
def no_pruned_tables(monkeypatch):
    """Leave each gap to CP-SAT, after a short search."""
    monkeypatch.setattr(f"{WIDE}.pruned_tables.PrunedTables.has_hope", False)
    for name in "_CP_SAT_FROM", "_CP_SAT_DELAY", "_UNAIDED_WORK", "_MOST_SUBSETS_WORK":
        monkeypatch.setattr(f"{WIDE}.portfolio.{name}", 0)


@pytest.fixture
def no_search(monkeypatch):
    """Leave the first path as it is."""
    for method in "annealing.Annealing", "regions.Regions":
        monkeypatch.setattr(f"{WIDE}.{method}.improve", lambda *_: None)
