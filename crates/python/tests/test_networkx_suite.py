"""NetworkX's own tests, with every call that we implement sent to the backend."""

import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from edgecsp._networkx import FUNCTIONS
from edgecsp._networkx.ties import TIES

SUITES = [
    "networkx.algorithms.tests.test_matching",
    "networkx.algorithms.tests.test_covering",
    "networkx.algorithms.tests.test_regular",
    "networkx.algorithms.tests.test_planarity",
    "networkx.algorithms.bipartite.tests.test_matching",
    "networkx.algorithms.bipartite.tests.test_covering",
    # This is the only one that calls `is_planar`.
    "networkx.generators.tests.test_classic"
    + "::TestGeneratorClassic::test_dorogovtsev_goltsev_mendes_graph",
]


def test_the_suites_pass_and_reach_every_function(tmp_path):
    paths = [str(Path(__file__).parent), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "edgecsp",
        "NETWORKX_FALLBACK_TO_NX": "True",
        "EDGECSP_REPORT": str(tmp_path / "report.json"),
        "PYTHONPATH": os.pathsep.join(paths),
    }
    command = [sys.executable, "-m", "pytest", "-q", "-p", "networkx_counter"]
    subprocess.run(
        [*command, "--pyargs", *SUITES], env=environment, cwd=tmp_path, check=True
    )
    report = json.loads((tmp_path / "report.json").read_text())
    assert set(report["calls"]) == set(FUNCTIONS)
    assert {name.split(".")[-1] for name in report["xfailed"]} <= set(TIES)


@pytest.mark.parametrize(
    ("graph", "k"),
    [(nx.grid_2d_graph(4, 4), k) for k in (1, 2)]
    + [(nx.complete_graph(6), k) for k in (1, 2, 3, 4)],
)
def test_any_k_factor_will_do(graph, k):
    found = nx.k_factor(graph, k, backend="edgecsp")
    assert found.nodes == graph.nodes and nx.is_k_regular(found, k)
    assert all(graph.has_edge(*edge) for edge in found.edges)


@pytest.mark.parametrize("name", ["eppstein_matching", "hopcroft_karp_matching"])
def test_any_maximum_matching_will_do(name):
    graph = nx.complete_bipartite_graph(2, 3)
    mates = getattr(nx.bipartite, name)(graph, backend="edgecsp")
    assert nx.is_matching(graph, mates) and len(mates) == 4
