import sys

import pytest

from nx_lpig.general import exhaustive


@pytest.fixture
def no_exhaustive_search(monkeypatch):
    """Send small blocks the way that large ones go."""
    monkeypatch.setattr(exhaustive, "MAX_NODES", 0)


@pytest.fixture
def no_ortools(monkeypatch):
    for name in ("ortools", "ortools.sat", "ortools.sat.python"):
        monkeypatch.setitem(sys.modules, name, None)
