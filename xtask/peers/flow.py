"""OR-Tools SimpleMinCostFlow as a benchmark peer for the cheapest assignment.

Each edge goes from a job, which has one degree, to a worker, who has a range from 0.
Convex costs on that range become one arc for each unit.
"""

from importlib.metadata import version

import clock
import factors
import numpy as np
from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped]


def main() -> None:
    factor = factors.from_arguments(f"OR-Tools SimpleMinCostFlow {version('ortools')}")
    jobs, workers = np.array(factor.edges).T
    weights = np.array(factor.weights)
    most = np.array([max(degrees) for degrees in factor.degrees])
    all_jobs, all_workers, sink = np.unique(jobs), np.unique(workers), len(most)
    owners, rooms, steps = all_workers, most[all_workers], np.zeros_like(all_workers)
    if factor.costs:
        owners = np.repeat(all_workers, rooms)
        rooms = np.ones_like(owners)
        steps = np.concatenate([np.diff(factor.costs[own]) for own in all_workers])

    def solve() -> int:
        flow = min_cost_flow.SimpleMinCostFlow()
        add_arcs = flow.add_arcs_with_capacity_and_unit_cost
        add_arcs(jobs, workers, np.ones_like(weights), weights)
        add_arcs(owners, np.full_like(owners, sink), rooms, steps)
        flow.set_nodes_supplies(all_jobs, most[all_jobs])
        flow.set_node_supply(sink, -int(most[all_jobs].sum()))
        if flow.solve() != flow.OPTIMAL:
            raise RuntimeError("there is no assignment")
        return int(flow.optimal_cost())

    clock.report(solve, factor.limit)


if __name__ == "__main__":
    main()
