"""Checking a certificate."""

import json
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from . import _native, _valued
from ._arguments import count, labels, wrong_type
from ._constraints import Constraints, Formula, as_constraints, as_planar
from ._errors import CertificateError, warn
from ._graph import Graph, as_graph
from ._no_edge import Forbid, Zeros
from ._pairs import verify_pairs
from ._question import DegreeSet, Question, degrees_of
from ._relation import RelationLike
from ._weights import Number, Weights


@dataclass(frozen=True)
class Proof:
    """What the checker has proved.

    A certificate states its own question. If it is someone else's, demand yours with
    the arguments of `verify`.
    """

    #: The claim as a sentence. It counts floats and fractions in their common unit.
    claim: str
    #: The best total weight, if the claim is about one.
    value: Number | None
    #: The object that `edgecsp check --json` prints, in the unit of `claim`.
    details: dict[str, Any]
    #: If the claim is about rounded weights, how far the optimum can be from `value`.
    error_bound: Number = 0

    @property
    def status(self) -> str:
        """Whether there is a solution, as "sat" or "unsat". A proof may be of a "no"."""
        return str(self.details.get("status", "sat"))


def verify(
    problem: Any,
    certificate: str | os.PathLike[str] | None,
    weights: Any = None,
    *,
    minimize: bool | None = None,
    largest: bool | None = None,
    perfect: bool | None = None,
    capacity: int | None = None,
    degrees: Any = None,
    default: DegreeSet | None = None,
    zeros: Zeros = None,
    forbid: Forbid = None,
    relation: RelationLike | None = None,
    metric: str | None = None,
    columns: Sequence[Any] | None = None,
    repeats: str | None = None,
) -> Proof:
    """Runs the independent checker, which shares no code with the solver.

    For a graph, each part of the question that is passed is demanded, and the
    certificate states the rest. For constraints, the objective is part of the problem.

    Args:
        problem: The graph, instance, formula, faces, costs or points that were solved.
        certificate: An answer's `certificate`, or the `Path` of a certificate file.
        weights: The weights, as they were passed to be solved.
        minimize: For a graph, demands the lightest if true and the heaviest if false.
            For constraints, as it was passed to `solve` or `planar`.
        largest, perfect: Demand these, or their absence, as for `matching`.
        capacity: Demands a matching with this capacity.
        degrees, default: Demand a factor with these degrees.
        zeros, forbid: As they were passed to be solved.
        relation: As it was passed to `planar`.
        metric: For `assign` and `pair`, says that the problem is points, with this
            metric. Without it, a square array is taken for distances.
        columns, repeats: As they were passed to `assign` or `pair`.

    Raises:
        CertificateError: The certificate does not prove its whole claim, or it answers
            another question than is demanded.
        TypeError, ValueError: Another argument is malformed.
    """
    parsed = _parse(certificate)
    demands = largest, perfect, capacity, degrees, default
    is_demanded, subject = any(part is not None for part in demands), parsed.subject()
    if subject in ("assignment", "pairing"):
        if (
            is_demanded
            or weights is not None
            or isinstance(problem, Graph | Constraints)
        ):
            raise CertificateError("it is for another kind of problem")
        return Proof(
            *verify_pairs(problem, parsed, minimize, metric, forbid, columns, repeats)
        )
    is_of_graph = subject in ("matching", "factor", "cut")
    if isinstance(problem, Graph) or (
        is_of_graph and not isinstance(problem, Constraints)
    ):
        graph, question = as_graph(problem, weights, zeros, forbid), None
        goal = parsed.goal()
        is_least = bool(goal and goal[0]) if minimize is None else bool(minimize)
        if is_demanded or minimize is not None:
            question = _question(parsed, graph, is_least, *demands)
        if goal:
            # This refuses an infinity that cannot mean "no edge" for this optimum.
            graph._doubts.warnings(
                Question("cut" if subject == "cut" else "matching"), is_least
            )
        check = partial(parsed.verify, question=question, labels=labels(graph.vertices))
        # Costs on degrees are minimised alone, if the edges have no weights.
        counts_edges = question is not None and not parsed.has_costs()
        native = graph._with_objective(
            is_least and bool(counts_edges or graph._weights)
        )
        kind = question.cost_kind if question else None
        return _prove(check, native, _valued.beside(graph._weights, kind), is_least)
    if is_demanded:
        raise CertificateError("it is for another kind of problem")
    is_planar = subject in ("planar", "instance") and not isinstance(problem, Formula)
    constraints = as_planar(problem, relation) if is_planar else as_constraints(problem)
    make, chosen = constraints._objective(weights, bool(minimize))
    check = partial(parsed.verify, question=None, labels=constraints._labels())
    return _prove(check, make(), chosen, bool(minimize))


def _parse(certificate: str | os.PathLike[str] | None) -> _native.Certificate:
    if certificate is None:
        raise CertificateError("there is no certificate")
    if isinstance(certificate, os.PathLike):
        certificate = Path(certificate).read_text(encoding="utf-8")
    if not isinstance(certificate, str):
        raise wrong_type("a certificate", "text or a Path", certificate)
    return _native.Certificate(certificate)


def _question(
    certificate: _native.Certificate, graph: Graph, minimize: bool, *demands: Any
) -> Question:
    """The demanded question, with what is not demanded as the certificate has it."""
    largest, perfect, capacity, degrees, default = demands
    goal = certificate.goal()
    _, is_largest, is_perfect = goal or (False, False, False)
    if goal and certificate.subject() == "factor" and not (graph._weights or minimize):
        # Without weights, the heaviest factor is the largest.
        is_largest = True
    question = Question(
        "recorded",
        largest=is_largest if largest is None else bool(largest),
        perfect=is_perfect if perfect is None else bool(perfect),
    )
    if degrees is None and default is None:
        if capacity is None:
            return question
        return replace(question, kind="matching", capacity=count(capacity, "capacity"))
    if capacity is not None:
        raise ValueError("capacity= is for a matching, and degrees= for a factor")
    sets, unit = degrees_of(degrees, default, graph), _valued.factor(graph._weights)
    return replace(question, kind="factor", degrees=sets, cost_factor=unit)


def _prove(
    check: Callable[[_native.Problem], tuple[str, str | None]],
    problem: _native.Problem,
    weights: Weights | None,
    minimize: bool,
) -> Proof:
    """What `check` proves about `problem`, or else about its weights as once rounded."""
    try:
        proof = _proof(check(problem), weights)
    except CertificateError:
        if weights is None or weights.former_exponent is None:
            raise
        rounded, error_bound = _as_formerly_rounded(weights, weights.former_exponent)
        proof = _proof(check(problem.with_objective(rounded.native, minimize)), rounded)
        claim = (
            f"{proof.claim}; the weights were rounded to that unit, so the true optimum "
            f"may differ by up to {error_bound}"
        )
        proof = replace(proof, claim=claim, error_bound=error_bound)
    if Fraction(proof.error_bound) * 2**53 > abs(Fraction(proof.value or 0)):
        warn(
            "the certificate is about rounded weights, so the true optimum may differ "
            f"from {proof.value} by up to {proof.error_bound}"
        )
    return proof


def _proof(checked: tuple[str, str | None], weights: Weights | None) -> Proof:
    text, error_bound = checked
    details = json.loads(text, parse_float=Decimal)
    claim, value = details["claim"], details.get("objective", {}).get("value")
    if weights is None:
        return Proof(claim, value, details)
    is_solved = details.get("status", "sat") == "sat"
    if value is None and details["problem"] == "matching" and is_solved:
        # Where every edge weighs one unit, the solver proves the size and nothing else.
        value = details["size"] if weights.native.are_all_one() else None
    if value is None:
        return Proof(claim, None, details)
    if weights.scale != 1 and "objective" in details:
        claim += f"; weights are counted in units of {_unit(weights.scale)}"
    bound = weights.at_least(error_bound) if error_bound else 0
    return Proof(claim, weights.number(str(value)), details, bound)


def _unit(scale: Fraction) -> str:
    size = scale.numerator * scale.denominator
    if size.bit_count() > 1:
        return str(scale)
    return f"2^{scale.numerator.bit_length() - scale.denominator.bit_length()}"


def _as_formerly_rounded(weights: Weights, exponent: int) -> tuple[Weights, float]:
    """The floats as the second release rounded them for its certificates, and its bound."""
    unit = Fraction(2) ** exponent
    exact = [int(text) * weights.scale / unit for text in weights.native.exact(None)]
    # Halves went away from zero.
    units = [math.trunc(w + Fraction(1 if w > 0 else -1, 2)) for w in exact]
    changed = sum(weight.denominator > 1 for weight in exact)
    native = _native.Weights(list(map(str, units)), 0, False)
    return Weights(native, float, unit), math.nextafter(
        float(changed * unit / 2), math.inf
    )
