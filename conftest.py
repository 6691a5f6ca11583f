"""Test set-up that must also reach the doctests in the package, the docs and the README."""

import hashlib
import importlib
import sys
import warnings
from importlib.machinery import EXTENSION_SUFFIXES, SOURCE_SUFFIXES, FileFinder, SourceFileLoader
from pathlib import Path

import hypothesis
import networkx as nx
import pytest

import nx_lpig
from nx_lpig.core import uncompiled

PACKAGE = Path(nx_lpig.__file__).parent

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--uncompiled", action="store_true", help="ignore the compiled modules")


def pytest_configure(config):
    config.addinivalue_line("markers", "compiled: too slow, or meaningless, without compilation")
    if config.getoption("--uncompiled"):
        for folder in (path.parent for path in PACKAGE.rglob("__init__.py")):
            finder = FileFinder(str(folder), (SourceFileLoader, SOURCE_SUFFIXES))
            sys.path_importer_cache[str(folder)] = finder
        return
    for built in PACKAGE.rglob(f"*{EXTENSION_SUFFIXES[0]}"):
        if built.name.startswith("_buffers."):  # Cython's own code
            continue
        parts = built.relative_to(PACKAGE.parent).with_name(built.name.partition(".")[0]).parts
        if not is_current(".".join(parts)):
            raise pytest.UsageError(f"{built} is stale: delete it, and run pip install -e .")


def is_current(name):
    """Whether the files that a module was compiled from still have the same contents."""
    try:
        return all(
            hashlib.sha256((PACKAGE.parent / source).read_bytes()).hexdigest() == digest
            for source, digest in importlib.import_module(name)._BUILT_FROM.items()
        )
    except (ImportError, AttributeError, FileNotFoundError):
        return False


def pytest_report_header():
    return f"nx_lpig: {'compiled' if uncompiled.is_compiled() else 'uncompiled'}"


def pytest_ignore_collect(collection_path):
    # Doctest collection would import the source of a module that is shadowed by its compiled form.
    # It would also import each conftest.py, and those share one name.
    is_source = collection_path.suffix == ".py" and not collection_path.name.startswith("test_")
    return (is_source and ">>>" not in collection_path.read_text("utf-8")) or None


def pytest_runtest_setup(item):
    if item.get_closest_marker("compiled") and not uncompiled.is_compiled():
        pytest.skip("needs the compiled modules")
    if item.name == "osmnx.md":
        pytest.importorskip("osmnx")


@pytest.fixture(autouse=True, scope="session")
def _already_warned():
    """Or the warning would go to whichever test was the first to be slow."""
    with warnings.catch_warnings(action="ignore"):
        uncompiled.warn_once()


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace.update(nx=nx, nx_lpig=nx_lpig)


@pytest.fixture
def no_ortools(monkeypatch):
    for name in ("ortools", "ortools.sat", "ortools.sat.python"):
        monkeypatch.setitem(sys.modules, name, None)
