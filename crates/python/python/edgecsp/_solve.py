"""Formulas, instances and planar instances."""

from collections.abc import Hashable, Iterable

from ._constraints import (
    Constraints,
    Formula,
    Instance,
    VariableWeights,
    as_constraints,
    as_planar,
)
from ._question import Kind, Question, Request, Settings, TimeLimit, settings
from ._relation import RelationLike
from ._solutions import Assignment


def solve(
    problem: Instance | Formula | Iterable[Iterable[int]],
    weights: VariableWeights = None,
    *,
    minimize: bool = False,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
    fallback: bool = True,
) -> Assignment:
    """Finds values that satisfy every constraint.

    With weights it finds those whose true variables weigh most. Costs on constraints
    count against that, and are minimised if there are no weights. A formula is optimised
    only if it encodes an edge CSP; otherwise there is a warning, and its answer's
    `is_optimal` is false.

    Args:
        problem: An `Instance`, a `Formula`, or the clauses of one.
        weights: A number for each variable in order, or a mapping in which a missing
            variable weighs 0. By default a file's own objective applies, with its own
            sense, and False leaves that out.
        minimize: Seek the least weight, even under a file's own objective. With no
            weights at all, seek the fewest true variables.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Work out why there is no solution, or no better one.
        fallback: Allow the SAT solver, for a problem outside the theory.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    chosen = settings(time_limit, certify, explain, fallback)
    return _answer("solve", as_constraints(problem), weights, bool(minimize), chosen)


def planar(
    problem: Instance | Iterable[Iterable[Hashable]],
    relation: RelationLike | None = None,
    *,
    weights: VariableWeights = None,
    minimize: bool = False,
    time_limit: TimeLimit = None,
    certify: bool = True,
    explain: bool = True,
    fallback: bool = True,
) -> Assignment:
    """Solves constraints that are faces in the plane.

    A variable may occur any number of times. Costs on faces are optimised through the
    plane. Weights on variables are left to the general search of `solve`, which can take
    exponential time.

    Args:
        problem: An `Instance` whose scopes list their variables in order around a
            face, or a list of such faces. A symmetric relation takes any order.
        relation: For a list of faces, the relation on each. The default is "nae",
            which means that they are not all equal.
        weights, minimize: As for `solve`.
        time_limit: The seconds after which the answer is "unknown", or the best so far.
        certify: Make a certificate, and run the independent checker on it.
        explain: Work out why there is no solution.
        fallback: Allow the SAT solver, for a problem outside the theory.

    Raises:
        TypeError, ValueError: An argument is malformed or out of range.
    """
    chosen = settings(time_limit, certify, explain, fallback)
    instance = as_planar(problem, relation)
    return _answer("planar", instance, weights, bool(minimize), chosen)


def _answer(
    kind: Kind,
    constraints: Constraints,
    weights: VariableWeights,
    minimize: bool,
    chosen: Settings,
) -> Assignment:
    problem, converted = constraints._objective(weights, minimize)
    answer = Assignment(
        Request(problem, Question(kind), chosen), converted, constraints
    )
    answer._warn()
    return answer
