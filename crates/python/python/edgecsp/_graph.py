"""A graph in the form that the solver takes."""

from __future__ import annotations

import copy
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

from . import _edges, _native, _weights
from ._arguments import is_array, is_collection, is_from, wrong_type
from ._weights import Number

Edge = tuple[Any, Any]
#: A `Graph`, or anything that one is made from.
GraphLike = Any
EdgeWeights = str | Literal[False] | Iterable[Any] | Mapping[Any, Any] | None


class Graph:
    """An undirected graph, which may have loops, parallel edges and weights.

    Every function that takes a graph makes one of these from its argument. Make it
    yourself to convert only once, or to add vertices that have no edge.

    Args:
        edges: One of these.

            - An iterable of `(u, v)`, `(u, v, weight)` or `(u, v, attributes)`.
            - A NumPy array with such rows, or a tuple of the columns.
            - A pandas frame with the columns `source`, `target` and perhaps `weight`.
            - A SciPy sparse matrix, read by `from_adjacency` if it is square and
              otherwise by `from_biadjacency`.
            - An undirected NetworkX graph or multigraph.
        weights: By default the graph's own, if it has any. Otherwise the name of an
            attribute or a column, a number for each edge in order, a mapping from
            `(u, v)` to a number, or False for no weights.
        vertices: Further vertices. Any hashable value can be a vertex.

    Raises:
        TypeError, ValueError: The edges or the weights are malformed.
    """

    #: How the file was understood, if the graph was read from one.
    reading: str | None = None

    def __init__(
        self,
        edges: GraphLike = (),
        weights: EdgeWeights = None,
        *,
        vertices: Iterable[Hashable] | None = None,
    ) -> None:
        found = _edges_of(edges, weights if isinstance(weights, str) else None)
        if vertices is not None:
            names = dict.fromkeys([*_listed(found.vertices), *_listed(vertices)])
            found = replace(found, vertices=list(names))
        self._names = found.vertices
        self._problem = _native.Problem.graph(len(found.vertices), found.ends)
        self._edge_count = len(found.ends) // 8
        self._weights = self._choose(weights, found.weights)

    @classmethod
    def from_adjacency(cls, matrix: Any) -> Graph:
        """The graph of a symmetric or triangular matrix: an array, a frame or sparse.

        The edges are a dense matrix's entries other than zero, or all that a sparse
        one stores. The entries are the weights, unless they are Booleans.
        """
        from . import _arrays

        return cls(_arrays.of_matrix(matrix, two_sided=False))

    @classmethod
    def from_biadjacency(cls, matrix: Any) -> Graph:
        """The graph with edges from the vertices `("row", i)` to `("column", j)`.

        As in a table of costs, every entry of a dense matrix of numbers is an edge,
        even a zero. In a matrix of Booleans the true entries are, and in a sparse
        matrix the stored ones.
        """
        from . import _arrays

        return cls(_arrays.of_matrix(matrix, two_sided=True))

    @cached_property
    def vertices(self) -> list[Any]:
        """The vertices."""
        return _listed(self._names)

    @property
    def edges(self) -> list[Edge]:
        """The edges, in the order in which weights are given and answers count them."""
        return self._named(self._problem.ends())

    @property
    def weights(self) -> list[Number] | None:
        """The weight of each edge, if there are weights."""
        return self._weights.numbers() if self._weights else None

    def __repr__(self) -> str:
        edges = "weighted edges" if self._weights else "edges"
        return f"<Graph of {len(self._names)} vertices and {self._edge_count} {edges}>"

    def _named(self, ends: bytes) -> list[Edge]:
        names = map(self.vertices.__getitem__, memoryview(ends).cast("I"))
        return list(zip(names, names, strict=True))

    def _choose(
        self, weights: EdgeWeights, columns: _edges.Columns
    ) -> _weights.Weights | None:
        values: Any = weights
        if weights is False:
            return None
        if weights is None or isinstance(weights, str):
            values = columns(weights)
            if values is None and weights is not None:
                raise ValueError(f"the graph has no weights called {weights!r}")
        elif isinstance(weights, Mapping) or _is_indexed_by_edges(weights):
            by_edge = dict(values.items())
            values = [_look_up(by_edge, u, v) for u, v in self.edges]
        if values is None or isinstance(values, _weights.Weights):
            return values
        return _weights.convert(values, self._edge_count, "edges")


def as_graph(graph: GraphLike, weights: EdgeWeights) -> Graph:
    """`graph` with these weights, converted only if it has to be."""
    if not isinstance(graph, Graph):
        return Graph(graph, weights)
    if weights is None:
        return graph
    reweighted = copy.copy(graph)
    reweighted._weights = graph._choose(weights, _edges.unnamed(graph._weights))
    return reweighted


def _edges_of(graph: Any, weight_name: str | None) -> _edges.Edges:
    if isinstance(graph, _edges.Edges):
        return graph
    if isinstance(graph, Graph):
        own = _edges.unnamed(graph._weights)
        return _edges.Edges(graph._names, graph._problem.ends(), own)
    if is_from(graph, "networkx", "Graph"):
        return _edges.of_networkx(graph)
    if is_from(graph, "networkx.classes.reportviews", "OutMultiEdgeView"):
        # The third item of these edges is a key, and no weight.
        return _edges.of_list(graph())
    sparse = sys.modules.get("scipy.sparse")
    is_sparse = sparse is not None and sparse.issparse(graph)
    is_frame = is_from(graph, "pandas", "DataFrame")
    if is_sparse or is_frame or is_array(graph) or _is_columns(graph):
        from . import _arrays

        if is_sparse:
            return _arrays.of_matrix(graph, two_sided=len(set(graph.shape)) > 1)
        if is_frame:
            return _arrays.of_frame(graph, weight_name)
        return _arrays.of_rows(graph) if is_array(graph) else _arrays.of_columns(graph)
    if isinstance(graph, dict) or not is_collection(graph):
        raise wrong_type("a graph", "edges, arrays, a frame or a NetworkX graph", graph)
    return _edges.of_list(graph)


def _is_columns(graph: Any) -> bool:
    return (
        type(graph) is tuple
        and len(graph) in (2, 3)
        and all(is_array(item) or is_from(item, "pandas", "Series") for item in graph)
    )


def _is_indexed_by_edges(weights: Any) -> bool:
    return is_from(weights, "pandas", "Series") and weights.index.nlevels == 2


def _listed(values: Any) -> list[Any]:
    return list(values.tolist() if is_array(values) else values)


def _look_up(weights: Mapping[Any, Any], u: Hashable, v: Hashable) -> Any:
    for key in (u, v), (v, u), frozenset((u, v)):
        if key in weights:
            return weights[key]
    raise ValueError(f"the weights lack the edge {(u, v)!r}")
