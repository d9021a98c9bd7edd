"""Kissat as a benchmark peer for `edgecsp solve` on CNF and `edgecsp planar` on OFF."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import clock
from pysat.solvers import Kissat404  # type: ignore[import-untyped]


def cnf_clauses(path: Path) -> Iterator[list[int]]:
    clause: list[int] = []
    for line in path.read_text(encoding="latin-1").splitlines():
        if line.startswith("%"):
            return
        if line.lstrip().startswith(("c", "p")):
            continue
        for literal in map(int, line.split()):
            if literal:
                clause.append(literal)
            else:
                yield clause
                clause = []


def not_all_equal_clauses(path: Path) -> Iterator[list[int]]:
    """Two clauses for each face of an OFF mesh without comments."""
    _, counts, *lines = path.read_text().splitlines()
    for face in lines[int(counts.split()[0]) :]:
        corners = [int(corner) + 1 for corner in face.split()[1:]]
        yield corners
        yield [-corner for corner in corners]


def main() -> None:
    readers = {"solve": cnf_clauses, "planar": not_all_equal_clauses}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--version", action="version", version="Kissat 4.0.4")
    parser.add_argument("limit", type=int, help="seconds")
    parser.add_argument("job", choices=readers)
    parser.add_argument("file", type=Path)
    args = parser.parse_args()

    # Adding the clauses would time Python, so it is left out in Kissat's favour.
    with Kissat404(bootstrap_with=readers[args.job](args.file)) as solver:
        clock.report(solver.solve, args.limit)


if __name__ == "__main__":
    main()
