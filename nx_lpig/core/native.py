"""The vocabulary of the compiled loops.

A module that imports from here is compiled by Cython when the package is built, and these names
then stand for C types and C functions (see setup.py and native.pxd). Uncompiled, they change
nothing. Compiled modules neither check bounds nor accept negative indices.
"""

import contextlib
import functools
import importlib
import importlib.util
from collections.abc import Callable
from typing import Any, ParamSpec, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Int: TypeAlias = int
Ints: TypeAlias = NDArray[np.int64]
Bytes: TypeAlias = NDArray[np.uint8]

# 64-bit in a compiled module, and Python's unbounded int in its twin: see `any_width`.
Weight: TypeAlias = int
Weights: TypeAlias = NDArray[Any]

nogil = contextlib.nullcontext()

_T = TypeVar("_T")
_P = ParamSpec("_P")


def native(function: _T) -> _T:
    """Mark a helper or a method that becomes a C function, callable without the GIL."""
    return function


def native_class(cls: _T) -> _T:
    """Mark a class whose annotated attributes become C fields."""
    return cls


def check_signals(work: int) -> int:
    """Let Ctrl-C through once enough work has piled up, and return the work still unchecked."""
    return 0


def any_width(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Send a call whose first argument has `wide` weights to the module's twin for big integers."""
    twin = f"{function.__module__}_wide"

    @functools.wraps(function)
    def dispatch(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        if cast(Any, args[0]).wide and importlib.util.find_spec(twin):
            wide = getattr(importlib.import_module(twin), function.__name__)
            return cast(_T, wide(*args, **kwargs))
        return function(*args, **kwargs)

    return function if function.__module__.endswith("_wide") else dispatch
