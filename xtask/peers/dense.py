"""Times one call on a seeded matrix or on points, and prints edgecsp's JSON keys.

Usage: dense.py SECONDS CALLER FAMILY SIZE..., where CALLER is a key of CALLERS.
The sizes of a matrix are its rows, its columns and perhaps how many there are.
Those of points are their dimensions, their number and perhaps that of a second set.
"""

import json
import signal
import statistics
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
from dense_inputs import MATRICES, Floats, points
from scipy.optimize import linear_sum_assignment  # type: ignore[import-untyped]
from scipy.spatial import Delaunay  # type: ignore[import-untyped]
from scipy.spatial.distance import cdist  # type: ignore[import-untyped]

edgecsp, lap, ot = map(import_module, ["edgecsp", "lap", "ot"])

# A call gives the least total cost, or None if it has no part in finding it.
Call = Callable[[], float | None]


def one_by_one(solve: Callable[[Floats], Any], batch: Floats) -> Call:
    def call() -> float:
        found = [solve(costs) for costs in batch]
        return float(batch[-1][found[-1]].sum())

    return call


def at_once(batch: Floats) -> Call:
    def call() -> float:
        rows, columns = edgecsp.linear_sum_assignment(batch)
        return float(batch[-1][rows[-1], columns[-1]].sum())

    return call


def with_lapx(costs: Floats) -> Call:
    is_wide = len(costs) < costs.shape[1]
    return lambda: float(lap.lapjvr(costs, extend_cost=is_wide)[0])


def with_pot(costs: Floats) -> Call:
    rows, columns = costs.shape
    supplies = np.ones(rows)
    if rows < columns:
        # One more row takes the columns that stay unused.
        costs = np.vstack([costs, np.zeros(columns)])
        supplies = np.append(supplies, columns - rows)
    return lambda: float(ot.emd2(supplies, np.ones(columns), costs, numItermax=10**9))


def exactly(*given: Floats, **settings: Any) -> Any:
    """Three partners for each point of the first of two sets, or pairs within one."""
    if len(given) == 2:
        return edgecsp.assign(points=given, degrees=3, **settings)
    if given[0].ndim == 3:
        return edgecsp.assign(given[0][0], **settings)
    return edgecsp.pair(points=given[0], **settings)


def check(*given: Floats) -> Call:
    certificate = exactly(*given).certificate
    problem = given if len(given) == 2 else given[0].squeeze()
    return lambda: float(edgecsp.verify(problem, certificate).value)


def on_delaunay_graph(places: Floats) -> Call:
    triangles = Delaunay(places).simplices
    sides = np.concatenate([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])
    ends = np.unique(np.sort(sides), axis=0)
    lengths = np.linalg.norm(places[ends[:, 0]] - places[ends[:, 1]], axis=1)

    def call() -> None:
        edgecsp.matching(
            ends, lengths, minimize=True, perfect=True, certify=False, explain=False
        )

    return call


def scan(*given: Floats) -> Call:
    def call() -> None:
        for start in range(0, len(given[0]), 50):
            cdist(given[0][start : start + 50], given[-1]).min(axis=1)

    return call


CALLERS: dict[str, Callable[..., Call]] = {
    "kernel": lambda batch: one_by_one(edgecsp.linear_sum_assignment, batch),
    "batch": at_once,
    "SciPy": lambda batch: one_by_one(linear_sum_assignment, batch),
    "lapx": lambda batch: with_lapx(batch[0]),
    "POT": lambda batch: with_pot(batch[0]),
    "certified": lambda *given: lambda: float(exactly(*given).value),
    "exact": lambda *given: lambda: float(exactly(*given, certify=False).value),
    "check": check,
    "Delaunay": on_delaunay_graph,
    "scan": scan,
    "nothing": lambda *_: lambda: None,
}


def inputs(family: str, sizes: list[int]) -> list[Floats]:
    rng = np.random.default_rng(1)
    if family not in MATRICES:
        return [points(rng, family, count, sizes[0]) for count in sizes[1:]]
    rows, columns, *count = sizes
    if not count:
        return [MATRICES[family](rng, rows, columns)[np.newaxis]]
    return [np.array([MATRICES[family](rng, rows, columns) for _ in range(count[0])])]


def measure(call: Call, limit: int) -> None:
    """Prints the median time of as many calls as take a fifth of a second."""
    signal.alarm(limit)
    times: list[float] = []
    while sum(times) < 0.2 and len(times) < 100:
        start = time.perf_counter()
        value = call()
        times.append(time.perf_counter() - start)
    keys: dict[str, object] = {"seconds": {"solve": statistics.median(times)}}
    if value is not None:
        keys["objective"] = {"value": round(value * 1e4)}
    print(json.dumps(keys))


if __name__ == "__main__":
    seconds, caller, family, *sizes = sys.argv[1:]
    measure(CALLERS[caller](*inputs(family, list(map(int, sizes)))), int(seconds))
