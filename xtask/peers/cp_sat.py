"""OR-Tools CP-SAT as a benchmark peer for `edgecsp factor`, on one worker."""

from importlib.metadata import version

import clock
import factors
from ortools.sat.python import cp_model


def build(factor: factors.Factor) -> cp_model.CpModel:
    """A Boolean for each edge, and the sum at each vertex in that vertex's set."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in factor.edges]
    incident: list[list[cp_model.IntVar]] = [[] for _ in factor.degrees]
    for variable, (u, v) in zip(chosen, factor.edges, strict=True):
        incident[u].append(variable)
        incident[v].append(variable)
    for variables, degrees in zip(incident, factor.degrees, strict=True):
        model.add_linear_expression_in_domain(
            cp_model.LinearExpr.sum(variables), cp_model.Domain.from_values(degrees)
        )
    if factor.weights is not None:
        model.minimize(cp_model.LinearExpr.weighted_sum(chosen, factor.weights))
    return model


def solve(model: cp_model.CpModel) -> bool | int:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise RuntimeError(f"CP-SAT ended with {status}")
    if status == cp_model.OPTIMAL and model.has_objective():
        return round(solver.objective_value)
    return status == cp_model.OPTIMAL


def main() -> None:
    factor = factors.from_arguments(f"OR-Tools CP-SAT {version('ortools')}")
    # Building the model would time Python, so it is left out in CP-SAT's favour.
    model = build(factor)
    clock.report(lambda: solve(model), factor.limit)


if __name__ == "__main__":
    main()
