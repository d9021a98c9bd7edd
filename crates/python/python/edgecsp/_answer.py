"""What the answers to all kinds of problem share."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Protocol

from . import _native, _pickling, _texts
from ._errors import warn
from ._weights import Number, Weights

#: The forms of an answer that are pickled with it. A picture takes too long to make.
TEXTS = ("summary", "reason", "explanation", "json")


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


class Answerable(Protocol):
    """All that it takes to find an answer, and to find it again."""

    def answer(self) -> _native.Answer:
        """Runs the solver."""


class Answer:
    """A solution or the lack of one, with its explanation and its certificate.

    An answer is true if it has a solution, and false if there is none. Asking this of
    an unknown answer raises `ValueError`, so that it cannot be taken for a "no".
    `print` shows an answer in sentences, and a notebook draws it. It can be pickled.
    """

    def __init__(self, request: Answerable, weights: Weights | None) -> None:
        self._request = request
        self._native = request.answer()
        self._weights = weights
        self._texts: dict[str, str | None] = {}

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
        return None if score is None else self._number(score[0])

    @property
    def is_optimal(self) -> bool:
        """Whether there is a solution and none is better, up to 2**-53 of its value."""
        score = self._native.score()
        return self.status == "sat" and (score is None or score[3])

    @property
    def bound(self) -> Number | None:
        """The best value that is not ruled out, up to `error_bound`, if one is known."""
        score = self._native.score()
        return (
            None if score is None else self._number(score[0] if score[3] else score[1])
        )

    @property
    def error_bound(self) -> Number:
        """The most that rounding the weights can have cost. It is 0 if none was."""
        score = self._native.score()
        if score is None or score[2] is None or self._weights is None:
            return 0
        return self._weights.at_least(score[2])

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
        return _texts.parsed(self._render("json") or "{}", self._weights)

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

    def __getstate__(self) -> dict[str, Any]:
        for form in TEXTS:
            self._render(form)
        return _pickling.without(vars(self), "_labels")

    @cached_property
    def _labels(self) -> list[str] | None:
        """The caller's names as text, unless the native problem has names."""
        raise NotImplementedError

    def _number(self, text: str | None) -> Number | None:
        if text is None:
            return None
        return self._weights.number(text) if self._weights else int(text)

    def _paid(self) -> dict[int, Number]:
        number = self._weights.number if self._weights else int
        return {own: number(cost) for own, cost in self._native.paid()}

    def _picture(self, form: str) -> str:
        if isinstance(self._native, _pickling.Recording):
            self._find_again()
        picture = _texts.render(self._native, self._weights, form, self._labels)
        if picture is None:
            raise ValueError("there is no picture of a formula that is no edge CSP")
        return picture

    def _find_again(self) -> None:
        """Solves the problem once more, as a picture needs more than was pickled."""
        again = self._request.answer()
        for finding in "status", "score", "counted", "values":
            if getattr(again, finding)() != getattr(self._native, finding)():
                raise ValueError("this answer cannot be drawn after it was pickled")
        self._native = again

    def _render(self, form: str) -> str | None:
        if form not in self._texts:
            self._texts[form] = _texts.render(
                self._native, self._weights, form, self._labels
            )
        return self._texts[form]

    def _warn(self) -> None:
        """Warns if the search has ended and the solution may still not be the best."""
        warning = self._native.warning()
        if warning and self.error_bound:
            warning = (
                "the weights had to be rounded, so a solution may be better by up to "
                f"{self.error_bound}"
            )
        if warning:
            warn(warning)
