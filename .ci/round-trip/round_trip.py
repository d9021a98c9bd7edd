"""Writes seeded random graphs in every shape, and has edgecsp read them back.

A file may be refused, or read with a warning. It must never be read quietly as
another graph, or with other weights.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

import networkx as nx
from writers import WRITERS, Graph, Writer

FIRST_NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Mary Jo", "Gus", "Hal"]
LAST_NAMES = ["Lee", "Ray", "van Dam", "O'Neil", "Fox", "Ito"]

NAMINGS: dict[str, Callable[[int], object]] = {
    "numbers": lambda vertex: vertex,
    "spaces": lambda vertex: f"{FIRST_NAMES[vertex % 8]} {LAST_NAMES[vertex // 8]}",
    "tuples": lambda vertex: divmod(vertex, 3),
}

WEIGHINGS: list[Callable[[random.Random], float] | None] = [
    None,
    lambda rng: rng.randint(1, 20),
    lambda rng: rng.randint(1, 80) / 8,
]


def random_graph(rng: random.Random, naming: str, is_two_sided: bool) -> Graph:
    """A graph with at least one edge. Small ones are the most easily mistaken."""
    # The sides differ in size, as a square of numbers does not show that it has two.
    left = rng.randint(3, 6)
    order = (
        2 * left + rng.randint(1, 4) if is_two_sided else rng.choice([3, 4, 5, 9, 30])
    )
    names = [NAMINGS[naming](vertex) for vertex in range(order)]
    if rng.random() < 0.5:
        rng.shuffle(names)
    graph = nx.Graph()
    for vertex, name in enumerate(names):
        graph.add_node(
            name, **({"bipartite": int(vertex >= left)} if is_two_sided else {})
        )
    pairs = [
        (u, v)
        for v in range(order)
        for u in range(v)
        if not is_two_sided or u < left <= v
    ]
    weigh = rng.choice(WEIGHINGS)
    has_kind = rng.random() < 0.3
    for u, v in rng.sample(pairs, rng.randint(1, min(len(pairs), 3 * order))):
        graph.add_edge(names[u], names[v], **({"weight": weigh(rng)} if weigh else {}))
        if has_kind:
            graph.edges[names[u], names[v]]["kind"] = rng.choice(["kin", "work"])
    return graph


def ask(command: str, path: Path, *options: str) -> subprocess.CompletedProcess[str]:
    """Has edgecsp list every edge, as the largest subgraph of ample capacity."""
    arguments = [command, "match", str(path), "--json", "--capacity", "99", *options]
    run = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        raise RuntimeError(f"{arguments} ended with {run.returncode}: {run.stderr}")
    return run


def outcome(command: str, writer: Writer, graph: Graph, path: Path) -> str:
    """`right`, `warned`, `refused` or `WRONG`."""
    writer.write(graph, path)
    run = ask(command, path)
    if run.returncode or run.stderr:
        return "refused" if run.returncode else "warned"
    answer = json.loads(run.stdout)
    found = nx.Graph([tuple(map(str, ends)) for ends in answer["subgraph"]])
    meant = nx.Graph([(str(u), str(v)) for u, v in graph.edges])
    order = len(graph) if writer.keeps_isolated else len(meant)
    is_same = nx.utils.graphs_equal if writer.keeps_names else nx.is_isomorphic
    if (answer["vertices"], answer["edges"]) != (order, meant.size()):
        return "WRONG"
    if not is_same(found, meant):
        return "WRONG"
    if writer.keeps_weights and nx.is_weighted(graph):
        run = ask(command, path, "--maximize", "weight")
        if run.returncode or run.stderr:
            return "refused" if run.returncode else "warned"
        total = json.loads(run.stdout, parse_float=Decimal)["objective"]["value"]
        # Eighths are exact in binary.
        if total != Decimal(graph.size("weight")):
            return "WRONG"
    return "right"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the path of edgecsp")
    parser.add_argument("--seeds", type=int, default=20, help="graphs of each kind")
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore")

    has_failed = False
    with tempfile.TemporaryDirectory() as folder:
        for writer in WRITERS:
            tally: Counter[str] = Counter()
            path = Path(folder) / f"graph.{writer.extension}"
            for naming in ["numbers"] if writer.needs_numbers else NAMINGS:
                for seed in range(
                    options.first_seed, options.first_seed + options.seeds
                ):
                    rng = random.Random(f"{writer.name} {naming} {seed}")
                    graph = random_graph(rng, naming, writer.needs_two_sides)
                    result = outcome(options.command, writer, graph, path)
                    tally[result] += 1
                    if result == "WRONG":
                        text = path.read_text(errors="replace")[:300]
                        print(f"misread: {writer.name}, {naming}, seed {seed}\n{text}")
            print(
                f"{writer.name:28}",
                *(f"{n} {what}" for what, n in sorted(tally.items())),
            )
            # A reader that warned about everything would pass the first test.
            is_never_right = not tally["right"] and writer.is_unmistakable
            has_failed |= bool(tally["WRONG"]) or is_never_right
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
