"""The edges of NumPy arrays, pandas frames and matrices.

This module is imported only when the caller passes one, so NumPy is not required.
"""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from ._arguments import is_from
from ._edges import Edges, of_list, unnamed

#: The names of the columns that hold the ends of an edge.
END_COLUMNS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v")]
MATRIX_HINT = "for a matrix, use Graph.from_adjacency or Graph.from_biadjacency"


def of_rows(rows: Any) -> Edges:
    """An array with a row `u, v` or `u, v, weight` for each edge."""
    rows = _plain(rows)
    if rows.dtype.names or (rows.ndim == 1 and (rows.dtype == object or not rows.size)):
        return of_list(rows.tolist())
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise ValueError(
            f"an array of edges has 2 or 3 columns, but its shape is {rows.shape}; "
            + MATRIX_HINT
        )
    if rows.shape == (3, 3) and (rows == rows.T).all():
        raise ValueError(
            "a symmetric 3 by 3 array may be edges or a matrix: "
            f"for edges, pass its tolist(); {MATRIX_HINT}"
        )
    weights = rows[:, 2].copy() if rows.shape[1] == 3 else None
    return replace(_of_ends(rows[:, :2]), weights=unnamed(weights))


def of_columns(columns: tuple[Any, ...]) -> Edges:
    """The arrays `u, v` or `u, v, weight`."""
    arrays = [_plain(column) for column in columns]
    shapes = [array.shape for array in arrays]
    if len(set(shapes)) != 1 or len(shapes[0]) != 1:
        raise ValueError(f"the columns must be flat and equally long, not {shapes}")
    u, v = arrays[:2]
    # NumPy would turn a mixture into text or floats.
    kinds = (
        {u.dtype.kind, v.dtype.kind, np.result_type(u, v).kind}
        if _numeric(u, v)
        else ()
    )
    if len(kinds) == 1:
        edges = _of_ends(np.stack([u, v], axis=1))
    else:
        edges = of_list(zip(_listed(u), _listed(v), strict=True))
    return replace(edges, weights=unnamed(arrays[2].copy() if arrays[2:] else None))


def of_frame(frame: Any, weight_name: str | None) -> Edges:
    """A frame with a row for each edge."""
    if not frame.columns.is_unique:
        raise ValueError("the frame has two columns of one name")
    names = {str(name).lower(): name for name in frame.columns}
    own = 2 if list(frame.columns) == [0, 1, 2] else names.get("weight")
    known = [[names[u], names[v]] for u, v in END_COLUMNS if {u, v} <= names.keys()]
    others = [name for name in frame.columns if name not in (own, weight_name)]
    ends = known[0] if known else others
    if len(ends) != 2:
        raise ValueError(
            f"which of the columns {list(frame.columns)} hold the ends? Name them "
            f"'source' and 'target', or pass a tuple of columns; {MATRIX_HINT}"
        )

    def column(name: str | None) -> Any:
        key = own if name is None else name
        return frame[key].to_numpy() if key in frame.columns else None

    return replace(of_columns((frame[ends[0]], frame[ends[1]])), weights=column)


def of_matrix(matrix: Any, two_sided: bool) -> Edges:
    """A sparse matrix's stored entries, or a dense one's entries other than zero."""
    labels = None
    if is_from(matrix, "pandas", "DataFrame"):
        labels = [matrix.index.tolist(), matrix.columns.tolist()]
        if not (matrix.index.is_unique and matrix.columns.is_unique):
            raise ValueError("the frame has two rows or two columns of one name")
    (height, width), rows, columns, weights = _entries(matrix, keep_zeros=two_sided)
    row_names, column_names = labels or [range(height), range(width)]
    vertices: Any = row_names
    if two_sided:
        vertices = [("row", name) for name in row_names]
        vertices += [("column", name) for name in column_names]
        columns = columns + height
    elif row_names != column_names:
        raise ValueError("an adjacency matrix has the same rows and columns")
    elif (rows < columns).any() and (rows > columns).any():
        mirror = np.lexsort((rows, columns))
        pairs = [(rows, columns), (columns, rows), (weights, weights)]
        if not all((a == b[mirror]).all() for a, b in pairs):
            raise ValueError(
                "the matrix is neither symmetric nor triangular; if its rows and "
                "columns are different vertices, use Graph.from_biadjacency"
            )
        rows, columns, weights = (a[rows <= columns] for a in (rows, columns, weights))
    ends = np.stack([rows, columns], axis=1).astype(np.uint32)
    is_pattern = weights.dtype == bool
    return Edges(vertices, ends.tobytes(), unnamed(None if is_pattern else weights))


def _entries(matrix: Any, keep_zeros: bool) -> tuple[Any, Any, Any, Any]:
    """The shape, and the row, column and value of each edge, row by row."""
    is_sparse = hasattr(matrix, "tocsr")
    matrix = matrix if is_sparse else _plain(matrix, allow_missing=True)
    if matrix.ndim != 2:
        raise ValueError(f"a matrix has two dimensions, not {matrix.ndim}")
    if is_sparse:
        merged = matrix.tocsr(copy=True)
        merged.sum_duplicates()
        found = merged.tocoo()
        rows, columns, weights = found.row, found.col, found.data
    else:
        is_full = keep_zeros and matrix.dtype != bool
        rows, columns = np.nonzero(np.ones(matrix.shape) if is_full else matrix)
        weights = matrix[rows, columns]
    if weights.dtype.kind == "f" and np.isnan(weights).any():
        index = np.isnan(weights).argmax()
        raise ValueError(f"the entry at {rows[index]}, {columns[index]} is NaN")
    return matrix.shape, rows.astype(np.int64), columns.astype(np.int64), weights


def _plain(values: Any, allow_missing: bool = False) -> Any:
    if is_from(values, "numpy.ma", "MaskedArray") and values.mask.any():
        raise ValueError("the array has masked entries")
    if not allow_missing and hasattr(values, "isna") and values.isna().any():
        place = values.index[values.isna().to_numpy()][0]
        raise ValueError(f"the column {values.name!r} has no value in row {place}")
    return np.asarray(values)


def _numeric(*arrays: Any) -> bool:
    return all(array.dtype.kind in "iuf" for array in arrays)


def _listed(values: Any) -> list[Hashable]:
    # `tolist` would turn a time in nanoseconds into an integer.
    return list(values if values.dtype.kind in "mM" else values.tolist())


def _of_ends(ends: Any) -> Edges:
    """Numbers the vertices that occur in two columns, in increasing order."""
    if ends.dtype.kind == "f" and (abs(ends) <= 2.0**53).all() and not (ends % 1).any():
        ends = ends.astype(np.int64)
    if ends.dtype.kind not in "iu" or not ends.size:
        return of_list(zip(_listed(ends[:, 0]), _listed(ends[:, 1]), strict=True))
    flat = ends.reshape(-1)
    limit = int(flat.max()) + 1
    if flat.min() < 0 or limit > 4 * flat.size:
        vertices, flat = np.unique(flat, return_inverse=True)
    else:
        occurs = np.zeros(limit, dtype=bool)
        occurs[flat] = True
        vertices = np.flatnonzero(occurs)
        if len(vertices) < limit:
            flat = (np.cumsum(occurs, dtype=np.uint32) - np.uint32(1))[flat]
    return Edges(vertices, flat.astype(np.uint32).tobytes(), unnamed(None))


def named_ends(ends: bytes, vertices: Any) -> Any:
    """The packed `ends` as an array of two columns, in the names of `vertices`."""
    if not isinstance(vertices, np.ndarray):
        is_numbers = all(type(v) is int and abs(v) < 2**63 for v in vertices)
        kind = np.int64 if is_numbers else object
        vertices = np.fromiter(vertices, dtype=kind, count=len(vertices))
    return vertices[np.frombuffer(ends, dtype=np.uint32).reshape(-1, 2)]
