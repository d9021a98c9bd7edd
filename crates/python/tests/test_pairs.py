"""`assign`, `pair` and `linear_sum_assignment`."""

import math
import pickle
import subprocess
import sys
import tracemalloc
from decimal import Decimal

import edgecsp
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
from scipy.spatial.distance import cdist


def best(costs, maximize=False):
    return costs[scipy.optimize.linear_sum_assignment(costs, maximize)].sum()


def test_scipys_own_tests_pass():
    script = """
import sys, pytest, scipy.optimize, edgecsp
scipy.optimize.linear_sum_assignment = edgecsp.linear_sum_assignment
import scipy.optimize.tests.test_linear_assignment as suite
assert suite.linear_sum_assignment is edgecsp.linear_sum_assignment
sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "--noconftest", suite.__file__]))
"""
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert run.returncode == 0 and " passed" in run.stdout, run.stdout + run.stderr


@pytest.mark.parametrize(
    "dtype", ["f8", "f4", "f2", "i8", "i4", "u1", "u8", ">f8", "?"]
)
def test_every_type_and_layout_agrees_with_scipy(dtype):
    random = np.random.default_rng(1)
    for shape in [(1, 1), (7, 7), (5, 12), (12, 5), (200, 190), (0, 3)]:
        costs = random.integers(0, 100, shape).astype(dtype)
        for view in costs, costs.T, costs[::-1], costs[:, ::2]:
            for maximize in False, True:
                wide = view.astype(float)
                rows, columns = edgecsp.linear_sum_assignment(view, maximize)
                assert (np.diff(rows) > 0).all() and len(set(columns)) == min(
                    view.shape
                )
                assert wide[rows, columns].sum() == best(wide, maximize)
                answer = edgecsp.assign(view, maximize=maximize)
                assert answer.is_certified and answer.value == best(wide, maximize)
                assert wide[answer.rows, answer.columns].sum() == answer.value


def test_a_batch_has_a_row_for_each_matrix():
    batch = np.random.default_rng(2).random((30, 6, 9))
    for view in batch, batch.transpose(0, 2, 1), np.asfortranarray(batch), batch[:1]:
        rows, columns = edgecsp.linear_sum_assignment(view)
        totals = [m[r, c].sum() for m, r, c in zip(view, rows, columns, strict=True)]
        assert totals == list(map(best, view))
    assert edgecsp.linear_sum_assignment(batch[:0])[1].shape == (0, 6)
    batch[4, 2] = math.inf
    with pytest.raises(ValueError, match=r"infeasible .matrix 4"):
        edgecsp.linear_sum_assignment(batch)


def test_a_matrix_is_not_copied():
    costs = np.random.default_rng(3).random((400, 400))
    edgecsp.assign(costs[:2, :2])
    for view in costs, costs.T, costs.astype("f4"), (costs * 1e6).astype("i4"):
        tracemalloc.start()
        edgecsp.linear_sum_assignment(view), edgecsp.assign(view)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < view.nbytes / 10


def test_every_container_forbids_pairs_and_keeps_its_numbers():
    labelled = {"ann": {"x": 4, "y": 1}, "bob": {"x": 2}, "cy": {"y": 0}}
    for costs, forbid, value in [
        (labelled, None, 2),
        (pd.DataFrame(labelled).T, None, 2.0),
        (pd.DataFrame(labelled).T.astype("Int64"), None, 2),
        ([[4, 1], [2, "x"], [None, 0]], None, 2),
        ([[4, 1], [2, -1], [-1, 0]], -1, 2),
        (np.ma.masked_less([[4, 1], [2, -1], [-1, 0]], 0), None, 2),
        (
            [[4, 1], [Decimal("2.1"), math.inf], [9, Decimal("0.2")]],
            None,
            Decimal("2.3"),
        ),
        ([[2**90, 2**80], [2**70 + 1, None], [2**90, 0]], None, 2**70 + 1),
        ([[2**62, 2**61], [2**60 + 1, -1], [2**62, 0]], -1, 2**60 + 1),
    ]:
        answer = edgecsp.assign(costs, forbid=forbid)
        assert answer.pairs.tolist() == [[1, 0], [2, 1]]
        assert answer.value == value and type(answer.value) is type(value)
        assert edgecsp.verify(costs, answer.certificate, forbid=forbid).value == value
    answer = pickle.loads(pickle.dumps(edgecsp.assign(labelled)))
    assert list(answer) == [("bob", "x"), ("cy", "y")]
    assert [(m.side, m.name) for m in answer.left_over] == [("row", "ann")]
    assert "ann" in str(answer) and "ann" in answer.to_svg()


def test_limits_and_loads():
    costs = np.array([[1, 8, 3], [2, 9, 7]])
    for arguments, value in [
        ({"pairs": 1}, 1),
        ({"max_cost": 2.5}, 1),
        ({"unmatched_cost": 0.75}, 3.25),
        ({"degrees": "0..2"}, 13),
        ({"degrees": {1: 2}}, 14),
        ({"degrees": 1, "right_degrees": range(3)}, 3),
        ({"degrees": [2, 1]}, 13),
        ({"degrees": np.array([1, 2])}, 14),
        ({"degrees": [0, 1, 2]}, 13),
        ({"degrees": 2}, None),
    ]:
        answer = edgecsp.assign(costs, **arguments)
        assert (answer.value, answer.is_certified) == (value, True), arguments


@pytest.mark.parametrize("metric", ["euclidean", "squared", "manhattan", "mahalanobis"])
def test_points_agree_with_their_matrix(metric):
    random = np.random.default_rng(4)
    cases, controls = random.normal(size=(11, 3)), random.normal(size=(20, 3))
    name = {"squared": "sqeuclidean", "manhattan": "cityblock"}.get(metric, metric)
    answer = edgecsp.assign(points=(cases, controls), metric=metric)
    assert answer.value == pytest.approx(best(cdist(cases, controls, name)))
    assert (
        edgecsp.verify((cases, controls), answer.certificate, metric=metric).value
        == answer.value
    )

    inverse = {"VI": np.linalg.inv(np.cov(cases.T))} if metric == "mahalanobis" else {}
    distances = cdist(cases, cases, name, **inverse)
    pairs = nx.min_weight_matching(nx.from_numpy_array(distances), backend="networkx")
    for answer in (
        edgecsp.pair(points=cases, metric=metric),
        edgecsp.pair(distances=distances),
        edgecsp.pair(distances=np.tril(distances)),
    ):
        assert set(answer) == {tuple(sorted(pair)) for pair in pairs}
        assert answer.is_certified and len(answer.left_over) == 1


def test_frames_go_by_their_labels():
    towns = pd.DataFrame({"lon": [0, 90], "lat": [0, 0]}, index=["a", "b"])
    answer = edgecsp.pair(points=towns, metric="haversine")
    assert answer.edges == [("a", "b")] and answer.value == pytest.approx(
        10007.5, abs=1
    )
    assert edgecsp.assign(points=(towns, towns[["lat", "lon"]])).value == 0
    distances = pd.DataFrame([[3, 0], [0, 5]], index=["a", "b"], columns=["b", "a"])
    for repeats, value in ("min", 3), ("max", 5), ("sum", 8):
        assert edgecsp.pair(distances=distances, repeats=repeats).value == value


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: edgecsp.assign([[1, -math.inf]]), "column 1"),
        (lambda: edgecsp.assign([[1, "two"]]), "entry at 0, 1"),
        (lambda: edgecsp.assign([[1]], degrees={0, 2}), "one range"),
        (lambda: edgecsp.assign([[1], [2]], degrees=[0, 1]), "could be a range"),
        (lambda: edgecsp.assign([[1]], metric="squared"), "for points"),
        (lambda: edgecsp.pair(distances=[[0, 1], [2, 0]]), "repeats="),
        (lambda: edgecsp.pair(distances=[[0, 1]]), "square"),
        (lambda: edgecsp.pair(points=[[0, 1], [math.nan, 0]]), "point 1"),
        (lambda: edgecsp.pair(points=[[91, 1]], metric="haversine"), "latitude"),
        (lambda: edgecsp.pair(points=[[0, 1]], metric="cosine"), "no metric"),
        (lambda: edgecsp.verify([[2]], edgecsp.assign([[1]]).certificate), "another"),
    ],
)
def test_faults_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("kind", [int, float, np.float64, Decimal, lambda w: w + 2**60])
def test_the_backend_assigns_a_dense_graph_exactly(kind):
    costs = np.random.default_rng(5).integers(0, 1000, (31, 40))
    graph = nx.Graph()
    for (row, column), cost in np.ndenumerate(costs):
        graph.add_edge(f"c{column}", row, weight=kind(int(cost)))
    graph.remove_edges_from((row, f"c{row}") for row in range(31))
    mates = nx.bipartite.minimum_weight_full_matching(
        graph, range(31), backend="edgecsp"
    )
    total = sum(costs[row, int(mates[row][1:])] for row in range(31))
    assert len(mates) == 62 and total == best(np.where(np.eye(31, 40), np.inf, costs))


def test_names_of_columns_decide_what_a_coordinate_is():
    places = np.array([[40.7, -73.9], [40.1, -73.5]])
    apart = edgecsp.pair(points=places, metric="haversine").value
    for names in ["pickup_lon", "pickup_lat"], ["decimalLongitude", "north"]:
        frame = pd.DataFrame(places[:, ::-1], columns=names)
        assert edgecsp.pair(points=frame, metric="haversine").value == apart
    plain = pd.DataFrame(places, columns=["x", "y"])
    with pytest.raises(ValueError, match="could be the latitude"):
        edgecsp.pair(points=plain, metric="haversine")
    with pytest.raises(ValueError, match="the same names"):
        edgecsp.assign(points=(plain, pd.DataFrame(places, columns=["Y", "X"])))


def test_a_triangle_without_its_diagonal_goes_by_its_labels():
    rows = [[1, 5, 9], [None, 2, 8], [None, None, 3]]
    frame = pd.DataFrame(rows, index=list("ABC"), columns=list("BCD"))
    assert edgecsp.pair(distances=frame).value == 4


def test_loads_of_the_wrong_length_are_no_set_of_degrees():
    for degrees in [1, 2, 2, 1], np.array([1, 2]):
        with pytest.raises(ValueError, match="for 5 members"):
            edgecsp.assign(np.ones((5, 9)), degrees=degrees)


def test_verify_takes_the_options_that_read_the_costs():
    uneven = [[0, 1], [3, 0]]
    answer = edgecsp.pair(distances=uneven, repeats="max", certify=True)
    assert edgecsp.verify(uneven, answer.certificate, repeats="max").value == 3
