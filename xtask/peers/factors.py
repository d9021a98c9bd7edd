"""The arguments and files of `edgecsp factor`, as the Python peers read them."""

import argparse
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Factor:
    """A graph on the vertices 0, 1, …, and the degrees that each may have."""

    edges: list[tuple[int, int]]
    weights: list[int] | None
    degrees: list[list[int]]
    #: For the vertices whose degrees have costs, the cost of each degree.
    costs: dict[int, list[int]]
    limit: int


def read_set(text: str) -> list[int]:
    return [int(item.split("=")[0]) for item in text.split(",")]


def from_arguments(peer: str) -> Factor:
    """Parses the command line. `--version` prints `peer`."""
    parser = argparse.ArgumentParser(description=peer)
    parser.add_argument("--version", action="version", version=peer)
    parser.add_argument("limit", type=int, help="seconds")
    parser.add_argument("job", choices=["factor"])
    parser.add_argument("graph", type=Path, help="DIMACS without comments")
    parser.add_argument("--degrees", type=read_set, required=True)
    parser.add_argument("--degrees-file", type=Path)
    parser.add_argument("--minimize", choices=["weight"])
    args = parser.parse_args()

    header, *rows = (line.split() for line in args.graph.read_text().splitlines())
    degrees = [args.degrees] * int(header[2])
    costs = {}
    if args.degrees_file:
        for vertex, text in map(str.split, args.degrees_file.read_text().splitlines()):
            degrees[int(vertex) - 1] = read_set(text)
            if "=" in text:
                items = text.split(",")
                costs[int(vertex) - 1] = [int(item.split("=")[1]) for item in items]
    return Factor(
        edges=[(int(row[1]) - 1, int(row[2]) - 1) for row in rows],
        weights=[int(row[3]) for row in rows] if args.minimize else None,
        degrees=degrees,
        costs=costs,
        limit=args.limit,
    )
