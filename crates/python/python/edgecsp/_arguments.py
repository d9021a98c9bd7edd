"""Checks that many arguments share."""

import numbers
import operator
import sys
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from datetime import timedelta
from typing import Any

from . import _native

#: No degree, count or arity can be larger, so larger ones need not be told apart.
LARGEST_COUNT = 2**31 - 1

TimeLimit = float | timedelta | None


def is_from(value: object, module: str, name: str) -> bool:
    """Whether `value` has this type of an optional library, which is not imported."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_array(value: object) -> bool:
    """Whether `value` is a NumPy array."""
    return is_from(value, "numpy", "ndarray")


def is_collection(value: object) -> bool:
    """Whether `value` has items, and is no text."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def is_ordered(value: object) -> bool:
    """Whether `value` has items whose positions mean something."""
    return is_collection(value) and not isinstance(value, AbstractSet | Mapping)


def labels(names: Iterable[object]) -> list[str]:
    """`names` as text that Rust can hold, which has no lone surrogate."""
    return [str(name).encode(errors="backslashreplace").decode() for name in names]


def wrong_type(what: str, expected: str, found: object) -> TypeError:
    """The error for `what`, which is `found` and should be as `expected`."""
    return TypeError(f"{what} must be {expected}, not {type(found).__name__}")


def count(value: Any, what: str) -> int:
    """`value`, which must be an integer that is not negative."""
    if not isinstance(value, numbers.Integral):
        raise wrong_type(what, "an integer", value)
    number = operator.index(value)
    if number < 0:
        raise ValueError(f"{what} must not be negative, but is {number}")
    return min(number, LARGEST_COUNT)


def solver(
    time_limit: TimeLimit, certify: bool, explain: bool, fallback: bool = True
) -> _native.Solver:
    """A solver with these settings."""
    if isinstance(time_limit, timedelta):
        time_limit = time_limit.total_seconds()
    if time_limit is not None:
        if not isinstance(time_limit, numbers.Real):
            raise wrong_type("time_limit", "a number of seconds", time_limit)
        if not time_limit >= 0:
            raise ValueError(f"time_limit must be at least 0, but is {time_limit}")
        time_limit = min(time_limit, sys.float_info.max)
    return _native.Solver(time_limit, bool(certify), bool(explain), bool(fallback))
