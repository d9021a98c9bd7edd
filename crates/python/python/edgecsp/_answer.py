"""What the answers to all kinds of problem share."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._weights import SHOWN_DIGITS, Number, Weights


@dataclass(frozen=True)
class Conflict:
    """Constraints that cannot agree on some variables, whatever they do with the rest."""

    #: At least this many of the variables are inconsistent.
    lower_bound: int
    #: A graph's vertices, or the positions of an instance's constraints. It is empty
    #: if the constraints were derived from the input, as those of a formula are.
    constraints: list[Any]
    #: The variables, or a graph's edges.
    variables: list[Any]


class Answer:
    """A solution or the lack of one, with its explanation and its certificate.

    An answer is true if it has a solution, and false if there is none. Asking this of
    an unknown answer raises `ValueError`, so that it cannot be taken for a "no".
    `print` shows an answer in sentences, and a notebook draws it.
    """

    def __init__(
        self, native: _native.Answer, problem: _native.Problem, weights: Weights | None
    ) -> None:
        self._native = native
        self._problem = problem
        self._weights = weights

    @property
    def status(self) -> Literal["sat", "unsat", "unknown"]:
        """Whether there is a solution. If that is unknown, `reason` says why."""
        return self._native.status()

    @property
    def method(self) -> str | None:
        """How the answer was reached, such as "blossom", "split" or "sat"."""
        return self._native.method()

    @property
    def value(self) -> Number | None:
        """The solution's total weight, in the weights' own type, if there are weights."""
        score = self._native.score()
        if score is None or score[0] is None:
            return None
        if self._weights and self._weights.rounded:
            return self._weights.unrounded_total(self._chosen())
        return self._number(score[0])

    @property
    def is_optimal(self) -> bool:
        """Whether there is a solution and none is better, up to `error_bound`."""
        score = self._native.score()
        return self.status == "sat" and (score is None or score[2])

    @property
    def bound(self) -> Number | None:
        """The best value that is not ruled out, up to `error_bound`, if one is known."""
        score = self._native.score()
        if score is None or score[1] is None:
            return None
        return self.value if score[2] else self._number(score[1])

    @property
    def error_bound(self) -> Number:
        """The most that the rounding of floats can have cost. It is 0 if none was."""
        return self._weights.error_bound() if self._weights else 0

    @property
    def inconsistent(self) -> int | None:
        """The fewest variables on which their two constraints disagree, if it is known."""
        return self._native.inconsistent()

    @property
    def reason(self) -> str | None:
        """Why the blossom algorithm did not answer, whether or not another method did."""
        return self._render("reason")

    @property
    def explanation(self) -> str:
        """Why there is no solution or no better one, in sentences. It may be empty."""
        return self._render("explanation") or ""

    @property
    def is_certified(self) -> bool:
        """Whether the independent checker has accepted the whole answer."""
        return self._native.is_certified()

    @cached_property
    def certificate(self) -> str | None:
        """The proof, as the text of a certificate file, for `verify`."""
        return self._native.certificate()

    def to_dict(self) -> dict[str, Any]:
        """The object that the command prints under `--json`, with names as text."""
        found: dict[str, Any] = json.loads(self._render("json") or "{}")
        return found

    def to_svg(self) -> str:
        """A picture of the answer. Raises `ValueError` if it cannot be drawn."""
        return self._picture("svg")

    def to_dot(self) -> str:
        """The picture for Graphviz. Raises `ValueError` if it cannot be drawn."""
        return self._picture("dot")

    def __bool__(self) -> bool:
        if self.status == "unknown":
            raise ValueError(f"the answer is unknown: {self.reason}")
        return self.status == "sat"

    def __str__(self) -> str:
        parts = [self.status, self._render("summary"), self.reason, self.explanation]
        return "\n".join(part for part in parts if part)

    def __repr__(self) -> str:
        value = "" if self.value is None else f", value {self.value}"
        certified = ", certified" if self.is_certified else ""
        return f"<{type(self).__name__}: {self.status}{value}{certified}>"

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except ValueError:
            return None

    def _labels(self) -> list[str] | None:
        """The caller's names as text, unless the native problem has names."""
        raise NotImplementedError

    def _chosen(self) -> Iterable[int]:
        """The positions of the weights that the solution pays."""
        raise NotImplementedError

    def _number(self, text: str) -> Number:
        return self._weights.total(text) if self._weights else int(text)

    def _picture(self, form: str) -> str:
        picture = self._render(form)
        if picture is None:
            raise ValueError("there is no picture of a formula that is no edge CSP")
        return picture

    def _render(self, form: str) -> str | None:
        shown = self._native if form == "reason" else self._shown
        text = shown.render(form, self._labels())
        scale = self._weights.scale if self._weights and shown is self._native else 1
        if text and scale != 1 and form in ("summary", "explanation"):
            return f"{text}\n(weights are counted in units of {scale})"
        return text

    @cached_property
    def _shown(self) -> _native.Answer:
        """The answer in the caller's numbers, and not in multiples of their unit."""
        weights, score = self._weights, self._native.score()
        if weights is None or score is None or weights.scale == 1:
            return self._native
        digits = Context(prec=SHOWN_DIGITS)

        def total(text: str | None) -> str | None:
            if text is None:
                return None
            exact = Fraction(text) * weights.scale
            return str(digits.divide(Decimal(exact.numerator), exact.denominator))

        try:
            problem = self._problem.with_weights(weights.shown())
            return self._native.restated(problem, [total(score[0]), total(score[1])])
        except (OverflowError, ValueError):
            # The solver cannot write numbers this large, so they stay in their unit.
            return self._native
