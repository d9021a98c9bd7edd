"""The edges of a list or of a NetworkX graph, with the vertices numbered."""

import math
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any

from ._arguments import is_collection, wrong_type

#: Gives the weights under a name, or the graph's own for None; None if there are none.
Columns = Callable[[str | None], Any]


@dataclass(frozen=True)
class Edges:
    """What every kind of graph is converted to."""

    #: A sequence or a NumPy array, with the caller's name for each number.
    vertices: Any
    #: Two 32-bit numbers for each edge.
    ends: bytes
    weights: Columns


def unnamed(weights: Any) -> Columns:
    """The columns of a graph whose only weights, if it has any, go by `weight`."""
    return lambda name: weights if name in (None, "weight") else None


def attributes(data: list[Mapping[Any, Any]]) -> Columns:
    """The columns of edges with attributes. A missing weight is 1, as in NetworkX."""

    def column(name: str | None) -> list[Any] | None:
        key = "weight" if name is None else name
        if any(key in edge for edge in data) or (name is not None and not data):
            return [edge.get(key, 1) for edge in data]
        return None

    return column


def of_list(edges: Iterable[Any]) -> Edges:
    """The edges `(u, v)`, `(u, v, weight)` or `(u, v, attributes)`."""
    numbers: dict[Hashable, int] = {}
    ends, thirds, width = array("I"), [], None
    for index, edge in enumerate(edges):
        items = edge if type(edge) is tuple else _items(index, edge)
        if len(items) != width:
            if len(items) not in (2, 3) or width is not None:
                expected = f"{width}, as edge 0 has" if width else "2 or 3"
                raise ValueError(f"edge {index} has {len(items)} items, not {expected}")
            width = len(items)
        try:
            ends.append(numbers.setdefault(items[0], len(numbers)))
            ends.append(numbers.setdefault(items[1], len(numbers)))
        except TypeError as error:
            raise TypeError(f"edge {index} has a vertex of {error}") from None
        if width == 3:
            thirds.append(items[2])
    if any(isinstance(vertex, float) and math.isnan(vertex) for vertex in numbers):
        raise ValueError("a vertex is NaN")
    if width != 2 and all(isinstance(third, Mapping) for third in thirds):
        return Edges(list(numbers), ends.tobytes(), attributes(thirds))
    return Edges(list(numbers), ends.tobytes(), unnamed(thirds or None))


def _items(index: int, edge: Any) -> tuple[Any, ...]:
    if not is_collection(edge) or isinstance(edge, Mapping):
        raise wrong_type(f"edge {index}", "a pair or a triple", edge)
    if isinstance(edge, AbstractSet) and len(edge) != 2:
        raise ValueError(f"edge {index} is a set of {len(edge)} items, not 2")
    return tuple(edge)


def of_networkx(graph: Any, loops: bool = True) -> Edges:
    """The edges of an undirected graph or multigraph, in the order of `graph.edges`."""
    if graph.is_directed():
        raise TypeError("the graph is directed; pass graph.to_undirected()")
    numbers = {vertex: number for number, vertex in enumerate(graph)}
    ends, data = array("I"), []
    is_multigraph = graph.is_multigraph()
    for vertex, neighbours in graph.adjacency():
        u = numbers[vertex]
        for neighbour, found in neighbours.items():
            v = numbers[neighbour]
            if v > u or (v == u and loops):
                for edge in found.values() if is_multigraph else (found,):
                    ends.append(u)
                    ends.append(v)
                    data.append(edge)
    return Edges(list(numbers), ends.tobytes(), attributes(data))
