"""Instances and formulas in the form that the solver takes."""

from __future__ import annotations

import numbers
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, cast

from . import _native, _weights
from ._arguments import count, is_collection, is_from, is_ordered, labels, wrong_type
from ._errors import RangeError
from ._relation import RelationLike, relation_text

VariableWeights = Literal[False] | Iterable[Any] | Mapping[Any, Any] | None


@dataclass(frozen=True)
class Not:
    """In the scope of a constraint, the negation of `variable`."""

    variable: Hashable


class Constraints:
    """What instances and formulas share."""

    #: The variables, in the order in which a sequence of weights is given.
    variables: Sequence[Any]
    _problem: _native.Problem
    #: A file's problem holds its own names, and its own objective.
    _is_from_file = False
    #: Variables that a file declares and no constraint uses. A solution has them false.
    _unused: Sequence[Any] = ()

    def __repr__(self) -> str:
        size = len(self.variables) + len(self._unused)
        return f"<{type(self).__name__} on {size} variables>"

    def _labels(self) -> list[str] | None:
        return None if self._is_from_file else labels(self.variables)

    def _with_objective(
        self, weights: VariableWeights, minimize: bool
    ) -> tuple[_native.Problem, _weights.Weights | None]:
        size = len(self.variables)
        if weights is None and not minimize:
            return self._problem, _weights.of_file(self._problem.weights())
        if weights is None or weights is False:
            chosen = _weights.ones(size) if minimize else None
        else:
            if is_from(weights, "pandas", "Series"):
                weights = cast(Any, weights).to_dict()
            if isinstance(weights, Mapping):
                for unknown in weights.keys() - set(self.variables):
                    raise ValueError(
                        f"{unknown!r} has a weight, but is in no constraint"
                    )
                weights = [weights.get(variable, 0) for variable in self.variables]
            is_formula = isinstance(self, Formula)
            chosen = _weights.convert(weights, size, "variables", is_formula)
        native = chosen.native if chosen else None
        return self._problem.with_objective(native, bool(minimize)), chosen


class Instance(Constraints):
    """Constraints on Boolean variables.

    Args:
        constraints: Pairs of a relation and its scope. A relation is text, such as
            `"count 1..2"`, `"even"`, `"odd"`, `"nae"` or `"01 10"`, or a collection of
            the allowed tuples. A scope lists variables, which are any hashable values,
            each perhaps inside `Not`.
        variables: Variables that come first, whether or not a constraint has them.

    Raises:
        TypeError, ValueError: A constraint is malformed.
    """

    def __init__(
        self,
        constraints: Iterable[tuple[RelationLike, Iterable[Hashable]]],
        *,
        variables: Iterable[Hashable] = (),
    ) -> None:
        names = {
            name: number for number, name in enumerate(dict.fromkeys(variables), 1)
        }
        relations: dict[tuple[str, int], int] = {}

        def literal(item: Hashable) -> int:
            sign = 1
            while isinstance(item, Not):
                item, sign = item.variable, -sign
            return sign * names.setdefault(item, len(names) + 1)

        numbered = []
        for index, constraint in enumerate(constraints):
            try:
                relation, scope = constraint
                if not is_ordered(scope):
                    raise wrong_type("the scope", "a sequence of variables", scope)
                literals = list(map(literal, scope))
                key = relation_text(relation), len(literals)
            except (TypeError, ValueError) as error:
                raise _placed(error, f"constraint {index}") from None
            numbered.append((relations.setdefault(key, len(relations)), literals))
        self.variables = list(names)
        texts = [text for text, _ in relations]
        self._problem = _native.Problem.instance(len(names), texts, numbered)


class Formula(Constraints):
    """A formula in conjunctive normal form, on the variables 1, 2, 3 and so on.

    Args:
        clauses: Lists of literals, where `-3` is the negation of variable 3; or
            PySAT's `CNF`, or its `CNFPlus` with cardinality constraints.

    Raises:
        TypeError, ValueError: A clause is malformed.
    """

    def __init__(self, clauses: Iterable[Iterable[int]]) -> None:
        if hasattr(clauses, "soft"):
            raise TypeError("soft clauses are not supported; pass the hard ones")
        if not is_collection(clauses):
            raise wrong_type("a formula", "a list of clauses", clauses)
        packed = array("i")
        for index, clause in enumerate(getattr(clauses, "clauses", clauses)):
            packed.extend(_literals(clause, f"clause {index}"))
            packed.append(0)
        at_most = []
        for index, (literals, bound, *rest) in enumerate(
            getattr(clauses, "atmosts", ())
        ):
            if rest or not isinstance(bound, numbers.Integral):
                raise ValueError(f"at-most constraint {index} is no plain count")
            literals = _literals(literals, f"at-most constraint {index}").tolist()
            at_most.append((literals, max(-1, min(int(bound), len(literals)))))
        rows = [packed, *(literals for literals, _ in at_most)]
        size = max(max(map(abs, row), default=0) for row in rows)
        size = max(size, count(getattr(clauses, "nv", 0), "nv"))
        self.variables = range(1, size + 1)
        self._problem = _native.Problem.formula(size, packed.tobytes(), at_most)


def _literals(clause: Any, place: str) -> array[int]:
    if not is_collection(clause):
        raise wrong_type(place, "a list of integers", clause)
    try:
        literals = array("i", clause)
    except OverflowError:
        raise RangeError(f"{place} has a literal that is too large") from None
    except TypeError as error:
        raise _placed(error, place) from None
    if 0 in literals:
        raise ValueError(f"{place} has the literal 0; variables start at 1")
    return literals


def _placed(error: Exception, place: str) -> Exception:
    kind = TypeError if isinstance(error, TypeError) else ValueError
    return kind(f"{place}: {error}")


def as_constraints(problem: Any) -> Constraints:
    """`problem`, or the formula with these clauses."""
    return problem if isinstance(problem, Constraints) else Formula(problem)


def as_planar(problem: Any, relation: RelationLike | None) -> Instance:
    """`problem`, or the instance with `relation` on each of these faces."""
    if isinstance(problem, Instance):
        if relation is not None:
            raise ValueError("an instance has its own relations; a mesh's go to read()")
        return problem
    if not is_collection(problem):
        raise wrong_type("a planar problem", "an Instance or a list of faces", problem)
    text = "nae" if relation is None else relation_text(relation)
    faces = problem.tolist() if hasattr(problem, "tolist") else problem
    return Instance((text, face) for face in faces)
