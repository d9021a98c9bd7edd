"""Costs on tuples, counts, degrees and faces, against trying everything."""

import io
import itertools
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import edgecsp
import pytest
from edgecsp import Instance

NUMBERS = {
    "int": lambda rng: rng.randint(-9, 9),
    "float": lambda rng: rng.uniform(-9, 9),
    "decimal": lambda rng: Decimal(rng.randint(-99, 99)) / 10,
    "fraction": lambda rng: Fraction(rng.randint(-99, 99), 8),
}
KINDS = [(costs, weights) for costs in NUMBERS for weights in (None, *NUMBERS)]


def best(totals, minimize):
    return (min if minimize else max)(totals)


def assert_equal(value, exact):
    assert value == (float(exact) if isinstance(value, float) else exact)


@pytest.mark.parametrize(("of_costs", "of_weights"), KINDS)
def test_instances_have_the_exact_optimum(of_costs, of_weights):
    for seed in range(6):
        rng, cost = random.Random(seed), NUMBERS[of_costs]
        table = {row: cost(rng) for row in [(0, 1, 1), (1, 0, 0), (1, 1, 1), "else"]}
        counts = {count: cost(rng) for count in range(4)}
        instance = Instance([(table, ["a", "b", "c"]), (counts, ["b", "c", "d"])])
        weights = of_weights and [NUMBERS[of_weights](rng) for _ in "abcd"]
        minimize = seed % 2 == 0
        sign = 1 if minimize or not weights else -1
        totals = [
            sum(Fraction(w) for w, x in zip(weights or (), row, strict=False) if x)
            + sign * Fraction(table.get(row[:3], table["else"]))
            + sign * Fraction(counts[sum(row[1:])])
            for row in itertools.product((0, 1), repeat=4)
        ]
        answer = edgecsp.solve(instance, weights, minimize=minimize)
        assert_equal(answer.value, best(totals, sign == 1))
        assert isinstance(answer.value, float) == ("float" in (of_costs, of_weights))
        assert_equal(
            answer.paid.get(1, 0),
            Fraction(counts[sum(answer.values[x] for x in "bcd")]),
        )
        proof = edgecsp.verify(instance, answer.certificate, weights, minimize=minimize)
        assert answer.is_certified and proof.value == answer.value
        assert answer.to_dict()["objective"]["value"] == pytest.approx(
            float(answer.value)
        )
        assert "paid for" in answer.to_svg()
        assert pickle.loads(pickle.dumps(answer)).paid == answer.paid


@pytest.mark.parametrize(("of_costs", "of_weights"), KINDS)
def test_factors_have_the_exact_optimum(of_costs, of_weights):
    edges = list(itertools.combinations(range(4), 2))
    for seed in range(4):
        rng = random.Random(seed)
        loads = {degree: NUMBERS[of_costs](rng) for degree in range(4)}
        weights = of_weights and [NUMBERS[of_weights](rng) for _ in edges]
        minimize = seed % 2 == 0
        sign = 1 if minimize or not weights else -1
        totals = []
        for row in itertools.product((0, 1), repeat=len(edges)):
            ends = list(itertools.chain(*itertools.compress(edges, row)))
            if ends.count(0) == 1:
                paid = sum(Fraction(loads[ends.count(v)]) for v in (1, 2, 3))
                chosen = itertools.compress(weights or (), row)
                totals.append(sum(map(Fraction, chosen)) + sign * paid)
        asked = {"degrees": {0: 1}, "default": loads, "minimize": minimize}
        answer = edgecsp.factor(edges, weights=weights, **asked)
        assert_equal(answer.value, best(totals, sign == 1))
        assert set(answer.paid) <= {1, 2, 3} and str(answer)
        asked["minimize"] = sign == 1
        assert (
            edgecsp.verify(edges, answer.certificate, weights, **asked).value
            == answer.value
        )
        stated = edgecsp.verify(edges, answer.certificate, weights).value
        assert float(stated) == float(answer.value)
        asked["default"] = loads | {2: loads[2] + 1}
        with pytest.raises(edgecsp.CertificateError):
            edgecsp.verify(edges, answer.certificate, weights, **asked)


def test_faces_are_optimised_through_the_plane():
    wheel = [(rim, (rim + 1) % 5) for rim in range(5)] + [(rim, 5) for rim in range(5)]
    answer = edgecsp.planar(wheel, "nae else 1.5")
    assert (answer.value, answer.method) == (Decimal("4.5"), "blossom")
    assert (
        edgecsp.verify(wheel, answer.certificate, relation="nae else 1.5").value == 4.5
    )
    formula = io.StringIO("p cnf 3 3\n1 2 0\n2 3 0\n3 1 0\n")
    assert edgecsp.planar(edgecsp.read(formula, relation={1: 0, "else": 2})).value == 2


def test_a_files_costs_stay_costs_under_other_weights_and_another_sense():
    instance = edgecsp.read(io.StringIO("count 0=0,1=1,2=4: a b\nmaximize: 2 a, -3 b"))
    assert edgecsp.solve(instance).value == 1
    assert edgecsp.solve(instance, minimize=True).value == -2
    assert edgecsp.solve(instance, [0.5, 3.25]).value == 2.25
    assert edgecsp.solve(instance, False).value == 0


def test_a_relation_says_whether_its_costs_have_a_gadget():
    assert edgecsp.relation({0: 1, 2: 0, 4: 1}, 4).costs_realizable is True
    assert edgecsp.relation({0: 0, 2: 1, 4: 0}, 4).costs_realizable is False


@pytest.mark.parametrize(
    ("relation", "error"),
    [
        ({"01": float("nan")}, ValueError),
        ({"01": float("inf")}, ValueError),
        ({"01": Fraction(1, 3)}, ValueError),
        ({"01": 1, (0, 1): 2}, ValueError),
        ({3: 1}, ValueError),
        ({"01": "1"}, TypeError),
        ({1: 1, "01": 1}, TypeError),
    ],
)
def test_bad_costs_name_their_constraint(relation, error):
    with pytest.raises(error, match="constraint 1"):
        Instance([("nae", ["a", "b"]), (relation, ["a", "b"])])
