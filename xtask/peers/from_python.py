"""The heaviest matching of a graph that is already in Python, conversion included.

Usage: from_python.py SECONDS CALLER FILE, where CALLER is a key of CALLERS.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from clock import report

Edges = list[tuple[int, int, int]]
Solve = Callable[[], int]


def read_dimacs(path: str) -> Edges:
    """The edges with their weights, on vertices that start at 0."""
    rows = (line.split() for line in Path(path).read_text().splitlines())
    return [(int(r[1]) - 1, int(r[2]) - 1, int(r[3])) for r in rows if r[:1] == ["e"]]


def with_networkx(edges: Edges, backend: str) -> Solve:
    nx = import_module("networkx")
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    # NetworkX compiles its wrappers and loads the backend at the first call.
    nx.max_weight_matching(nx.path_graph(2), backend=backend)

    def solve() -> int:
        pairs = nx.max_weight_matching(graph, backend=backend)
        return sum(graph[u][v]["weight"] for u, v in pairs)

    return solve


def with_rustworkx(edges: Edges) -> Solve:
    rx = import_module("rustworkx")
    graph = rx.PyGraph()
    graph.extend_from_weighted_edge_list(edges)

    def solve() -> int:
        pairs = rx.max_weight_matching(graph, weight_fn=int)
        return sum(graph.get_edge_data(u, v) for u, v in pairs)

    return solve


def with_arrays(edges: Edges) -> Solve:
    edgecsp, rows = import_module("edgecsp"), import_module("numpy").array(edges)
    ends, weights = rows[:, :2].copy(), rows[:, 2].copy()

    def solve() -> int:
        # The Rust call that this is compared with makes no evidence either.
        answer = edgecsp.matching(ends, weights, certify=False, explain=False)
        answer.to_numpy()
        return int(answer.value)

    return solve


CALLERS: dict[str, Callable[[Edges], Solve]] = {
    "backend": lambda edges: with_networkx(edges, "edgecsp"),
    "networkx": lambda edges: with_networkx(edges, "networkx"),
    "rustworkx": with_rustworkx,
    "arrays": with_arrays,
}

if __name__ == "__main__":
    seconds, caller, file = sys.argv[1:]
    report(CALLERS[caller](read_dimacs(file)), int(seconds))
