"""NetworkX's tests that demand one particular answer among equally good ones."""

from typing import Any

SAME_FACTOR = (
    "demands NetworkX's own choice among the k-factors, which all weigh the same"
)
SAME_MATCHING = "demands one of the six maximum matchings of K2,3"

#: Each such test, with its reason. `tests/test_networkx_suite.py` has the replacements.
TIES = {
    "test_k_factor_grid[1]": SAME_FACTOR,
    "test_k_factor_grid[2]": SAME_FACTOR,
    "test_k_factor_complete[1]": SAME_FACTOR,
    "test_k_factor_complete[2]": SAME_FACTOR,
    "test_k_factor_complete[3]": SAME_FACTOR,
    "test_k_factor_complete[4]": SAME_FACTOR,
    "test_eppstein_matching_simple": SAME_MATCHING,
    "test_hopcroft_karp_matching_simple": SAME_MATCHING,
}


def on_start_tests(items: list[Any]) -> None:
    """Marks those tests as expected to fail, when NetworkX runs its own with the backend."""
    import pytest

    for item in items:
        if item.name in TIES:
            mark = pytest.mark.xfail(reason=TIES[item.name], raises=AssertionError)
            item.add_marker(mark)
