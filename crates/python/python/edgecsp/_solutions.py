"""The answers to each kind of problem, in the caller's own vertices and variables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from . import _valued
from ._answer import Answer, Conflict
from ._arguments import labels
from ._constraints import Constraints
from ._graph import Edge, Graph
from ._question import Request
from ._weights import Number, Weights

T = TypeVar("T")


@dataclass(frozen=True)
class Barrier:
    """A count in the manner of Tutte and Berge, which shows that degrees fall short.

    For a matching, removing `vertices` leaves `odd_components`. Each of those has a
    vertex that is unmatched or matched into `vertices`.
    """

    #: The barrier itself.
    vertices: list[Any]
    #: The vertices of a factor that need more edges than they can get.
    needy: list[Any]
    #: The odd components, largest first.
    odd_components: list[list[Any]]
    #: By how much the degrees fall short. For a matching, the unmatched vertices.
    deficiency: int


class GraphAnswer(Answer):
    """An answer about a graph."""

    def __init__(self, request: Request, graph: Graph) -> None:
        kind = request.question.cost_kind
        super().__init__(request, _valued.beside(graph._weights, kind))
        #: The graph that was asked about.
        self.graph = graph

    @cached_property
    def _labels(self) -> list[str]:
        return labels(self.graph.vertices)

    def _edges(self, numbers: list[int] | None) -> list[Edge] | None:
        if numbers is None:
            return None
        return list(map(self.graph.edges.__getitem__, self.graph._positions(numbers)))

    def _vertices(self, numbers: list[int]) -> list[Any]:
        return list(map(self.graph.vertices.__getitem__, numbers))


class Subgraph(GraphAnswer):
    """The answer of `matching` or `factor`. It has a length, and iterates over `edges`."""

    @cached_property
    def edges(self) -> list[Edge] | None:
        """The chosen edges, in the graph's order, if there is a solution."""
        ends = self._native.ends()
        return None if ends is None else self.graph._named(ends)

    @cached_property
    def indices(self) -> list[int] | None:
        """The positions of the chosen edges among the graph's, if there is a solution."""
        edges = self._native.counted()
        return None if edges is None else self.graph._positions(edges)

    @cached_property
    def mates(self) -> dict[Any, Any]:
        """The partner of each matched vertex. Raises `ValueError` for no matching."""
        mates = dict(self) | {v: u for u, v in self}
        if len(mates) != 2 * len(self):
            raise ValueError("a vertex has several chosen edges, so it has no mate")
        return mates

    @cached_property
    def barrier(self) -> Barrier | None:
        """The explanation of a maximum matching, or of most answers "no"."""
        found = self._native.barrier()
        if found is None:
            return None
        vertices, needy, components, deficiency = found
        odd = list(map(self._vertices, components))
        return Barrier(self._vertices(vertices), self._vertices(needy), odd, deficiency)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """The explanation of a "no" that no barrier shows, smallest first."""
        found = self._native.conflicts()
        edges, positions = self.graph.edges if found else [], self.graph._positions
        return [
            Conflict(
                bound, self._vertices(vertices), [edges[e] for e in positions(members)]
            )
            for bound, vertices, members in found
        ]

    @cached_property
    def paid(self) -> dict[Any, Number]:
        """The vertices whose degree costs anything, each with that cost."""
        return {self.graph.vertices[own]: cost for own, cost in self._paid().items()}

    def to_numpy(self) -> Any:
        """The chosen edges as an array of two columns. Raises `ValueError` for none."""
        from ._arrays import named_ends

        return named_ends(self._required(self._native.ends()), self.graph._names)

    def __iter__(self) -> Iterator[Edge]:
        return iter(self._required(self.edges))

    def __len__(self) -> int:
        return len(self._required(self.indices))

    def _required(self, solution: T | None) -> T:
        if solution is None:
            raise ValueError(f"there is no solution: the status is {self.status}")
        return solution


class Cut(GraphAnswer):
    """The answer of `cut`."""

    @cached_property
    def sides(self) -> tuple[set[Any], set[Any]] | None:
        """The vertices on each side, unless the answer is unknown."""
        values = self._native.values()
        if values is None:
            return None
        pairs = zip(self.graph.vertices, values, strict=True)
        second = {vertex for vertex, side in pairs if side}
        return set(self.graph.vertices) - second, second

    @cached_property
    def edges(self) -> list[Edge] | None:
        """The edges between the sides, unless the answer is unknown."""
        return self._edges(self._native.counted())

    @cached_property
    def kuratowski_edges(self) -> list[Edge] | None:
        """If the graph is not planar, the edges of a subdivision of K₅ or K₃,₃."""
        return self._edges(self._native.kuratowski_edges())


class Assignment(Answer):
    """The answer of `solve` or `planar`."""

    def __init__(
        self, request: Request, weights: Weights | None, constraints: Constraints
    ) -> None:
        super().__init__(request, weights)
        self._constraints = constraints
        self._is_planar = request.question.kind == "planar"

    @cached_property
    def values(self) -> dict[Any, bool] | None:
        """The value of each variable, if there is a solution."""
        values = self._native.values()
        if values is None:
            return None
        used = dict(zip(self._constraints.variables, map(bool, values), strict=True))
        return used | dict.fromkeys(self._constraints._unused, False)

    @cached_property
    def paid(self) -> dict[int, Number]:
        """The positions of the constraints that cost anything, each with that cost."""
        return self._paid()

    @cached_property
    def model(self) -> list[int] | None:
        """The solution as PySAT gives it: each variable, negative if it is false.

        Raises `TypeError` unless the variables are positive integers.
        """
        if self.values is None:
            return None
        if not all(type(name) is int and name > 0 for name in self.values):
            raise TypeError("the variables are not positive integers; use values")
        return [name if value else -name for name, value in sorted(self.values.items())]

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """Why an edge CSP has no solution, smallest first. `planar` gives none."""
        names = self._constraints.variables
        found = [] if self._is_planar else self._native.conflicts()
        return [
            Conflict(bound, constraints, [names[variable] for variable in variables])
            for bound, constraints, variables in found
        ]

    @cached_property
    def _labels(self) -> list[str] | None:
        return self._constraints._labels()
