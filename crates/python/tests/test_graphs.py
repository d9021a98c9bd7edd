"""Every form of graph gives the same answer, in the caller's own vertices."""

import itertools
import random

import edgecsp
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from edgecsp import Graph
from scipy import sparse

PATH = [(0, 1, 2), (1, 2, 5), (2, 3, 2)]
ROWS = np.array(PATH)
UPPER = sparse.coo_array((ROWS[:, 2], (ROWS[:, 0], ROWS[:, 1])), shape=(4, 4))
NETWORK = nx.Graph([(u, v, {"weight": w}) for u, v, w in PATH])
FRAME = pd.DataFrame(PATH, columns=["source", "target", "weight"])
FORMS = {
    "lists": [list(edge) for edge in PATH],
    "rows": ROWS,
    "float rows": ROWS.astype(float),
    "object rows": ROWS.astype(object),
    "narrow rows": np.asfortranarray(ROWS.astype(np.uint8)),
    "big-endian rows": ROWS.astype(">i4"),
    "columns": tuple(ROWS.T),
    "series": (FRAME.source, FRAME.target, FRAME.weight),
    "frame": FRAME.assign(id=[7, 8, 9]).iloc[:, ::-1],
    "nullable frame": FRAME.convert_dtypes(),
    "unnamed frame": pd.DataFrame(PATH),
    "triangular": UPPER,
    "symmetric": sparse.csr_matrix(UPPER + UPPER.T),
    "dense": Graph.from_adjacency((UPPER + UPPER.T).toarray()),
    "labelled": Graph.from_adjacency(nx.to_pandas_adjacency(NETWORK)),
    "networkx": NETWORK,
    "multigraph": nx.MultiGraph(NETWORK),
    "edge view": NETWORK.edges(data=True),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_the_same_graph(form):
    answer = edgecsp.matching(FORMS[form])
    assert (answer.edges, answer.indices, answer.value) == ([(1, 2)], [1], 5)
    assert type(answer.edges[0][0]) is int
    assert answer.to_numpy().tolist() == [[1, 2]]
    assert edgecsp.verify(FORMS[form], answer.certificate).value == 5
    assert len(edgecsp.matching(FORMS[form], False)) == 2
    assert edgecsp.matching(FORMS[form], [4, 5, 2]).value == 6
    assert edgecsp.matching(FORMS[form], {(1, 0): 1, (1, 2): 9, (2, 3): 1}).value == 9


@pytest.mark.parametrize("names", [[1, 2, 3, 4], [-5, 0, 7, 9], [0, 2**40, 5, 2**62]])
def test_an_array_has_only_the_vertices_that_it_names(names):
    edges = np.array(names)[ROWS[:, :2]]
    answer = edgecsp.matching(edges, perfect=True)
    assert answer.to_numpy().tolist() == [names[:2], names[2:]]


def test_any_hashable_value_is_a_vertex():
    names = [1, "1", (1,), None, frozenset(), 1.5, "<&>", "\udc80"]
    answer = edgecsp.matching(itertools.pairwise(names))
    assert answer.edges == list(zip(names[::2], names[1::2], strict=True))
    assert answer.mates["1"] == 1 and answer.to_numpy()[1, 0] == (1,)
    assert "&lt;&amp;&gt;" in answer._repr_svg_()
    mixed = (np.array([1, 2]), np.array(["1", "2"]))
    assert edgecsp.matching(mixed).edges == [(1, "1"), (2, "2")]


def test_the_keys_of_a_multigraph_are_no_weights():
    assert Graph(nx.MultiGraph([(0, 1), (0, 1)]).edges).weights is None


@pytest.mark.parametrize(
    "empty",
    [[], np.empty((0, 2), int), nx.Graph(), FRAME[:0], sparse.csr_array((0, 0))],
)
def test_a_graph_may_be_empty(empty):
    assert edgecsp.matching(empty).edges == edgecsp.factor(empty, 1).edges == []
    assert edgecsp.cut(empty).value == 0 and edgecsp.planarity(empty)


def test_a_barrier_names_the_callers_vertices():
    answer = edgecsp.matching([("hub", leaf) for leaf in "xyz"], perfect=True)
    assert not answer and answer.edges is None and answer.is_certified
    assert answer.barrier.vertices == ["hub"] and answer.barrier.deficiency == 2
    assert sorted(answer.barrier.odd_components) == [["x"], ["y"], ["z"]]
    assert "hub" in answer.explanation
    with pytest.raises(ValueError, match="no solution"):
        list(answer)


@pytest.mark.parametrize("seed", range(100))
def test_factors_and_cuts_agree_with_exhaustive_search(seed):
    rng = random.Random(seed)
    edges = [(rng.randrange(5), rng.randrange(5), rng.randint(-9, 9)) for _ in range(8)]
    graph = Graph(edges, vertices=range(5))
    allowed = {v: set(rng.sample(range(5), 3)) for v in range(5)}
    totals = [
        sum(w for *_, w in chosen)
        for size in range(9)
        for chosen in itertools.combinations(edges, size)
        if all(sum(e[:2].count(v) for e in chosen) in allowed[v] for v in allowed)
    ]
    assert edgecsp.factor(graph, allowed).value == max(totals, default=None)
    assert edgecsp.factor(graph, allowed, minimize=True).value == min(
        totals, default=None
    )
    assert bool(edgecsp.factor(graph, allowed, False)) == bool(totals)

    sides = itertools.product([0, 1], repeat=5)
    best = max(sum(w for u, v, w in edges if side[u] != side[v]) for side in sides)
    cut = edgecsp.cut(graph)
    first, _ = cut.sides
    assert (
        cut.value == best == sum(w for u, v, w in edges if (u in first) != (v in first))
    )


def test_a_graph_that_is_not_planar_has_no_cut():
    answer = edgecsp.cut(nx.complete_graph("abcde"))
    assert answer.status == "unknown" and answer.sides is None
    assert len(answer.kuratowski_edges) == 10
    with pytest.raises(ValueError, match="unknown"):
        bool(answer)


@pytest.mark.parametrize(
    ("graph", "error", "cause"),
    [
        (5, TypeError, "not int"),
        ("edges.csv", TypeError, "not str"),
        ({0: [1, 2]}, TypeError, "not dict"),
        (["ab"], TypeError, "edge 0 must be a pair"),
        ([(0, 1), (1, 2, 3)], ValueError, "edge 1 has 3 items"),
        ([(0, [1])], TypeError, "edge 0 .*unhashable"),
        (np.array([[0, np.nan]]), ValueError, "NaN"),
        (np.zeros((4, 4)), ValueError, "from_adjacency"),
        (1 - np.eye(3), ValueError, "edges or a matrix"),
        (np.ma.masked_equal(ROWS, 5), ValueError, "masked"),
        ((np.arange(3), np.arange(4)), ValueError, "equally long"),
        (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), ValueError, "row 1"),
        (pd.DataFrame(PATH, columns=["id", "a", "b"]), ValueError, "which of"),
        (UPPER + 2 * UPPER.T, ValueError, "neither symmetric"),
        (nx.DiGraph(NETWORK), TypeError, "directed"),
    ],
)
def test_a_bad_graph_is_refused_with_the_cause(graph, error, cause):
    with pytest.raises(error, match=cause):
        edgecsp.matching(graph)


@pytest.mark.parametrize(
    ("degrees", "error", "cause"),
    [
        (-1, ValueError, "negative"),
        (1.5, TypeError, "not float"),
        ("one", ValueError, "one"),
        ({0: 1}, ValueError, "vertex 1 has no degrees"),
        ({9: 1}, ValueError, "no vertex"),
    ],
)
def test_bad_degrees_are_refused_with_the_cause(degrees, error, cause):
    with pytest.raises(error, match=cause):
        edgecsp.factor(PATH, degrees)
