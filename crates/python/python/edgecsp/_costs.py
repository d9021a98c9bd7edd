"""Matrices and points, as the arrays that the solver borrows.

This module is imported only by the calls that take them, so NumPy is not required.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import _matrices, _native, _no_edge, _weights
from ._arguments import is_from
from ._no_edge import Forbid, Rule

BORROWED = [np.dtype(name) for name in ("float64", "int64", "float32", "int32")]
_LATITUDES = {"lat", "latitude"}
_LONGITUDES = {"lon", "lng", "long", "longitude"}


@dataclass(frozen=True)
class Source:
    """The costs in one of three forms, with the caller's names for their sides."""

    shape: tuple[int, int]
    names: list[Sequence[Any]]
    #: The type of a total.
    kind: type[_weights.Number] = float
    matrix: Any = None
    #: Numbers that no machine type holds, and a byte for each that forbids its pair.
    exact: tuple[_native.Weights, bytes] | None = None
    points: tuple[Any, ...] = ()
    metric: str = "euclidean"


def for_kernel(costs: Any) -> Any:
    """`costs` as SciPy converts them, in an array that can be borrowed."""
    if not isinstance(costs, np.ndarray):
        costs = np.asarray(costs, dtype=float)
    elif costs.dtype not in BORROWED:
        costs = costs.astype(float, casting="safe")
    if costs.ndim not in (2, 3):
        raise ValueError(f"expected a matrix (2-D array), got a {costs.ndim} array")
    return _borrowable(costs)


def _borrowable(array: Any) -> Any:
    is_fortran = array.ndim == 2 and array.flags.f_contiguous
    return np.require(array, requirements=["E", "A", "F" if is_fortran else "C"])


def _is_frame(value: object) -> bool:
    return is_from(value, "pandas", "DataFrame")


def of_matrix(
    matrix: Any, within: bool, maximize: bool, forbid: Forbid, repeats: str | None
) -> Source:
    """A matrix in any container. It is copied only if a cell must change."""
    if hasattr(matrix, "tocsr"):
        raise TypeError(
            "a sparse matrix is a graph: pass it to matching, or make it dense"
        )
    names: list[Sequence[Any]] = []
    if isinstance(matrix, Mapping):
        names, matrix = _of_mapping(matrix, within)
    elif _is_frame(matrix):
        rows, columns = matrix.index, matrix.columns
        if within and not rows.equals(columns) and rows.isin(columns).any():
            if not (rows.is_unique and columns.is_unique):
                raise ValueError("labels that repeat must be the same on both sides")
            rows = rows.union(columns, sort=False)
            # Reindexing would turn integers into floats to make room for gaps.
            is_whole = len(rows) == len(columns) == len(matrix)
            matrix = matrix if is_whole else matrix.astype(object)
            matrix = matrix.reindex(index=rows, columns=rows)
        names = [rows.tolist(), matrix.columns.tolist()]
    array = _matrices.as_array(matrix)
    array = array.reshape(0, 0) if array.shape == (0,) else array
    if array.ndim != 2:
        raise ValueError(f"a matrix has two dimensions, not {array.ndim}")
    if within and array.shape[0] != array.shape[1]:
        raise ValueError(
            f"distances are square, not {array.shape}; points go in points="
        )
    names = (names or list(map(range, array.shape)))[: 1 if within else 2]
    mask = np.ma.getmask(matrix) if np.ma.isMaskedArray(matrix) else np.False_
    array, kind = _numbers(array, mask)
    worst = -math.inf if maximize else math.inf
    # The solver itself takes NaN for forbidden, but here cells are compared.
    if within or array.dtype == object:
        mask = mask | _no_edge.is_nan(array)
    for value in Rule.of(None, forbid).forbid:
        mask = mask | _no_edge.matches(array, value)
    if mask.any():
        array = np.where(mask, worst, _widened(array))
    if within and not (array == array.T).all():
        array = _symmetric(array, worst, repeats)
    if array.dtype != object:
        return Source(array.shape, names, kind, matrix=_borrowable(array))
    is_forbidden = (array == worst) | (within and np.eye(*array.shape, dtype=bool))
    for row, column in np.argwhere((array == -worst) & ~is_forbidden):
        raise ValueError(
            f"the entry at {row}, {column} is {-worst}, which no total can beat"
        )
    texts = [str(Decimal(cell)) for cell in np.where(is_forbidden, 0, array).flat]
    exact = _native.Weights(texts, 0, False), is_forbidden.tobytes()
    return Source(array.shape, names, kind, exact=exact)


def _of_mapping(
    rows: Mapping[Any, Any], within: bool
) -> tuple[list[Sequence[Any]], Any]:
    if not all(isinstance(row, Mapping) for row in rows.values()):
        cells = [list(row) for row in rows.values()]
        return [list(rows), range(len(cells[0]))], cells
    keys = [key for row in rows.values() for key in row]
    columns = list(dict.fromkeys([*rows, *keys] if within else keys))
    names = columns if within else list(rows)
    cells = [[rows.get(name, {}).get(key) for key in columns] for name in names]
    return [names, columns], cells


def _numbers(array: Any, mask: Any) -> tuple[Any, type[_weights.Number]]:
    """`array` in a type that can be borrowed, or else as Python's own numbers."""
    code, size = array.dtype.kind, array.dtype.itemsize
    if code in "mMc" or (code == "f" and size > 8):
        raise TypeError(
            f"costs must be real numbers of at most 64 bits, not {array.dtype}"
        )
    if code == "f":
        return (array if array.dtype in BORROWED else array.astype(float)), float
    if code in "bi" or (code == "u" and array.max(initial=0) < 2**63):
        return (array if array.dtype in BORROWED else array.astype(np.int64)), int
    array = np.where(mask, None, array.astype(object))
    for place, cell in np.ndenumerate(array):
        number = _matrices.number_in_cell(
            None if _matrices.is_cross(cell) else cell, *place
        )
        array[place] = number.item() if isinstance(number, np.generic) else number
    values = [
        cell
        for cell in array.flat
        if not isinstance(cell, float) or math.isfinite(cell)
    ]
    kinds = _weights.kinds(values)
    if Fraction in kinds:
        raise TypeError(
            "costs cannot be fractions: multiply them by their denominators"
        )
    kind = next((kind for kind in (float, Decimal) if kind in kinds), int)
    if Decimal not in kinds and all(
        isinstance(v, float) or abs(v) < 2**53 for v in values
    ):
        array = array.astype(float)
    return array, kind


def _widened(array: Any) -> Any:
    """The same numbers in a type that has infinities, and room for the sum of two."""
    if array.dtype.kind != "i":
        return array
    is_small = max(int(array.max()), -int(array.min())) < 2**52
    return array.astype(float if is_small else object)


def _symmetric(array: Any, worst: float, repeats: str | None) -> Any:
    """One entry for both directions of each pair, by the rules for a file."""
    array, above = _widened(array), np.triu_indices(len(array), 1)
    upper, lower = array[above], array.T[above]
    # One triangle may be mere filling.
    filled = (
        [side for side in (upper, lower) if (side != v).any()] for v in (worst, 0)
    )
    if only := [sides[0] for sides in filled if len(sides) == 1]:
        chosen = only[0]
    elif repeats in ("min", "max"):
        chosen = (np.minimum if repeats == "min" else np.maximum)(upper, lower)
    elif repeats == "sum":
        is_out = (upper == worst) | (lower == worst)
        array = array.astype(float) if array.dtype == np.float32 else array
        chosen = np.full(len(upper), worst, array.dtype)
        chosen[~is_out] = upper[~is_out].astype(array.dtype) + lower[~is_out]
    else:
        chosen, differs = upper, upper != lower
        if array.dtype != object:
            # Sums of floats differ a little when they are taken in another order.
            error = max(1e-13, 4 * np.finfo(array.dtype).eps)
            is_whole = (upper == np.floor(upper)) & (lower == np.floor(lower))
            differs &= is_whole | ~np.isclose(upper, lower, rtol=error, atol=0)
        for index in np.flatnonzero(differs):
            raise ValueError(
                f"the entry at {above[0][index]}, {above[1][index]} is {upper[index]}, but the "
                f'other direction has {lower[index]}: pass repeats="min", "max" or "sum"'
            )
    merged = np.zeros_like(array)
    merged[above] = merged.T[above] = chosen
    return merged


def of_points(
    sets: Sequence[Any], metric: str, columns: Sequence[Any] | None
) -> Source:
    """One set of points or two. Two frames are matched by the names of their columns."""
    if columns is None and all(map(_is_frame, sets)):
        first, last = list(sets[0].columns), list(sets[-1].columns)
        columns = first if set(first) == set(last) else None
        if columns is None and len(first) == len(last) and metric != "haversine":
            raise ValueError(
                f"the frames have the columns {first} and {last}: give them the same "
                "names, or pass arrays to match them by position"
            )
    arrays = [_coordinates(points, metric, columns) for points in sets]
    if arrays[0].shape[1] != arrays[-1].shape[1]:
        widths = " and ".join(str(array.shape[1]) for array in arrays)
        raise ValueError(f"the two sets have {widths} coordinates")
    names: list[Sequence[Any]] = [
        given.index.tolist() if hasattr(given, "iloc") else range(len(array))
        for given, array in zip(sets, arrays, strict=True)
    ]
    shape = len(arrays[0]), len(arrays[-1])
    return Source(shape, names, points=tuple(arrays), metric=metric)


def _starts_with_longitude(names: list[Any]) -> bool:
    spaced = (re.sub("(?<=[a-z])(?=[A-Z])", " ", str(name)).lower() for name in names)
    first, last, *_ = [set(re.findall("[a-z]+", name)) for name in spaced] + [set()] * 2
    if first & _LONGITUDES or last & _LATITUDES:
        return True
    if {"x", "y"} & first and not (first & _LATITUDES or last & _LONGITUDES):
        raise ValueError(f"either of {names} could be the latitude: call one lat")
    return False


def _coordinates(points: Any, metric: str, columns: Sequence[Any] | None) -> Any:
    if _is_frame(points):
        points = points if columns is None else points[list(columns)]
        if metric == "haversine" and _starts_with_longitude(list(points.columns)):
            points = points.iloc[:, ::-1]
        points, columns = points.to_numpy(float, na_value=math.nan), None
    if np.iscomplexobj(points):
        raise TypeError("coordinates must be real numbers")
    array = np.ma.filled(np.ma.asarray(points, dtype=float), math.nan)
    if array.ndim not in (1, 2):
        raise ValueError(
            f"points are the rows of a matrix, but the shape is {array.shape}"
        )
    array = array[:, None] if array.ndim == 1 else array
    array = array if columns is None else array[:, list(columns)]
    return np.require(array, requirements=["E", "A", "C"])
