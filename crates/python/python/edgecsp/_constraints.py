"""Instances and formulas in the form that the solver takes."""

from __future__ import annotations

import numbers
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from . import _columns, _native, _pickling, _valued, _weights
from ._arguments import (
    count,
    is_collection,
    is_from,
    is_ordered,
    labels,
    names_of,
    wrong_type,
)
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
    #: Makes the native problem, which cannot be pickled.
    _recipe: Callable[[], _native.Problem]
    #: A file's problem holds its own names, and its own objective.
    _is_from_file = False
    #: The kind of number that the costs on constraints have, if Python gave any.
    _cost_kind: type[_weights.Number] | None = None

    def __repr__(self) -> str:
        return f"<{type(self).__name__} on {self._problem.declared_count()} variables>"

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.without(vars(self), "_problem", "_unused")

    def _build(self, recipe: Callable[[], _native.Problem]) -> None:
        self._recipe, self._problem = recipe, recipe()

    @cached_property
    def _problem(self) -> _native.Problem:
        return self._recipe()

    @cached_property
    def _unused(self) -> list[Any]:
        """Variables that a file declares and no constraint uses. A solution has them false."""
        return names_of(self._problem.unused_names())

    def _labels(self) -> list[str] | None:
        return None if self._is_from_file else labels(self.variables)

    def _objective(
        self, weights: VariableWeights, minimize: bool
    ) -> tuple[Callable[[], _native.Problem], _weights.Weights | None]:
        """What makes the problem with the objective that these arguments ask for."""
        size, chosen = len(self.variables), None
        if weights is None and self._problem.has_objective():
            own = _weights.of_file(self._problem.weights())
            make = partial(self._with_own_objective, minimize)
            return make, _valued.beside(own, self._cost_kind)
        if weights is not None and weights is not False:
            values = _weights.listed(self._in_order(weights), size, "variables")
            chosen = _weights.convert(values, isinstance(self, Formula))
        elif minimize:
            chosen = _weights.ones(size)
        make = partial(self._with_objective, chosen, minimize)
        return make, _valued.beside(chosen, self._cost_kind)

    def _in_order(self, weights: Any) -> Any:
        if _columns.is_series(weights):
            weights = _columns.by_label(weights, "weights")
        if not isinstance(weights, Mapping):
            return weights
        for unknown in weights.keys() - set(self.variables):
            raise ValueError(f"{unknown!r} has a weight, but is in no constraint")
        return [weights.get(variable, 0) for variable in self.variables]

    def _with_own_objective(self, minimize: bool) -> _native.Problem:
        return self._problem.minimized() if minimize else self._problem

    def _with_objective(
        self, weights: _weights.Weights | None, minimize: bool
    ) -> _native.Problem:
        return self._problem.with_objective(
            weights.native if weights else None, minimize, _valued.factor(weights)
        )


class Instance(Constraints):
    """Constraints on Boolean variables.

    Args:
        constraints: Pairs of a relation and its scope. A relation is text, such as
            `"count 1..2"`, `"even"`, `"odd"`, `"nae"` or `"01 10"`, or a collection of
            the allowed tuples. It may have costs, as `"01=3 10"` and `"nae else 5"` do,
            or be a mapping from tuples or from counts to costs, in which the key
            `"else"` stands for all others. A scope lists variables, which are any
            hashable values, each perhaps inside `Not`.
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
        self._cost_kind = _valued.kind_of(texts)
        self._build(partial(_instance, len(names), texts, numbered))


class Formula(Constraints):
    """A formula in conjunctive normal form, on the variables 1, 2, 3 and so on.

    Args:
        clauses: Lists of literals, where `-3` is the negation of variable 3; or
            PySAT's `CNF`, its `CNFPlus` with cardinality constraints, or any other
            of its formulas, with the variables that PySAT adds for subformulas.

    Raises:
        TypeError, ValueError: A clause is malformed.
    """

    def __init__(self, clauses: Iterable[Iterable[int]]) -> None:
        if hasattr(clauses, "soft"):
            raise TypeError("soft clauses are not supported; pass the hard ones")
        if not is_collection(clauses):
            raise wrong_type("a formula", "a list of clauses", clauses)
        packed = array("i")
        # The attribute of a compound formula lacks the clauses of its subformulas.
        is_compound = is_from(clauses, "pysat.formula", "Formula") and not is_from(
            clauses, "pysat.formula", "CNF"
        )
        for index, clause in enumerate(
            clauses if is_compound else getattr(clauses, "clauses", clauses)
        ):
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
        self._build(partial(_formula, size, packed.tobytes(), at_most))

    def _labels(self) -> None:
        return None


def _instance(*parts: Any) -> _native.Problem:
    return _native.Problem.instance(*parts)


def _formula(*parts: Any) -> _native.Problem:
    return _native.Problem.formula(*parts)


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
