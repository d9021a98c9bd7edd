"""Matchings, factors, cuts and planarity."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import _native, _weights
from ._arguments import TimeLimit, count, is_collection, is_from, solver, wrong_type
from ._graph import Edge, EdgeWeights, Graph, GraphLike, as_graph
from ._solutions import Cut, Subgraph

DegreeSet = int | str | Iterable[int]


def matching(
    graph: GraphLike,
    weights: EdgeWeights = None,
    *,
    minimize: bool = False,
    largest: bool = False,
    perfect: bool = False,
    capacity: int = 1,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
) -> Subgraph:
    """Finds a matching with the greatest weight, or with the most edges if it has none.

    Args:
        graph: A `Graph`, or anything that one is made from.
        weights: As for `Graph`. By default they are the graph's own.
        minimize: Seek the least weight. Unless weights are negative, that is of use
            only with `largest` or `perfect`.
        largest: Choose only among the matchings with the most edges.
        perfect: Demand that every vertex is full. The answer may then be "unsat".
        capacity: How many chosen edges a vertex may have.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Work out why there is no solution, or no better one.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    settings, capacity = (
        solver(time_limit, certify, explain),
        count(capacity, "capacity"),
    )
    graph = as_graph(graph, weights)
    problem = with_objective(graph, minimize)
    found = settings.matching(problem, capacity, bool(perfect), bool(largest))
    return Subgraph(found, problem, graph)


def factor(
    graph: GraphLike,
    degrees: DegreeSet | Mapping[Any, DegreeSet],
    weights: EdgeWeights = None,
    *,
    default: DegreeSet | None = None,
    minimize: bool = False,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
    fallback: bool = True,
) -> Subgraph:
    """Finds a subgraph in which each vertex has an allowed degree.

    With weights it finds the heaviest one.

    Args:
        graph: A `Graph`, or anything that one is made from.
        degrees: The degrees that every vertex may have: a number, a collection such as
            `{1, 3}` or `range(1, 4)`, or text such as `"0,2..3"` or `"1.."`. Or a
            mapping that gives each vertex its own.
        weights: As for `Graph`. By default they are the graph's own.
        default: The degrees of the vertices that the mapping lacks.
        minimize: Seek the least weight, or the fewest edges if there are no weights.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Work out why there is no solution, or no better one.
        fallback: Allow the SAT solver, for degrees that skip two numbers in a row.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    settings = solver(time_limit, certify, explain, fallback)
    graph = as_graph(graph, weights)
    problem = with_objective(graph, minimize)
    found = settings.factor(problem, *_degrees(graph, degrees, default))
    return Subgraph(found, problem, graph)


def cut(
    graph: GraphLike,
    weights: EdgeWeights = None,
    *,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
) -> Cut:
    """Splits a planar graph's vertices so that the edges between the sides weigh most.

    If the graph is not planar, the answer is "unknown" and has `kuratowski_edges`.

    Args:
        graph: A `Graph`, or anything that one is made from.
        weights: As for `Graph`, and of either sign. Without any, each edge weighs 1.
        time_limit: The seconds after which the answer is "unknown".
        certify: Make a certificate, and run the independent checker on it.
        explain: Say how the answer is proved.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    settings = solver(time_limit, certify, explain)
    graph = as_graph(graph, weights)
    chosen = graph._weights or _weights.ones(graph._edge_count)
    problem = graph._problem.with_objective(chosen.native, False)
    return Cut(settings.solve(problem), problem, graph)


@dataclass(frozen=True, repr=False)
class Planarity:
    """The answer of `planarity`. It is true if the graph is planar."""

    #: The graph that was asked about.
    graph: Graph
    #: For each end of an edge, the next one around its vertex.
    _next: list[int] | None

    def __bool__(self) -> bool:
        return self._next is not None

    def __repr__(self) -> str:
        return f"<Planarity: {'planar' if self else 'not planar'}>"

    @cached_property
    def rotation(self) -> dict[Any, list[Any]] | None:
        """Each vertex's neighbours, in their order around it in a planar drawing."""
        if self._next is None:
            return None
        ends = [end for edge in self.graph.edges for end in edge]
        around: dict[Any, list[Any]] = {vertex: [] for vertex in self.graph.vertices}
        for first, vertex in enumerate(ends):
            neighbours, end = around[vertex], first
            while not neighbours or end != first:
                neighbours.append(ends[end ^ 1])
                end = self._next[end]
        return around

    @cached_property
    def kuratowski_edges(self) -> list[Edge] | None:
        """If the graph is not planar, the edges of a subdivision of K₅ or K₃,₃."""
        return None if self else cut(self.graph, certify=False).kuratowski_edges


def planarity(graph: GraphLike) -> Planarity:
    """Tests in linear time whether `graph` can be drawn without crossings.

    Raises:
        TypeError, ValueError: The graph is malformed.
    """
    graph = as_graph(graph, False)
    return Planarity(graph, _native.embedding(graph._problem))


def with_objective(graph: Graph, minimize: bool) -> _native.Problem:
    """The graph with its weights. To be minimised, an edge without one weighs 1."""
    weights = graph._weights or (_weights.ones(graph._edge_count) if minimize else None)
    native = weights.native if weights else None
    return graph._problem.with_objective(native, bool(minimize))


def _degrees(
    graph: Graph, degrees: Any, default: DegreeSet | None
) -> tuple[str, list[tuple[str, list[int]]]]:
    """The default set of degrees, and each other set with the vertices that have it."""
    if not (isinstance(degrees, Mapping) or is_from(degrees, "pandas", "Series")):
        if default is not None:
            raise ValueError("default= is of use only if the degrees are a mapping")
        return _degree_set(degrees), []
    unset = {vertex: number for number, vertex in enumerate(graph.vertices)}
    groups: dict[str, list[int]] = {}
    for vertex, allowed in degrees.items():
        if vertex not in unset:
            raise ValueError(f"{vertex!r} has degrees, but is no vertex of the graph")
        groups.setdefault(_degree_set(allowed), []).append(unset.pop(vertex))
    if default is None and unset:
        vertex = next(iter(unset))
        raise ValueError(
            f"the vertex {vertex!r} has no degrees; add it, or pass default="
        )
    return _degree_set(0 if default is None else default), list(groups.items())


def _degree_set(allowed: Any) -> str:
    if isinstance(allowed, str):
        return allowed
    if isinstance(allowed, numbers.Integral):
        allowed = [allowed]
    if isinstance(allowed, range) and allowed and allowed.step == 1:
        return f"{count(allowed[0], 'a degree')}..{count(allowed[-1], 'a degree')}"
    if not is_collection(allowed):
        raise wrong_type("degrees", "an integer, a collection or text", allowed)
    return ",".join(str(count(degree, "a degree")) for degree in allowed) or "none"
