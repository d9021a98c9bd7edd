"""PyMatching as a benchmark peer for the lightest T-join. Building its graph is timed."""

from importlib.metadata import version

import clock
import factors
import numpy as np
import pymatching  # type: ignore[import-untyped]
from scipy.sparse import csc_matrix  # type: ignore[import-untyped]


def main() -> None:
    factor = factors.from_arguments(f"PyMatching {version('pymatching')}")
    ends, weights = np.array(factor.edges).ravel(), np.array(factor.weights)
    columns = np.arange(0, len(ends) + 1, 2)
    incidence = csc_matrix((np.ones(len(ends), np.uint8), ends, columns))
    odd = np.array([degrees[0] % 2 for degrees in factor.degrees], np.uint8)

    def solve() -> int:
        graph = pymatching.Matching.from_check_matrix(incidence, weights=weights)
        return int(weights[graph.decode(odd) == 1].sum())

    clock.report(solve, factor.limit)


if __name__ == "__main__":
    main()
