"""Checking a certificate."""

import json
import os
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from . import _native
from ._arguments import labels, wrong_type
from ._constraints import Constraints, as_constraints, as_planar
from ._errors import CertificateError
from ._graph import Graph, as_graph
from ._relation import RelationLike
from ._solve_graphs import with_objective
from ._weights import Number


@dataclass(frozen=True)
class Proof:
    """What the checker has proved.

    A certificate states its own question. If it is someone else's, see that this is
    the question that you meant.
    """

    #: The claim as a sentence. It counts floats and fractions in their common unit.
    claim: str
    #: The best total weight, if the claim is about one.
    value: Number | None
    #: The object that `edgecsp check --json` prints, in the unit of `claim`.
    details: dict[str, Any]


def verify(
    problem: Any,
    certificate: str | os.PathLike[str] | None,
    weights: Any = None,
    *,
    minimize: bool = False,
    relation: RelationLike | None = None,
) -> Proof:
    """Runs the independent checker, which shares no code with the solver.

    Args:
        problem: The graph, instance, formula or faces, as they were passed to be solved.
        certificate: An answer's `certificate`, or the `Path` of a certificate file.
        weights: The weights, as they were passed to be solved.
        minimize: As it was passed to `solve`. A graph's certificate states its sense.
        relation: As it was passed to `planar`.

    Raises:
        CertificateError: The certificate does not prove its whole claim.
        TypeError, ValueError: Another argument is malformed.
    """
    if certificate is None:
        raise CertificateError("there is no certificate")
    if isinstance(certificate, os.PathLike):
        certificate = Path(certificate).read_text(encoding="utf-8")
    if not isinstance(certificate, str):
        raise wrong_type("a certificate", "text or a Path", certificate)
    parsed = _native.Certificate(certificate)
    subject = parsed.subject()
    names: list[str] | None
    is_graph = subject == "graph" and not isinstance(problem, Constraints)
    if is_graph or isinstance(problem, Graph):
        graph = as_graph(problem, weights)
        native, chosen = with_objective(graph, False), graph._weights
        names = labels(graph.vertices)
    else:
        if subject == "planar":
            problem, weights, minimize = as_planar(problem, relation), False, False
        constraints = as_constraints(problem)
        native, chosen = constraints._with_objective(weights, minimize)
        names = constraints._labels()
    details = json.loads(parsed.verify(native, names), parse_float=Decimal)
    value = details.get("objective", {}).get("value")
    if value is not None and chosen:
        value = chosen.total(str(value))
    return Proof(details["claim"], value, details)
