"""The three widths of a weight array, and the build of a loop that goes with each.

| Sums fit in | dtype | The loop runs |
|---|---|---|
| 64 bits | int64 | in the module itself |
| 128 bits | `WIDE` | in its twin, compiled from the same source |
| neither | object | uncompiled |

numpy can move `WIDE` values about but not add or compare them: `sums.py` does that.
"""

import contextvars
import functools
import importlib
import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from nx_lpig.core.arrays import FEW, IntArray, WeightArray, least

WIDE = np.dtype("V16")
HEADROOM = 128  # with prices added, the loops' values stay within this many times the total

_NARROW, _UNBOUNDED = np.dtype(np.int64), np.dtype(object)
_WORDS = np.dtype([("low", np.uint64), ("high", np.int64)])
_T = TypeVar("_T")
_P = ParamSpec("_P")

# The 128-bit loops hold bare pointers. Their arrays stay in this list until the call returns.
pinned: contextvars.ContextVar[list[WeightArray]] = contextvars.ContextVar("pinned")


def width_for(total: float) -> np.dtype[Any]:
    """The least width that has room for this sum."""
    if total < 2**63 // HEADROOM:
        return _NARROW
    return WIDE if total < 2**127 // HEADROOM and _has_wide_loops() else _UNBOUNDED


def packed(weights: WeightArray, total: int | None = None) -> WeightArray:
    """The weights, in the least width that has room for any sum of them, or for `total`."""
    width = width_for(_total_or_a_little_more(weights) if total is None else total)
    if width is _NARROW:
        low = words(weights)["low"] if weights.dtype == WIDE else weights
        return np.ascontiguousarray(low, _NARROW)
    if width is _UNBOUNDED:
        return as_integers(weights).astype(object, copy=False)
    if weights.dtype == WIDE:
        return weights
    if weights.dtype == object:
        parts = np.empty(len(weights), _WORDS)  # as `out`, so that no array of objects is made
        np.bitwise_and(weights, 2**64 - 1, out=parts["low"], casting="unsafe")
        np.right_shift(weights, 64, out=parts["high"], casting="unsafe")
        return parts.view(WIDE)
    return from_words(weights, np.where(weights < 0, -1, 0))


def packed_alike(*arrays: WeightArray) -> list[WeightArray]:
    """In the least width that has room for any sum of weights from all of them."""
    total = sum(map(_total_or_a_little_more, arrays))
    return [packed(weights, total) for weights in arrays]


def extended(weights: WeightArray, more: list[int], total: int | None = None) -> WeightArray:
    """The weights and then some more, in the least width that has room for their sum or `total`."""
    total = total or _total_or_a_little_more(weights) + sum(map(abs, more))
    return np.append(packed(weights, total), packed(np.array(more, object), total))


def as_integers(weights: WeightArray) -> WeightArray:
    """The weights in a dtype that numpy can compute with."""
    if weights.dtype != WIDE:
        return weights
    integers = words(weights)["high"].astype(object)
    integers <<= 64  # in place, since each array of objects takes over three times the memory
    integers += words(weights)["low"]
    return integers


def ascending_order(weights: WeightArray) -> IntArray:
    if weights.dtype != WIDE:
        return np.argsort(weights, kind="stable")
    parts = words(weights)
    return np.lexsort((parts["low"], parts["high"]))


def rounded_up(weights: WeightArray) -> WeightArray:
    """For weights from 0 up, numbers that numpy can sort, which are no less and hardly more."""
    return approximate(weights) * (1 + 2.0**-48) if weights.dtype == WIDE else weights


def approximate(weights: WeightArray) -> NDArray[np.float64]:
    """Floats of the same signs, with a rounding error or two."""
    if weights.dtype != WIDE:
        return weights.astype(np.float64)
    parts = words(weights)
    low = parts["low"].astype(np.int64)  # signed, or a small negative number would cancel to 0
    return np.asarray((parts["high"] + (low < 0)) * 2.0**64 + low)


def bytes_each(dtype: np.dtype[Any]) -> int:
    """The memory that one weight takes."""
    return 56 if dtype == _UNBOUNDED else dtype.itemsize


def words(weights: WeightArray) -> WeightArray:
    """A `WIDE` array, seen as the fields "low" and "high"."""
    return weights.view(_WORDS)


def from_words(low: Any, high: Any) -> WeightArray:
    parts = np.empty(len(low), _WORDS)
    parts["low"], parts["high"] = low, high
    return parts.view(WIDE)


def any_width(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Run a function of a compiled module in the build for its first argument's `dtype`."""
    module, name = function.__module__, function.__name__
    if str(sys.modules[module].__file__).endswith(".py") or module.endswith("_wide"):
        return function

    @functools.cache
    def for_kind(kind: str) -> Callable[..., _T]:
        build = importlib.import_module(f"{module}_wide") if kind == "V" else _uncompiled(module)
        return cast(Callable[..., _T], getattr(build, name))

    @functools.wraps(function)
    def dispatch(*args: Any, **kwargs: Any) -> _T:
        kind = args[0].dtype.kind
        if kind == "i":
            return function(*args, **kwargs)
        token = pinned.set([])
        try:
            return for_kind(kind)(*args, **kwargs)
        finally:
            pinned.reset(token)

    return dispatch


def _total_or_a_little_more(weights: WeightArray) -> int:
    """Without their signs."""
    if weights.dtype == _UNBOUNDED or (len(weights) <= FEW and weights.dtype.kind in "biu"):
        return int(sum(map(abs, weights.tolist())))
    if weights.dtype == WIDE or least(weights) < 0:
        weights = abs(approximate(weights))
    return int(weights.sum(dtype=float) * (1 + 1e-9))


@functools.cache
def _has_wide_loops() -> bool:
    return importlib.util.find_spec("nx_lpig.core.sums_wide") is not None


@functools.cache
def _uncompiled(module: str) -> ModuleType:
    """The source that the compiled module shadows."""
    source = Path(str(sys.modules[module].__file__)).with_name(f"{module.rpartition('.')[2]}.py")
    spec = importlib.util.spec_from_file_location(f"{module}_source", source)
    assert spec is not None
    assert spec.loader is not None
    sys.modules[spec.name] = loaded = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded
