"""NetworkX's functions, with its arguments, results and exceptions."""

import math
from dataclasses import replace
from typing import Any

import networkx as nx

from .. import _edges
from .._graph import Edge, Graph
from .._solutions import Subgraph
from .._solve_graphs import factor, matching, planarity

#: NetworkX's results have no place for evidence. Solutions are checked all the same.
NO_EVIDENCE: dict[str, Any] = {"certify": False, "explain": False}


def max_weight_matching(
    G: Any, maxcardinality: bool = False, weight: Any = "weight"
) -> set[Edge]:
    """The heaviest matching, or the heaviest of the largest."""
    graph = _graph(G, weight)
    return set(matching(graph, largest=maxcardinality, **NO_EVIDENCE))


def min_weight_matching(G: Any, weight: Any = "weight") -> set[Edge]:
    """The lightest of the largest matchings."""
    return set(_lightest_of_largest(_graph(G, weight)))


def hopcroft_karp_matching(G: Any, top_nodes: Any = None) -> dict[Any, Any]:
    """A maximum matching of a bipartite graph, as the mate of each matched node."""
    _sides(G, top_nodes)
    return matching(_graph(G, None), **NO_EVIDENCE).mates


def eppstein_matching(G: Any, top_nodes: Any = None) -> dict[Any, Any]:
    """The same as `hopcroft_karp_matching`."""
    return hopcroft_karp_matching(G, top_nodes)


def minimum_weight_full_matching(
    G: Any, top_nodes: Any = None, weight: Any = "weight"
) -> dict[Any, Any]:
    """The lightest matching that covers the smaller side of a bipartite graph."""
    smaller = min(map(len, _sides(G, top_nodes)))
    edges = G.edges(data=True)
    # For NetworkX, an edge of infinite weight is no edge.
    if weight is not None and any(data.get(weight) == math.inf for *_, data in edges):
        G = nx.Graph([edge for edge in edges if edge[2].get(weight) != math.inf])
    found = _lightest_of_largest(_graph(G, weight))
    if len(found) < smaller:
        raise ValueError("no full matching exists")
    return found.mates


def k_factor(G: Any, k: int, matching_weight: Any = "weight") -> Any:
    """The heaviest spanning subgraph in which every node has degree `k`."""
    graph = _graph(G, matching_weight)
    if any(degree < k for _, degree in G.degree):
        raise nx.NetworkXUnfeasible("Graph contains a vertex with degree less than k")
    found = factor(graph, k, **NO_EVIDENCE)
    if not found:
        raise nx.NetworkXUnfeasible(
            "Cannot find k-factor because no perfect matching exists"
        )
    subgraph = G.copy()
    subgraph.remove_edges_from(set(graph.edges) - set(found))
    return subgraph


def min_edge_cover(G: Any, matching_algorithm: None = None) -> set[Edge]:
    """The fewest edges that touch every node."""
    found = factor(_graph(G, None, loops=True), "1..", minimize=True, **NO_EVIDENCE)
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


def _lightest_of_largest(graph: Graph) -> Subgraph:
    return matching(graph, minimize=True, largest=True, **NO_EVIDENCE)


def _graph(G: Any, weight: Any, loops: bool = False) -> Graph:
    _forget_conversion(G)
    edges = _edges.of_networkx(G, loops)
    weights = None if weight is None else edges.weights(weight)
    try:
        return Graph(replace(edges, weights=_edges.unnamed(weights)))
    except (TypeError, ValueError) as error:
        # This is how a backend declines once it has started.
        raise NotImplementedError(f"edgecsp cannot use the weights: {error}") from error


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
