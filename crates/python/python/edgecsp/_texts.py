"""An answer's sentences, JSON and pictures, in the caller's own numbers."""

import json
import math
from decimal import Decimal
from typing import Any

from . import _native
from ._weights import EXACT, Weights

#: A total of floats or fractions with more digits than this is written in a larger unit.
LONGEST_TOTAL = 100
#: A reader may add up so many terms, and should then get the total that is shown.
FEW_TERMS = 20


def render(
    native: _native.Answer, weights: Weights | None, form: str, labels: list[str] | None
) -> str | None:
    """The answer in one `form`. Only a picture converts the weights that are not chosen."""
    score = native.score()
    if weights is None or score is None or form == "reason":
        return native.render(form, labels)
    paid = [weights.shown(cost) for _, cost in native.paid()]
    if weights.scale == 1 and not (paid and weights.kind is float):
        return native.render(form, labels)
    value, bound, error_bound = (text and weights.shown(text) for text in score[:3])
    # Costs may stand without any weights.
    chosen = (native.counted() or []) if weights.native.count() else []
    if value and weights.kind is float and not paid and len(chosen) <= FEW_TERMS:
        written = _as_written(value, weights.all_shown(chosen))
        value, bound = written, written if bound == value else bound
    if form == "svg" and weights.native.count() > _native.MOST_LINES:
        # This raises at once if the picture would be too large.
        native.render(form, labels)
    if form in ("svg", "dot"):
        chosen = list(range(weights.native.count()))
    elif form == "summary":
        chosen = []
    terms = weights.all_shown(chosen)
    totals, note = [value, bound, error_bound], ""
    power = Decimal(value or 0).adjusted()
    if power >= LONGEST_TOTAL and form in ("summary", "explanation"):
        note = f"\n(weights are counted in units of 1e{power})"
        totals = [text and str(Decimal(text).scaleb(-power, EXACT)) for text in totals]
        terms = [str(Decimal(text).scaleb(-power, EXACT)) for text in terms]
        paid = [str(Decimal(text).scaleb(-power, EXACT)) for text in paid]
    text = native.restated(chosen, terms, totals, paid).render(form, labels)
    return text and text + note


def parsed(text: str, weights: Weights | None) -> dict[str, Any]:
    """An answer's JSON, in which floats stay floats even if they are whole."""
    found: dict[str, Any] = json.loads(text)
    if weights and weights.kind is float and "objective" in found:
        for key in "value", "bound", "error_bound":
            if found["objective"].get(key) is not None:
                found["objective"][key] = _as_float(found["objective"][key])
        explanation = found.get("explanation") or {}
        for term in (*explanation.get("weights", ()), *explanation.get("costs", ())):
            term[1] = _as_float(term[1])
    return found


def _as_written(total: str, terms: list[str]) -> str:
    """2.8 for the floats 0.1 and 2.7, whose exact sum is nearest to the next float."""
    written = float(sum(map(Decimal, terms), Decimal(0)))
    is_close = math.isfinite(written) and abs(written - float(total)) <= math.ulp(
        written
    )
    return repr(written) if is_close else total


def _as_float(number: float) -> int | float:
    try:
        return float(number)
    except OverflowError:
        return number
