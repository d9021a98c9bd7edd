"""Formulas, instances, planar instances, relations, files and certificates."""

import gzip
import io
import itertools
import random
from decimal import Decimal
from fractions import Fraction

import edgecsp
import pytest
from edgecsp import Instance, Not
from pysat.formula import CNF, WCNF, CNFPlus
from pysat.solvers import Minisat22

TRIANGLE = [("count 1", scope) for scope in (["a", "b"], ["b", "c"], ["c", "a"])]


def test_formulas_agree_with_pysat():
    statuses = []
    for seed in range(100):
        rng = random.Random(seed)
        scopes = [rng.sample(range(1, 9), rng.randint(2, 3)) for _ in range(22)]
        clauses = [[rng.choice([-v, v]) for v in scope] for scope in scopes]
        answer = edgecsp.solve(CNF(from_clauses=clauses) if seed % 2 else clauses)
        with Minisat22(bootstrap_with=clauses) as peer:
            assert bool(answer) == peer.solve()
        if answer:
            assert all(set(clause) & set(answer.model) for clause in clauses)
        if answer.is_certified:
            proof = edgecsp.verify(clauses, answer.certificate)
            assert proof.details["status"] == answer.status
        statuses.append(answer.status)
    assert 20 < statuses.count("sat") < 80


def test_pysats_cardinality_constraints_count():
    formula = CNFPlus()
    formula.extend([[1, 2], [3, 4]])
    assert edgecsp.solve(formula)
    formula.append([[1, 2, 3, 4], 1], is_atmost=True)
    assert not edgecsp.solve(formula)


@pytest.mark.parametrize("unit", [1, 0.1, Decimal("0.1"), Fraction(1, 3)])
def test_a_formula_takes_any_kind_of_weight(unit):
    clauses, weights = [[1, 2], [-1, -2]], {1: 2 * unit, 2: unit}
    for minimize, model, value in (False, [1, -2], 2 * unit), (True, [-1, 2], unit):
        answer = edgecsp.solve(clauses, weights, minimize=minimize)
        assert (answer.model, answer.value, answer.is_optimal) == (model, value, True)
        proof = edgecsp.verify(clauses, answer.certificate, weights, minimize=minimize)
        assert proof.value == value


@pytest.mark.parametrize("seed", range(60))
def test_instances_agree_with_exhaustive_search(seed):
    rng = random.Random(seed)
    cube = list(itertools.product([0, 1], repeat=3))
    tables = [(rng.sample(cube, 4), rng.sample("abcdef", 3)) for _ in range(4)]
    instance = Instance((table, [a, Not(b), c]) for table, (a, b, c) in tables)
    weights = {name: rng.randint(-5, 5) for name in instance.variables}
    rows = itertools.product([False, True], repeat=len(weights))
    solutions = [
        values
        for values in (dict(zip(weights, row, strict=True)) for row in rows)
        if all((values[a], not values[b], values[c]) in t for t, (a, b, c) in tables)
    ]
    totals = [
        sum(weights[name] * values[name] for name in weights) for values in solutions
    ]
    assert edgecsp.solve(instance).values in (solutions or [None])
    assert edgecsp.solve(instance, weights).value == max(totals, default=None)


def test_a_conflict_names_the_callers_variables():
    answer = edgecsp.solve(Instance(TRIANGLE))
    assert (answer.status, answer.inconsistent) == ("unsat", 1)
    assert answer.conflicts == [edgecsp.Conflict(1, [0, 1, 2], ["a", "b", "c"])]
    assert "<svg" in answer._repr_svg_()


def test_the_faces_of_a_tetrahedron():
    faces = list(itertools.combinations("wxyz", 3))
    answer = edgecsp.planar(faces)
    assert sum(answer.values.values()) == 2 and answer.method == "blossom"
    assert edgecsp.verify(faces, answer.certificate).details["problem"] == "planar"
    assert not edgecsp.planar(faces, "count 1")


def test_facts_about_a_relation():
    facts = edgecsp.relation([(0, 0, 0), (1, 1, 1)])
    assert facts.delta_matroid is False and facts.even is None
    assert "delta_matroid" in facts.witnesses
    assert edgecsp.relation("even", 100).even
    with pytest.raises(ValueError, match="arity="):
        edgecsp.relation("nae")


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (
            lambda: edgecsp.solve([[1], [2, 0]]),
            ValueError,
            "clause 1 has the literal 0",
        ),
        (lambda: edgecsp.solve([[1.5]]), TypeError, "clause 0"),
        (lambda: edgecsp.solve([1, 2]), TypeError, "clause 0"),
        (lambda: edgecsp.solve([[-(2**31)]]), edgecsp.RangeError, "variables"),
        (lambda: edgecsp.solve([[2**40]]), edgecsp.RangeError, "too large"),
        (lambda: edgecsp.solve(WCNF()), TypeError, "soft"),
        (lambda: edgecsp.solve([[1]], {2: 1}), ValueError, "2 has a weight"),
        (lambda: Instance([("01 10", [1, 2, 3])]), ValueError, "constraint 0"),
        (lambda: Instance([("odd", [1]), ("prime", [1])]), ValueError, "constraint 1"),
        (lambda: Instance([([(0, 2)], [1, 2])]), ValueError, "holds 2"),
        (lambda: Instance([([()], [1, 2])]), ValueError, "empty"),
        (lambda: edgecsp.relation("even", 10**12), edgecsp.RangeError, "arity"),
        (lambda: Instance([("odd", "xy")]), TypeError, "scope"),
    ],
)
def test_bad_constraints_are_refused_with_the_cause(make, error, cause):
    with pytest.raises(error, match=cause):
        make()


def test_a_certificate_proves_nothing_about_another_problem():
    path = [(0, 1, 2), (1, 2, 5)]
    certificate = edgecsp.matching(path).certificate
    for problem, text in [
        ([(0, 1, 7), (1, 2, 5)], certificate),
        (Instance(TRIANGLE), certificate),
        (path, certificate[:-20]),
        (path, None),
    ]:
        with pytest.raises(edgecsp.CertificateError):
            edgecsp.verify(problem, text)


def test_a_graph_file_keeps_its_names_and_weights(tmp_path):
    path = tmp_path / "pairs.csv.gz"
    path.write_bytes(gzip.compress(b"source,target,weight\na,b,1.5\nb,c,2.25\n"))
    graph = edgecsp.read(path)
    answer = edgecsp.matching(graph)
    assert (answer.edges, answer.value) == ([("b", "c")], Decimal("2.25"))
    (tmp_path / "proof").write_text(answer.certificate)
    assert edgecsp.verify(graph, tmp_path / "proof").value == answer.value
    assert edgecsp.read(path, weights=False).weights is None
    assert edgecsp.read(path, bipartite=True).edges[0] == (
        ("left", "a"),
        ("right", "b"),
    )


def test_the_other_kinds_of_file():
    def read(text, format):
        return edgecsp.read(io.StringIO(text), format=format)

    assert edgecsp.solve(read("p cnf 3 2\n-1 0\n1 3 0\n", "cnf")).model[::2] == [-1, 3]
    opb = read("min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 = 1 ;\n", "opb")
    assert edgecsp.solve(opb).values == {"x1": True, "x2": False}
    instance = read("count 1: a b\nmaximize: 1.5 a, 2.5 b\n", "ecsp")
    assert edgecsp.solve(instance).value == Decimal("2.5")
    assert edgecsp.solve(instance, False).value is None
    mesh = read("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "off")
    assert set(edgecsp.planar(mesh).values.values()) == {False, True}
    graphs = edgecsp.read_graphs(io.BytesIO(b"A_\nBw\n"), format="graph6")
    assert [len(graph.edges) for graph in graphs] == [1, 3]


def test_a_bad_file_is_refused_with_its_place(tmp_path):
    path = tmp_path / "bad.cnf"
    with pytest.raises(FileNotFoundError):
        edgecsp.read(path)
    path.write_text("p cnf 2 1\n1 two 0\n")
    with pytest.raises(ValueError, match=r"bad\.cnf: line 2"):
        edgecsp.read(path)
