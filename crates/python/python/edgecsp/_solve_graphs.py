"""Matchings, factors, cuts and planarity."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar

from . import _native, _valued
from ._arguments import count
from ._errors import warn
from ._graph import Edge, EdgeWeights, Graph, GraphLike, as_graph
from ._no_edge import Forbid, Zeros
from ._question import (
    DegreeSet,
    Question,
    Request,
    Settings,
    TimeLimit,
    degrees_of,
    settings,
)
from ._solutions import Cut, GraphAnswer, Subgraph

A = TypeVar("A", bound=GraphAnswer)


def matching(
    graph: GraphLike,
    weights: EdgeWeights = None,
    *,
    minimize: bool = False,
    largest: bool = False,
    perfect: bool = False,
    capacity: int = 1,
    zeros: Zeros = None,
    forbid: Forbid = None,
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
        zeros, forbid: As for `Graph`.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Work out why there is no solution, or no better one.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    chosen = settings(time_limit, certify, explain)
    capacity = count(capacity, "capacity")
    question = Question("matching", capacity, None, bool(largest), bool(perfect))
    graph = as_graph(graph, weights, zeros, forbid)
    return _answer(Subgraph, graph, question, bool(minimize), chosen)


def factor(
    graph: GraphLike,
    degrees: DegreeSet | Mapping[Any, DegreeSet],
    weights: EdgeWeights = None,
    *,
    default: DegreeSet | None = None,
    minimize: bool = False,
    largest: bool = False,
    zeros: Zeros = None,
    forbid: Forbid = None,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
    fallback: bool = True,
) -> Subgraph:
    """Finds a subgraph in which each vertex has an allowed degree.

    With weights it finds the heaviest one. Costs on degrees count against the weight,
    and are minimised if there are no weights.

    Args:
        graph: A `Graph`, or anything that one is made from.
        degrees: The degrees that every vertex may have: a number, a collection such as
            `{1, 3}` or `range(1, 4)`, or text such as `"0,2..3"`, `"1.."`, `"odd"` or
            `"even"`. Or a mapping that gives each vertex its own. A set may have costs,
            as in `"0=0,1=1,2=4"` or `"1..2 else 5"`. A vertex's own set and `default`
            may also be a mapping from degrees to costs.
        weights: As for `Graph`. By default they are the graph's own.
        default: The degrees of the vertices that the mapping lacks.
        minimize: Seek the least weight, or the fewest edges if there are no weights.
        largest: Choose only among the subgraphs with the most edges.
        zeros, forbid: As for `Graph`.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Work out why there is no solution, or no better one.
        fallback: Allow the SAT solver, for degrees that skip two numbers in a row.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    chosen = settings(time_limit, certify, explain, fallback)
    graph = as_graph(graph, weights, zeros, forbid)
    sets = degrees_of(degrees, default, graph)
    unit = _valued.factor(graph._weights)
    question = Question("factor", degrees=sets, largest=bool(largest), cost_factor=unit)
    return _answer(Subgraph, graph, question, bool(minimize), chosen)


def cut(
    graph: GraphLike,
    weights: EdgeWeights = None,
    *,
    minimize: bool = False,
    zeros: Zeros = None,
    forbid: Forbid = None,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
) -> Cut:
    """Splits a planar graph's vertices so that the edges between the sides weigh most.

    If the graph is not planar, the answer is "unknown" and has `kuratowski_edges`.

    Args:
        graph: A `Graph`, or anything that one is made from.
        weights: As for `Graph`, and of either sign. Without any, each edge weighs 1.
        minimize: Seek the lightest cut, which may be empty.
        zeros, forbid: As for `Graph`.
        time_limit: The seconds after which the answer is "unknown".
        certify: Make a certificate, and run the independent checker on it.
        explain: Say how the answer is proved.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    chosen = settings(time_limit, certify, explain)
    graph = as_graph(graph, weights, zeros, forbid)
    return _answer(Cut, graph, Question("cut"), bool(minimize), chosen)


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
        ends = [
            end for edge in self.graph._named(self.graph._kept_ends()) for end in edge
        ]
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
        return (
            None
            if self
            else Cut(
                request(self.graph, Question("cut"), False, Settings()), self.graph
            ).kuratowski_edges
        )


def planarity(graph: GraphLike) -> Planarity:
    """Tests in linear time whether `graph` can be drawn without crossings.

    Raises:
        TypeError, ValueError: The graph is malformed.
    """
    graph = as_graph(graph, False)
    return Planarity(graph, _native.embedding(graph._problem))


def request(
    graph: Graph, question: Question, minimize: bool, chosen: Settings
) -> Request:
    """The request for a `question` about `graph`."""
    # Costs on degrees are minimised alone, if the edges have no weights.
    minimize &= bool(graph._weights) or question.cost_kind is None
    return Request(partial(graph._with_objective, minimize), question, chosen)


def _answer(
    kind: type[A], graph: Graph, question: Question, minimize: bool, chosen: Settings
) -> A:
    """The answer, after a warning for each doubt that could change it."""
    for warning in graph._doubts.warnings(question, minimize):
        warn(warning)
    answer = kind(request(graph, question, minimize, chosen), graph)
    answer._warn()
    return answer
