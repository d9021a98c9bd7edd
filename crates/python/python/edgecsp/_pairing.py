"""The question and the answer of `assign` and `pair`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._answer import Answer
from ._arguments import labels
from ._errors import RangeError
from ._question import Degrees, Settings
from ._weights import Number

if TYPE_CHECKING:
    from ._costs import Source


@dataclass(frozen=True)
class Rules:
    """What is asked about the costs. Amounts are text."""

    within: bool
    maximize: bool
    max_cost: str | None
    unmatched_cost: str | None
    pairs: int | None
    loads: list[Degrees]


@dataclass(frozen=True)
class Request:
    """All that it takes to find the pairs, and to find them again."""

    source: "Source"
    rules: Rules
    settings: Settings

    def answer(self) -> _native.Answer:
        """Runs the solver."""
        return _native.pairs(self.source, self.rules, self.settings)


@dataclass(frozen=True)
class LeftOver:
    """A member that has no pair."""

    #: None within one set.
    side: Literal["row", "column"] | None
    #: Its position on that side.
    index: int
    #: Its label in a frame or a mapping, or else the position again.
    name: Any
    #: Why, in a few words.
    reason: str


class Pairing(Answer):
    """The answer of `assign` or `pair`. It has a length, and iterates over `edges`."""

    def __init__(self, request: Request) -> None:
        super().__init__(request, None)
        self._names, self._kind = request.source.names, request.source.kind
        self._warn()

    @cached_property
    def pairs(self) -> Any:
        """The positions of the pairs, sorted, as an array of two columns, or None."""
        import numpy as np

        ends = self._native.ends()
        if ends is None:
            return None
        pairs = np.frombuffer(ends, np.uint32).reshape(-1, 2).astype(np.intp)
        pairs[:, 1] -= sum(map(len, self._names[:-1]))
        return pairs

    @property
    def rows(self) -> Any:
        """The first column of `pairs`."""
        return None if self.pairs is None else self.pairs[:, 0]

    @property
    def columns(self) -> Any:
        """The second column of `pairs`."""
        return None if self.pairs is None else self.pairs[:, 1]

    @cached_property
    def edges(self) -> list[tuple[Any, Any]] | None:
        """The pairs by their labels, if there is a solution."""
        if self.pairs is None:
            return None
        rows, columns = self._names[0], self._names[-1]
        return [(rows[row], columns[column]) for row, column in self.pairs.tolist()]

    @cached_property
    def left_over(self) -> list[LeftOver]:
        """Who has no pair. Without a solution: who falls short in the best attempt."""
        sides: list[Any] = ["row", "column"] if len(self._names) == 2 else [None]
        return [
            LeftOver(sides[side], index, self._names[side][index], reason)
            for side, index, reason in self._native.left_over()
        ]

    @property
    def error_bound(self) -> Number:
        """The most that rounding the costs can have lost. It is 0 if none was."""
        score = self._native.score()
        return math.nextafter(float(score[2]), math.inf) if score and score[2] else 0

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        if self.edges is None:
            raise ValueError(f"there is no solution: the status is {self.status}")
        return iter(self.edges)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    @cached_property
    def _labels(self) -> list[str]:
        return labels(name for side in self._names for name in side)

    def _number(self, text: str | None) -> Number | None:
        return None if text is None else total_of(text, self._kind)


def total_of(text: str, kind: type[Number]) -> Number:
    """A total that the solver wrote, in the type of the costs."""
    # An unmatched cost may bring a fraction among integers.
    total = float(text) if kind is int and "." in text else kind(text)
    if isinstance(total, float) and math.isinf(total):
        raise RangeError("the total cost is too large for a float")
    return total
