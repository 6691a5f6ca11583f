"""A pytest plugin that fails the run unless it called every compiled module, in each width."""

import functools
import gc
from collections.abc import Callable
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest

_called: set[str] = set()
_load = ExtensionFileLoader.exec_module


def _load_and_watch(loader: ExtensionFileLoader, module: ModuleType) -> None:
    _load(loader, module)
    if module.__name__.startswith("nx_lpig."):
        _watch(vars(module), module.__name__)


def _watch(names: dict[str, Any], module: str) -> None:
    """Its functions, and the methods of its classes."""
    for name, member in list(names.items()):
        if getattr(member, "__module__", None) != module:
            continue
        if isinstance(member, type):  # a cclass refuses setattr, so get at the dict behind it
            _watch(gc.get_referents(vars(member))[0], module)
        elif hasattr(member, "__code__"):
            names[name] = _noting(member, module)


def _noting(function: Callable[..., Any], module: str) -> Callable[..., Any]:
    picks_width = function.__code__.co_name == "dispatch"  # of any_width

    @functools.wraps(function)
    def noting(*args: Any, **kwargs: Any) -> Any:
        if not picks_width or args[0].dtype.kind == "i":
            _called.add(module)
        return function(*args, **kwargs)

    return noting


def pytest_sessionfinish(session: pytest.Session) -> None:
    root = session.config.rootpath
    files = (root / "nx_lpig").rglob(f"*{EXTENSION_SUFFIXES[0]}")
    built = {_name(file.relative_to(root)) for file in files} - {"nx_lpig._buffers"}
    missed = sorted(built - _called)
    print(f"\nThe tests called {len(built) - len(missed)} of {len(built)} compiled modules.")
    if missed or not built:
        print("Add tests to .ci/quick_tests.txt for:", *missed)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def _name(file: Path) -> str:
    return ".".join((*file.parent.parts, file.name.partition(".")[0]))


ExtensionFileLoader.exec_module = _load_and_watch
