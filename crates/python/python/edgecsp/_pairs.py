"""Assignments and pairings, from matrices and points."""

import json
import math
import numbers
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._arguments import count, is_array, wrong_type
from ._errors import CertificateError
from ._no_edge import Forbid, text_of
from ._pairing import Pairing, Request, Rules, total_of
from ._question import Degrees, DegreeSet, TimeLimit, degrees_among, settings
from ._weights import Number

if TYPE_CHECKING:
    from ._costs import Source

Loads = DegreeSet | Mapping[Any, DegreeSet]
AT_MOST_ONE = "0..1"


def linear_sum_assignment(cost_matrix: Any, maximize: bool = False) -> tuple[Any, Any]:
    """The rows and the columns of a best assignment, as SciPy's function gives them.

    It works in floating point, as that does; `assign` is exact. An array of 32- or
    64-bit numbers in C or Fortran order is not copied. An array of three dimensions is
    a batch, which runs on all threads, and each result then has a row for each matrix.

    Raises:
        ValueError: An entry is NaN or infinitely good, or no assignment is finite.
        TypeError: The entries are no real numbers.
    """
    if is_array(cost_matrix) and cost_matrix.ndim == 2:
        found = _native.linear_sum_assignment(cost_matrix, bool(maximize))
        if found:
            return found
    from ._costs import for_kernel

    costs = for_kernel(cost_matrix)
    shape = (*costs.shape[:-2], min(costs.shape[-2:]))
    found = _native.linear_sum_assignment(costs, bool(maximize))
    if not found:
        raise ValueError(f"the matrix is too large, with the shape {costs.shape}")
    return found[0].reshape(shape), found[1].reshape(shape)


def assign(
    costs: Any = None,
    *,
    points: tuple[Any, Any] | None = None,
    metric: str | None = None,
    columns: Sequence[Any] | None = None,
    maximize: bool = False,
    max_cost: Number | None = None,
    unmatched_cost: Number | None = None,
    pairs: int | None = None,
    degrees: Loads = AT_MOST_ONE,
    right_degrees: Loads = AT_MOST_ONE,
    forbid: Forbid = None,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
) -> Pairing:
    """Assigns as many rows to columns as possible, at the least total cost, exactly.

    Args:
        costs: An array, nested lists, a frame or a mapping of mappings. Every number is
            a cost. A missing or masked entry, or the worst infinity, forbids its pair.
        points: Instead of `costs`, two arrays or frames with a point in each row.
        metric: "euclidean" (the default), "squared", "manhattan", "mahalanobis", or
            "haversine" for kilometres between latitudes and longitudes in degrees.
        columns: The coordinates to use, by name in a frame and otherwise by position.
        maximize: Seek the greatest total.
        max_cost: Forbid the pairs that cost more.
        unmatched_cost: Leaving one out costs this, and the number of pairs is free.
        pairs: Choose exactly so many.
        degrees, right_degrees: How many pairs each row and each column has: a number,
            a range, or text such as "1..". Or an array with one of these for each, or
            a mapping that gives some their own.
        forbid: The values, such as -1, that forbid a pair.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Say how the answer is proved.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    if points is not None and (
        not isinstance(points, tuple | list) or len(points) != 2
    ):
        raise TypeError("points must be a tuple of two sets; for one set, use pair")
    chosen = settings(time_limit, certify, explain)
    source = _source(costs, points, metric, columns, False, maximize, forbid, None)
    loads = [
        _loads(given, names, sum(source.shape))
        for given, names in zip((degrees, right_degrees), source.names, strict=True)
    ]
    limits = _limits(max_cost, unmatched_cost, pairs)
    return Pairing(
        Request(source, Rules(False, bool(maximize), *limits, loads), chosen)
    )


def pair(
    *,
    points: Any = None,
    distances: Any = None,
    metric: str | None = None,
    columns: Sequence[Any] | None = None,
    maximize: bool = False,
    max_cost: Number | None = None,
    unmatched_cost: Number | None = None,
    pairs: int | None = None,
    forbid: Forbid = None,
    repeats: Literal["min", "max", "sum"] | None = None,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
) -> Pairing:
    """Pairs up as many members of one set as possible, at the least total cost, exactly.

    The other arguments are those of `assign`.

    Args:
        points: An array or a frame with a point in each row.
        distances: Instead, a symmetric or triangular matrix. Its diagonal is ignored.
        repeats: The distance of two members whose two directions differ.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    if repeats not in (None, "min", "max", "sum"):
        raise ValueError(f'repeats must be "min", "max" or "sum", not {repeats!r}')
    chosen, sets = (
        settings(time_limit, certify, explain),
        None if points is None else [points],
    )
    source = _source(distances, sets, metric, columns, True, maximize, forbid, repeats)
    limits = _limits(max_cost, unmatched_cost, pairs)
    return Pairing(Request(source, Rules(True, bool(maximize), *limits, []), chosen))


def _source(
    matrix: Any,
    sets: Sequence[Any] | None,
    metric: str | None,
    columns: Sequence[Any] | None,
    within: bool,
    maximize: bool,
    forbid: Forbid,
    repeats: str | None,
) -> "Source":
    from . import _costs

    if (matrix is None) == (sets is None):
        raise TypeError(f"pass either {'distances' if within else 'costs'} or points")
    if sets is not None:
        if forbid is not None or repeats is not None:
            raise ValueError(
                "forbid= and repeats= are for a matrix, and not for points"
            )
        return _costs.of_points(sets, metric or "euclidean", columns)
    if metric is not None or columns is not None:
        raise ValueError("metric= and columns= are for points, and not for a matrix")
    return _costs.of_matrix(matrix, within, bool(maximize), forbid, repeats)


def _loads(given: Any, names: Sequence[Any], most: int) -> Degrees:
    """The degrees of one side. As many numbers as it has members are one for each."""
    if (is_array(given) and given.ndim) or isinstance(given, list | tuple):
        is_range = all(isinstance(degree, int) for degree in given) and all(
            a + 1 == b for a, b in pairwise(given)
        )
        if len(given) == len(names) > 1 and is_range:
            raise ValueError(
                f"the degrees {given} could be a range, or one for each member: "
                "pass a range or an array"
            )
        if len(given) == len(names):
            given, names = dict(enumerate(given)), range(len(names))
        elif is_array(given) or any(given.count(own) > 1 for own in given):
            raise ValueError(f"there are {len(given)} degrees for {len(names)} members")
    is_mapping = hasattr(given, "keys")
    if is_mapping and len(set(names)) < len(names):
        raise ValueError("degrees cannot go by labels that repeat")
    return degrees_among(
        given, AT_MOST_ONE if is_mapping else None, lambda: names, most
    )


def _limits(
    max_cost: Any, unmatched_cost: Any, pairs: Any
) -> tuple[str | None, str | None, int | None]:
    if unmatched_cost is not None and pairs is not None:
        raise ValueError("unmatched_cost= leaves the number of pairs free: drop pairs=")

    def amount(value: Any, what: str) -> str | None:
        if value is not None and not isinstance(value, numbers.Real | Decimal):
            raise wrong_type(what, "a number", value)
        if value is None or (value == math.inf and what == "max_cost"):
            return None
        # A 32-bit float prints with fewer digits than its value has.
        exact: Any = value.item() if hasattr(value, "item") else value
        return text_of(exact)

    number = None if pairs is None else count(pairs, "pairs")
    return (
        amount(max_cost, "max_cost"),
        amount(unmatched_cost, "unmatched_cost"),
        number,
    )


def verify_pairs(
    problem: Any,
    certificate: _native.Certificate,
    minimize: bool | None,
    metric: str | None,
    forbid: Forbid,
    columns: Sequence[Any] | None,
    repeats: str | None,
) -> tuple[str, Number | None, dict[str, Any], Number]:
    """The parts of the `Proof` for costs, distances, points or a tuple of two sets."""
    import numpy as np

    within, maximize = certificate.subject() == "pairing", certificate.is_maximal()
    if minimize is not None and bool(minimize) == maximize:
        raise CertificateError("it is for another objective")
    if within:
        shape = (0, 0) if isinstance(problem, Mapping) else np.shape(problem)
        sets = (
            [problem]
            if metric or columns is not None or shape[:1] != shape[1:]
            else None
        )
    else:
        is_two = isinstance(problem, tuple) and all(np.ndim(s) == 2 for s in problem)
        sets = problem if metric or is_two else None
    matrix = problem if sets is None else None
    source = _source(matrix, sets, metric, columns, within, maximize, forbid, repeats)
    details = json.loads(_native.verify_pairs(source, certificate), parse_float=Decimal)
    best = details.get("objective")
    value = best and total_of(str(best["value"]), source.kind)
    return details["claim"], value, details, (best or {}).get("error_bound", 0)
