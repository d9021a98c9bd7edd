"""OR-Tools CP-SAT as a benchmark peer for `edgecsp factor`, on one worker."""

import argparse
from importlib.metadata import version
from pathlib import Path

import clock
from ortools.sat.python import cp_model


def read_set(text: str) -> list[int]:
    return [int(degree) for degree in text.split(",")]


def read_sets(path: Path) -> dict[str, list[int]]:
    lines = (line.split() for line in path.read_text().splitlines())
    return {vertex: read_set(degrees) for vertex, degrees in lines}


def build(
    graph: Path, default: list[int], sets: dict[str, list[int]]
) -> cp_model.CpModel:
    """A Boolean for each edge, and the sum at each vertex in that vertex's set."""
    model = cp_model.CpModel()
    header, *edges = (line.split() for line in graph.read_text().splitlines())
    incident: dict[str, list[cp_model.IntVar]] = {
        str(vertex + 1): [] for vertex in range(int(header[2]))
    }
    for _, u, v in edges:
        chosen = model.new_bool_var("")
        incident[u].append(chosen)
        incident[v].append(chosen)
    for vertex, variables in incident.items():
        model.add_linear_expression_in_domain(
            cp_model.LinearExpr.sum(variables),
            cp_model.Domain.from_values(sets.get(vertex, default)),
        )
    return model


def solve(model: cp_model.CpModel) -> bool:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise RuntimeError(f"CP-SAT ended with {status}")
    return status == cp_model.OPTIMAL


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    name = f"OR-Tools CP-SAT {version('ortools')}"
    parser.add_argument("--version", action="version", version=name)
    parser.add_argument("limit", type=int, help="seconds")
    parser.add_argument("job", choices=["factor"])
    parser.add_argument("graph", type=Path, help="DIMACS without comments")
    parser.add_argument("--degrees", type=read_set, required=True)
    parser.add_argument("--degrees-file", type=Path)
    args = parser.parse_args()

    sets = read_sets(args.degrees_file) if args.degrees_file else {}
    # Building the model would time Python, so it is left out in CP-SAT's favour.
    model = build(args.graph, args.degrees, sets)
    clock.report(lambda: solve(model), args.limit)


if __name__ == "__main__":
    main()
