"""NetworkX's functions, with its arguments, results and exceptions."""

import math
from importlib.util import find_spec
from typing import Any

import networkx as nx

from .. import _edges
from .._errors import RangeError
from .._graph import Edge, Graph
from .._pairs import assign
from .._question import Question, Settings, degrees_of
from .._solutions import Subgraph
from .._solve_graphs import planarity, request

LARGEST_MATCHING = Question("matching", largest=True)
#: A smaller graph is solved sooner from its edges than from its matrix.
FEWEST_CELLS = 900


def max_weight_matching(
    G: Any, maxcardinality: bool = False, weight: Any = "weight"
) -> set[Edge]:
    """The heaviest matching, or the heaviest of the largest."""
    question = Question("matching", largest=bool(maxcardinality))
    return set(_best(_graph(G, weight), question))


def min_weight_matching(G: Any, weight: Any = "weight") -> set[Edge]:
    """The lightest of the largest matchings."""
    return set(_best(_graph(G, weight), LARGEST_MATCHING, minimize=True))


def hopcroft_karp_matching(G: Any, top_nodes: Any = None) -> dict[Any, Any]:
    """A maximum matching of a bipartite graph, as the mate of each matched node."""
    _sides(G, top_nodes)
    return _best(_graph(G, None), LARGEST_MATCHING).mates


def eppstein_matching(G: Any, top_nodes: Any = None) -> dict[Any, Any]:
    """The same as `hopcroft_karp_matching`."""
    return hopcroft_karp_matching(G, top_nodes)


def minimum_weight_full_matching(
    G: Any, top_nodes: Any = None, weight: Any = "weight"
) -> dict[Any, Any]:
    """The lightest matching that covers the smaller side of a bipartite graph."""
    sides = _sides(G, top_nodes)
    found = _by_matrix(G, weight, sides)
    if found is None:
        # Here alone, NetworkX takes an edge of infinite weight for no edge.
        graph = _graph(G, weight, forbid=math.inf)
        found = list(_best(graph, LARGEST_MATCHING, minimize=True))
    if len(found) < min(map(len, sides)):
        raise ValueError("no full matching exists")
    return dict(found) | {v: u for u, v in found}


def k_factor(G: Any, k: int, matching_weight: Any = "weight") -> Any:
    """The heaviest spanning subgraph in which every node has degree `k`."""
    graph = _graph(G, matching_weight)
    if any(degree < k for _, degree in G.degree):
        raise nx.NetworkXUnfeasible("Graph contains a vertex with degree less than k")
    found = _best(graph, Question("factor", degrees=degrees_of(k, None, graph)))
    if not found:
        raise nx.NetworkXUnfeasible(
            "Cannot find k-factor because no perfect matching exists"
        )
    subgraph = G.copy()
    subgraph.remove_edges_from(set(graph.edges) - set(found))
    return subgraph


def min_edge_cover(G: Any, matching_algorithm: None = None) -> set[Edge]:
    """The fewest edges that touch every node."""
    found = _best(
        _graph(G, None, loops=True),
        Question("factor", degrees=("1..", [])),
        minimize=True,
    )
    if not found:
        raise nx.NetworkXException(
            "Graph has a node with no edge incident on it, so no edge cover exists."
        )
    return set(found)


def is_planar(G: Any) -> bool:
    """Whether the graph is planar."""
    return bool(planarity(_simple(G)))


def check_planarity(G: Any, counterexample: bool = False) -> tuple[bool, Any]:
    """Whether the graph is planar, with an embedding or perhaps a Kuratowski subgraph."""
    found = planarity(_simple(G))
    if not found:
        return False, nx.Graph(found.kuratowski_edges) if counterexample else None
    embedding = nx.PlanarEmbedding()
    embedding.add_nodes_from(G)
    embedding.set_data(found.rotation)
    return True, embedding


def fault_of_sides(G: Any, top: set[Any]) -> str | None:
    """Why `top` is not one side of the graph, if it is not."""
    if not all(node in G for node in top):
        return "a top node is not in the graph"
    if any((u in top) == (v in top) for u, v in G.edges()):
        return "an edge has both ends on one side"
    return None


def _sides(G: Any, top_nodes: Any) -> tuple[set[Any], set[Any]]:
    _forget_conversion(G)
    top, bottom = nx.bipartite.sets(G, top_nodes, backend="networkx")
    # `can_run` has checked the nodes, unless that would have used them up.
    if top_nodes is not None and iter(top_nodes) is top_nodes:
        fault = fault_of_sides(G, top)
        if fault:
            raise ValueError(fault)
    return top, bottom


def _best(graph: Graph, question: Question, minimize: bool = False) -> Subgraph:
    # NetworkX's results have no place for evidence. Solutions are checked all the same.
    try:
        found = Subgraph(request(graph, question, minimize, Settings()), graph)
    except RangeError as error:
        raise _declined(error) from error
    if found and not found.is_optimal:
        raise _declined("they would have to be rounded")
    return found


def _by_matrix(
    G: Any, weight: Any, sides: tuple[set[Any], set[Any]]
) -> list[Edge] | None:
    """The lightest of the largest matchings, if the graph is a dense one of plain numbers."""
    rows, columns = ([v for v in G if v in side] for side in sides)
    adjacency = dict(G.adjacency())
    cells = len(rows) * len(columns)
    entries = sum(len(adjacency[v]) for v in rows)
    if cells < FEWEST_CELLS or 2 * entries < cells or weight is None:
        return None
    if not find_spec("numpy"):
        return None
    import numpy as np

    positions = {v: position for position, v in enumerate(columns)}
    costs = np.full((len(rows), len(columns)), math.inf)
    for row, v in zip(costs, rows, strict=True):
        weights = [data.get(weight, 1) for data in adjacency[v].values()]
        # Within this range a float holds every integer, and none is infinite.
        is_plain = set(map(type, weights)) <= {int, float, np.float64, np.int64}
        if not is_plain or not (abs(values := np.array(weights)) < 2**53).all():
            return None
        row[list(map(positions.__getitem__, adjacency[v]))] = values
    found = assign(costs, certify=False, explain=False)
    return [(rows[u], columns[v]) for u, v in found] if found.is_optimal else None


def _graph(
    G: Any, weight: Any, loops: bool = False, forbid: float | None = None
) -> Graph:
    _forget_conversion(G)
    edges = _edges.of_networkx(G, loops)
    weights = None if weight is None else edges.weights(weight)
    bare = _edges.Edges(edges.vertices, edges.ends, _edges.unnamed(weights))
    try:
        graph = Graph(bare, forbid=forbid if weights else None)
    except (TypeError, ValueError) as error:
        raise _declined(error) from error
    if any(value != forbid for value in graph._dropped.values()):
        raise _declined("one is infinite")
    return graph


def _declined(cause: object) -> NotImplementedError:
    """How a backend declines once it has started."""
    return NotImplementedError(f"edgecsp cannot use the weights: {cause}")


def _simple(G: Any) -> Graph:
    """The graph without directions, loops and parallel edges."""
    _forget_conversion(G)
    if G.is_directed() or G.is_multigraph():
        nodes, edges = G, G.edges()
        G = nx.Graph()
        G.add_nodes_from(nodes)
        G.add_edges_from(edges)
    return _graph(G, None)


def _forget_conversion(G: Any) -> None:
    """Drops the graph from its own cache, where it would cause a needless warning."""
    cache = getattr(G, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("edgecsp", None)
