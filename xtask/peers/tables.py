"""OR-Tools CP-SAT as a benchmark peer for `edgecsp solve`, on one worker.

It reads what `edgecsp generate tables --weighted` writes, and nothing else.
"""

import argparse
from collections import defaultdict
from importlib.metadata import version
from pathlib import Path

import clock
import cp_sat
from ortools.sat.python import cp_model


def build(text: str) -> cp_model.CpModel:
    """A Boolean for each variable, and CP-SAT's own table constraint for each line."""
    model = cp_model.CpModel()
    variables: dict[str, cp_model.IntVar] = defaultdict(lambda: model.new_bool_var(""))
    tables = {}
    for line in text.splitlines():
        head, *words = line.replace(",", "").split()
        if head == "relation":
            tables[words[0] + ":"] = [list(map(int, word)) for word in words[2:]]
        elif head == "minimize:":
            weighed = [variables[name] for name in words[1::2]]
            weights = list(map(int, words[::2]))
            model.minimize(cp_model.LinearExpr.weighted_sum(weighed, weights))
        else:
            scope = [variables[name] for name in words]
            model.add_allowed_assignments(scope, tables[head])
    return model


def main() -> None:
    parser = argparse.ArgumentParser()
    peer = f"OR-Tools CP-SAT {version('ortools')}"
    parser.add_argument("--version", action="version", version=peer)
    parser.add_argument("limit", type=int, help="seconds")
    parser.add_argument("job", choices=["solve"])
    parser.add_argument("instance", type=Path)
    args = parser.parse_args()
    model = build(args.instance.read_text())
    clock.report(lambda: cp_sat.solve(model), args.limit)


if __name__ == "__main__":
    main()
