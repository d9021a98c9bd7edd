"""What is asked of the solver, as plain data that can be pickled."""

import numbers
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal

from . import _columns, _native, _valued
from ._arguments import count, is_collection, wrong_type
from ._graph import Graph
from ._weights import Number

TimeLimit = float | timedelta | None
DegreeSet = int | str | Iterable[int] | Mapping[Any, Any]
#: The default set of degrees, and each other set with the vertices that have it.
Degrees = tuple[str, list[tuple[str, list[int]]]]
#: With "recorded", a certificate says the kind, and the capacity or the degrees.
Kind = Literal["matching", "factor", "cut", "solve", "planar", "recorded"]

#: A longer range of degrees is cut to those that the graph can have.
LONGEST_RANGE = 1_000_000


@dataclass(frozen=True)
class Question:
    """The parts of the solver's question, apart from the input and its objective."""

    kind: Kind
    capacity: int = 1
    degrees: Degrees | None = None
    largest: bool = False
    perfect: bool = False
    #: What a cost of 1 on a degree is in the unit of the weights.
    cost_factor: str = "1"

    @property
    def cost_kind(self) -> type[Number] | None:
        """The kind of number that the costs on degrees have, if there are any."""
        default, others = self.degrees or ("", [])
        return _valued.kind_of([default, *(text for text, _ in others)])


@dataclass(frozen=True)
class Settings:
    """How the solver is to work."""

    time_limit: float | None = None
    certify: bool = False
    explain: bool = False
    fallback: bool = True


@dataclass(frozen=True)
class Request:
    """All that it takes to find an answer, and to find it again."""

    #: Makes the input with its objective.
    problem: Callable[[], _native.Problem]
    question: Question
    settings: Settings

    def answer(self) -> _native.Answer:
        """Runs the solver."""
        return _native.answer(self.problem(), self.question, self.settings)


def settings(
    time_limit: TimeLimit, certify: bool, explain: bool, fallback: bool = True
) -> Settings:
    """The settings for these arguments, which are checked."""
    if isinstance(time_limit, timedelta):
        time_limit = time_limit.total_seconds()
    if time_limit is not None:
        if not isinstance(time_limit, numbers.Real):
            raise wrong_type("time_limit", "a number of seconds", time_limit)
        if not time_limit >= 0:
            raise ValueError(f"time_limit must be at least 0, but is {time_limit}")
        time_limit = min(time_limit, sys.float_info.max)
    return Settings(time_limit, bool(certify), bool(explain), bool(fallback))


def degrees_of(degrees: Any, default: DegreeSet | None, graph: Graph) -> Degrees:
    """The arguments `degrees` and `default`, by the numbers of the vertices."""
    return degrees_among(
        degrees, default, lambda: graph.vertices, 2 * graph._edge_count
    )


def degrees_among(
    degrees: Any,
    default: DegreeSet | None,
    vertices: Callable[[], Iterable[Any]],
    most: int,
) -> Degrees:
    """The same for any `vertices`, none of which can have more than `most` edges."""
    if _columns.is_series(degrees):
        degrees = _columns.by_label(degrees, "degrees")
    if not isinstance(degrees, Mapping):
        if default is not None:
            raise ValueError("default= is of use only if the degrees are a mapping")
        return _degree_set(degrees, most), []
    unset = {vertex: number for number, vertex in enumerate(vertices())}
    groups: dict[str, list[int]] = {}
    for vertex, allowed in degrees.items():
        if vertex not in unset:
            raise ValueError(f"{vertex!r} has degrees, but is no vertex of the graph")
        groups.setdefault(_degree_set(allowed, most), []).append(unset.pop(vertex))
    if default is None and unset:
        vertex = next(iter(unset))
        raise ValueError(
            f"the vertex {vertex!r} has no degrees; add it, or pass default="
        )
    return _degree_set(0 if default is None else default, most), list(groups.items())


def _degree_set(allowed: Any, most: int) -> str:
    if isinstance(allowed, str):
        return allowed
    if isinstance(allowed, Mapping):
        return _valued.text_of(allowed, lambda degree: str(_degree(degree)))
    if isinstance(allowed, numbers.Real):
        allowed = [allowed]
    if isinstance(allowed, range) and allowed:
        if allowed.step == 1:
            return f"{_degree(allowed[0])}..{_degree(allowed[-1])}"
        if allowed[LONGEST_RANGE:]:
            allowed = allowed if allowed.step > 0 else allowed[::-1]
            allowed = range(
                _degree(allowed[0]), min(allowed.stop, most + 1), allowed.step
            )
    if not is_collection(allowed):
        raise wrong_type("degrees", "an integer, a collection or text", allowed)
    return ",".join(str(_degree(degree)) for degree in allowed) or "none"


def _degree(value: Any) -> int:
    # pandas turns integers into floats at the slightest cause.
    is_whole = isinstance(value, float) and value.is_integer()
    return count(int(value) if is_whole else value, "a degree")
