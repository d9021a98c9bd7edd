"""Costs on tuples and on counts, as the text that the solver reads."""

import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _weights
from ._arguments import wrong_type
from ._weights import EXACT, Weights

#: A decimal point that is not part of a range, or a negative exponent.
_FRACTIONAL = re.compile(r"(?<!\.)\.(?!\.)|\d[eE]-")


class WithFloats(str):
    """The text of costs among which is a float, so that totals are floats too."""


def text_of(
    costs: Mapping[Any, Any], word: Callable[[Any], str], head: str = ""
) -> str:
    """`costs` with each key as its `word`. The key "else" stands for all the others."""
    items = [
        f"{word(key)}={_exact(cost)}" for key, cost in costs.items() if key != "else"
    ]
    text = head + (",".join(items) or ("" if head == "table " else "none"))
    if "else" in costs:
        text += f" else {_exact(costs['else'])}"
    has_floats = float in _weights.kinds(list(costs.values()))
    return WithFloats(text) if has_floats else text


def _exact(cost: Any) -> str:
    if not isinstance(cost, numbers.Real | Decimal):
        raise wrong_type("a cost", "a real number", cost)
    numerator, denominator = _weights.ratio("a cost", cost)
    if 10**_weights.MOST_DIGITS % denominator:
        raise ValueError(f"the cost {cost} is no finite decimal; pass a float")
    return str(EXACT.divide(numerator, denominator))


def kind_of(texts: Iterable[str]) -> type[_weights.Number] | None:
    """The kind of number that the costs in these relations or sets have, if there are any."""
    costly = [text for text in texts if "=" in text or "else" in text.lower()]
    if any(isinstance(text, WithFloats) for text in costly):
        return float
    if not costly:
        return None
    return Decimal if any(map(_FRACTIONAL.search, costly)) else int


def beside(
    weights: Weights | None, kind: type[_weights.Number] | None
) -> Weights | None:
    """How totals are read when costs of this `kind` join `weights`."""
    if kind is None:
        return weights
    weights = weights or _weights.ones(0)
    kinds = (float, Fraction, Decimal, int)
    return replace(weights, kind=min(kind, weights.kind, key=kinds.index))


def factor(weights: Weights | None) -> str:
    """What a cost of 1 is in the solver's unit for `weights`."""
    if weights is None:
        return "1"
    return str(EXACT.divide(weights.scale.denominator, weights.scale.numerator))
