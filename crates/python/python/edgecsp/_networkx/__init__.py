"""The NetworkX backend. NetworkX loads this file while it is itself being imported."""

from typing import Any

FUNCTIONS = (
    "check_planarity",
    "eppstein_matching",
    "hopcroft_karp_matching",
    "is_planar",
    "k_factor",
    "max_weight_matching",
    "min_edge_cover",
    "min_weight_matching",
    "minimum_weight_full_matching",
)


def backend_info() -> dict[str, Any]:
    """What NetworkX's documentation says about the backend."""
    return {
        "backend_name": "edgecsp",
        "project": "edgecsp",
        "package": "edgecsp",
        "short_summary": "Exact matchings, factors and planarity, in Rust.",
        "functions": {name: {} for name in FUNCTIONS},
    }
