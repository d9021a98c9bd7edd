"""The interface through which NetworkX dispatches to `functions`."""

import inspect
import numbers
from typing import Any

import networkx as nx

from . import FUNCTIONS, functions
from .ties import on_start_tests

__all__ = ["can_run", "convert_from_nx", "convert_to_nx", "on_start_tests"]


def __getattr__(name: str) -> Any:
    if name not in FUNCTIONS:
        raise AttributeError(f"edgecsp does not implement {name}")
    return getattr(functions, name)


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """Returns `graph` itself. Each call reads it afresh, so no copy can go stale."""
    return graph


def convert_to_nx(result: Any, **kwargs: Any) -> Any:
    """Returns `result` itself, which is already in NetworkX's types."""
    return result


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool:
    """Whether a call that the backend can run is worth running here. It always is."""
    return True


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or why the result of this call would not be the one that NetworkX documents."""
    if name not in FUNCTIONS:
        return "the function is not implemented"
    try:
        given = inspect.signature(getattr(functions, name)).bind(*args, **kwargs)
    except TypeError as error:
        return str(error)
    given.apply_defaults()
    arguments = given.arguments
    graph = arguments["G"]
    if name in ("check_planarity", "is_planar"):
        return True
    if not isinstance(graph, nx.Graph) or graph.is_directed():
        return "the graph is no undirected NetworkX graph"
    if arguments.get("matching_algorithm") is not None:
        return "a matching algorithm was given"
    if name == "k_factor":
        if not isinstance(arguments["k"], numbers.Integral) or arguments["k"] < 0:
            return "k is no natural number"
        if nx.number_of_selfloops(graph):
            return "NetworkX does not define the factors of a graph with loops"
    if name == "minimum_weight_full_matching" and graph.is_multigraph():
        return "NetworkX adds up the weights of parallel edges"
    return _fits_sides(graph, arguments.get("top_nodes"))


def _fits_sides(graph: Any, top_nodes: Any) -> bool | str:
    if top_nodes is None:
        return True
    # An iterator can be read only once, so the function itself checks its nodes.
    if iter(top_nodes) is top_nodes:
        return True
    return functions.fault_of_sides(graph, set(top_nodes)) or True
