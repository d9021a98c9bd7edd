"""The edges of dense, masked, nullable and sparse matrices.

This module is imported only when the caller passes one, so NumPy is not required.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from . import _native, _no_edge
from ._arguments import is_array, is_from
from ._edges import Edges, unnamed
from ._errors import warn
from ._no_edge import Doubts, Listing, Rule, Zeros

#: What Python needs for the name of a vertex such as `("row", 5)`.
BYTES_OF_A_NAME = 100
#: Among costs these cross a pair out, and among zeros and ones they tick it.
CROSSES = {"x", "X", "×"}


@dataclass(frozen=True)
class Cells:
    """Some cells of a matrix, row by row."""

    rows: Any
    columns: Any
    values: Any

    def __getitem__(self, which: Any) -> "Cells":
        return Cells(self.rows[which], self.columns[which], self.values[which])

    def place(self, index: int) -> str:
        """One of the cells, as the subject of a sentence."""
        return f"the entry at {self.rows[index]}, {self.columns[index]}"


@dataclass(frozen=True)
class Matrix:
    """A matrix before `zeros` and `forbid` are applied."""

    vertices: Any
    shape: tuple[int, int]
    is_two_sided: bool
    is_dense: bool
    #: The stored cells, or a dense matrix's cells other than zero.
    cells: Cells
    #: Which of those have no value.
    is_missing: Any


def of_matrix(matrix: Any, is_two_sided: bool, rule: Rule) -> Edges:
    """The edges between the rows and the columns, which may be the same vertices."""
    is_dense, labels = not hasattr(matrix, "tocsr"), None
    if is_from(matrix, "pandas", "DataFrame"):
        if not (matrix.index.is_unique and matrix.columns.is_unique):
            raise ValueError("the frame has two rows or two columns of one name")
        if not is_two_sided and set(matrix.index) == set(matrix.columns):
            matrix = matrix.loc[:, matrix.index]
        labels = [matrix.index.tolist(), matrix.columns.tolist()]
    mask = np.ma.getmaskarray(matrix) if np.ma.isMaskedArray(matrix) else None
    matrix = as_array(matrix) if is_dense else matrix
    if matrix.ndim != 2:
        raise ValueError(f"a matrix has two dimensions, not {matrix.ndim}")
    height, width = map(int, matrix.shape)
    _native.afford(BYTES_OF_A_NAME * (height + width if is_two_sided else height))
    row_names, column_names = labels or [range(height), range(width)]
    vertices: Any = row_names
    if is_two_sided:
        vertices = [("row", name) for name in row_names]
        vertices += [("column", name) for name in column_names]
    elif row_names != column_names:
        raise ValueError("an adjacency matrix has the same rows and columns")
    cells, is_missing = (
        _dense_cells(matrix, mask) if is_dense else _stored_cells(matrix)
    )
    found = Matrix(vertices, (height, width), is_two_sided, is_dense, cells, is_missing)
    return _edges(found, rule, rule.zeros)


def as_array(matrix: Any) -> Any:
    """A dense matrix as an array in which no number has been changed."""
    array = np.asarray(matrix)
    if is_array(matrix) or array.dtype.kind not in "fU":
        return array
    # To give all cells one type, NumPy may have rounded integers or made numbers text.
    if array.dtype.kind == "U" or (abs(array[np.isfinite(array)]) >= 2.0**53).any():
        is_frame = is_from(matrix, "pandas", "DataFrame")
        return np.array(matrix.astype(object) if is_frame else matrix, dtype=object)
    return array


def _dense_cells(array: Any, mask: Any) -> tuple[Cells, Any]:
    is_missing = np.zeros(array.shape, bool) if mask is None else mask.copy()
    if array.dtype.kind in "OUT":
        array = array.astype(object)
        array[is_missing] = None
        crosses = np.zeros(array.shape, bool)
        for place, cell in np.ndenumerate(array):
            crosses[place] = is_cross(cell)
            array[place] = np.nan if crosses[place] else number_in_cell(cell, *place)
        is_bit = (array == 0) | (array == 1)
        if crosses.any() and (_no_edge.is_nan(array) | is_bit).all():
            if is_bit.any():
                warn(
                    '"x" stands among zeros and ones, and was read as an edge; '
                    "write inf if it forbids the pair, or 1 if the reading is right"
                )
            array = crosses | (array == 1)
    is_missing |= _no_edge.is_nan(array)
    if array.dtype == object:
        array[is_missing] = False
        if all(isinstance(cell, bool | np.bool_) for cell in array.flat):
            array = array.astype(bool)
    rows, columns = np.nonzero(array.astype(bool) | is_missing)
    cells = Cells(
        rows.astype(np.uint32), columns.astype(np.uint32), array[rows, columns]
    )
    return cells, is_missing[rows, columns]


def is_cross(cell: Any) -> bool:
    """Whether `cell` is one of the `CROSSES`."""
    return isinstance(cell, str) and cell.strip() in CROSSES


def number_in_cell(cell: Any, row: int, column: int) -> Any:
    """The number that `cell` stands for, or NaN."""
    try:
        # Textbooks write M for a cost that forbids a pair.
        is_forbidden = isinstance(cell, str) and cell.strip() == "M"
        return _no_edge.number_of(None if is_forbidden else cell)
    except ValueError as error:
        raise ValueError(f"the entry at {row}, {column}: {error}") from None


def _stored_cells(matrix: Any) -> tuple[Cells, Any]:
    merged = matrix.tocsr(copy=True)
    merged.sum_duplicates()
    found = merged.tocoo()
    cells = Cells(found.row.astype(np.uint32), found.col.astype(np.uint32), found.data)
    return cells, _no_edge.is_nan(found.data)


def _edges(matrix: Matrix, rule: Rule, zeros: Zeros) -> Edges:
    cells = (
        matrix.cells[~matrix.is_missing] if matrix.is_missing.any() else matrix.cells
    )
    listing: Listing = "matrix" if matrix.is_dense else "sparse"
    weights, doubts = None, Doubts()
    if cells.values.dtype == bool:
        cells = _one_direction(matrix, cells[cells.values])
    else:
        cells, doubts = _admitted(matrix, cells, replace(rule, zeros=zeros), listing)
        cells = _one_direction(matrix, cells)
        weights = cells.values
    offset = np.uint32(matrix.shape[0] if matrix.is_two_sided else 0)
    ends = np.stack([cells.rows, cells.columns + offset], axis=1).tobytes()
    return Edges(
        matrix.vertices,
        ends,
        unnamed(weights),
        listing=listing,
        doubts=doubts,
        with_zeros=partial(_edges, matrix, rule),
    )


def _admitted(
    matrix: Matrix, cells: Cells, rule: Rule, listing: Listing
) -> tuple[Cells, Doubts]:
    """The cells that are edges, in a matrix of numbers."""
    doubts = Doubts()
    for value in [*rule.special_values(), *([] if matrix.is_dense else [0])]:
        found = _no_edge.matches(cells.values, value)
        if not found.any():
            continue
        between = found & (matrix.is_two_sided | (cells.rows != cells.columns))
        place = cells.place(between.argmax())
        is_edge, raised = rule.admit(value, listing, doubts, place)
        # The diagonal holds whatever keeps a vertex from itself, so it raises no doubt.
        doubts = raised if between.any() else doubts
        cells = cells if is_edge else cells[~found]
    is_zero = _zeros(matrix, cells) if matrix.is_dense else np.False_
    if is_zero.any():
        is_pattern = len(cells.values) and (cells.values == 1).all()
        if matrix.is_two_sided and is_pattern:
            # As in a sparse matrix, a zero is an edge, but that is in doubt.
            listing = "sparse"
        elif matrix.is_two_sided:
            rule = replace(rule, zeros=rule.zeros or "cost")
        elif is_pattern and _count_between(cells) == _count_between(matrix.cells):
            # No other value says "no edge", so the zeros must.
            rule = replace(rule, zeros=rule.zeros or "none")
        is_edge, doubts = rule.admit(0, listing, doubts, "")
        cells = _with_zeros(cells, is_zero) if is_edge else cells
    return cells, doubts


def _count_between(cells: Cells) -> int:
    return int((cells.rows != cells.columns).sum())


def _zeros(matrix: Matrix, edges: Cells) -> Any:
    """Which cells of a dense matrix are zeros that could be further `edges`."""
    is_zero = np.ones(matrix.shape, bool)
    is_zero[matrix.cells.rows, matrix.cells.columns] = False
    if matrix.is_two_sided:
        return is_zero
    # If only one triangle has edges, the other's zeros are mere filling.
    upper, lower = np.triu(is_zero, 1), np.tril(is_zero, -1)
    above, below = (
        (edges.rows < edges.columns).any(),
        (edges.rows > edges.columns).any(),
    )
    if above != below:
        return upper if above else lower
    return upper | lower


def _with_zeros(cells: Cells, is_zero: Any) -> Cells:
    has_edge = is_zero.copy()
    has_edge[cells.rows, cells.columns] = True
    values = np.zeros(is_zero.shape, cells.values.dtype)
    values[cells.rows, cells.columns] = cells.values
    rows, columns = (axis.astype(np.uint32) for axis in np.nonzero(has_edge))
    return Cells(rows, columns, values[has_edge])


def _one_direction(matrix: Matrix, cells: Cells) -> Cells:
    """Each edge once, if the matrix has it on both sides of its diagonal."""
    rows, columns = cells.rows, cells.columns
    if matrix.is_two_sided or not ((rows < columns).any() and (rows > columns).any()):
        return cells
    mirror = cells[np.lexsort((rows, columns))]
    if not ((rows == mirror.columns) & (columns == mirror.rows)).all():
        pairs = set(zip(rows.tolist(), columns.tolist(), strict=True))
        row, column = min(pair for pair in pairs if pair[::-1] not in pairs)
        raise _asymmetry(f"the entry at {row}, {column}")
    upper, lower = cells[rows <= columns], mirror.values[rows <= columns]
    differing = np.flatnonzero(upper.values != lower)
    if lower.dtype.kind == "f" and lower.dtype.itemsize < 8:
        # No file has such short floats, whose rounding is much coarser.
        a, b = upper.values[differing], lower[differing]
        is_close = (abs(a - b) <= 4 * np.spacing(abs(a))) & (
            (a % 1 != 0) | (b % 1 != 0)
        )
        differing = differing[~is_close]
    texts = (
        map(_no_edge.text_of, side[differing].tolist())
        for side in (upper.values, lower)
    )
    choices = _native.common_weights(list(zip(*texts, strict=True)))
    if None in choices:
        raise _asymmetry(upper.place(differing[choices.index(None)]))
    replaced = differing[np.array(choices, bool)]
    upper.values[replaced] = lower[replaced]
    return upper


def _asymmetry(place: str) -> ValueError:
    return ValueError(
        f"the matrix is neither symmetric nor triangular, as {place} shows; if its rows "
        "and columns are different vertices, use Graph.from_biadjacency"
    )
