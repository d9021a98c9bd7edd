"""The seeded matrices and points of the suites for `assign` and `pair`."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist  # type: ignore[import-untyped]

Floats = NDArray[np.float64]
Random = np.random.Generator

MATRICES: dict[str, Callable[[Random, int, int], Floats]] = {
    "uniform": lambda rng, n, m: rng.random((n, m)),
    "distances": lambda rng, n, m: cdist(rng.random((n, 2)), rng.random((m, 2))),
    "shifted": lambda rng, n, m: cdist(
        rng.normal(size=(n, 2)), rng.normal(1, size=(m, 2)), "sqeuclidean"
    ),
    "inner": lambda rng, n, m: rng.normal(size=(n, 32)) @ rng.normal(size=(32, m)),
    "product": lambda rng, n, m: np.outer(
        rng.permutation(n) + 1.0, rng.permutation(m) + 1.0
    ),
    "ties": lambda rng, n, m: rng.integers(100, size=(n, m)).astype(float),
}


def points(rng: Random, family: str, count: int, dimensions: int) -> Floats:
    """Points that are "even" in the unit cube, "normal", or "clustered" in thousands."""
    shape = (count, dimensions)
    if family != "clustered":
        return rng.normal(size=shape) if family == "normal" else rng.random(shape)
    centres = rng.random((count // 1000 + 1, dimensions))
    offsets: Floats = rng.normal(0, 0.1 / np.sqrt(len(centres)), shape)
    return offsets + centres[rng.integers(len(centres), size=count)]
