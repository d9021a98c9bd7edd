"""Python's numbers as the solver's weights, exactly. Only the solver may round.

Stored certificates depend on the unit that each kind of number gets here.
"""

import math
import numbers
from array import array
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._arguments import is_array, is_from, is_ordered, wrong_type
from ._errors import RangeError

Number = int | float | Decimal | Fraction

#: The most digits that a weight may have on either side of its point.
MOST_DIGITS = 1100
#: Every total of decimals is exact in this context.
EXACT = Context(prec=3 * MOST_DIGITS)
#: Text and pictures round fractions in this context.
SHOWN = Context(prec=15, Emin=15 - MOST_DIGITS)


@dataclass(frozen=True)
class Weights:
    """The solver's weights, each of which stands for `scale` times as much."""

    native: _native.Weights
    #: The type of a total.
    kind: type[Number] = int
    #: Unless it is 1, all the solver's weights are whole.
    scale: Fraction = Fraction(1)
    #: For floats that an earlier release rounded, the exponent of its unit.
    former_exponent: int | None = None

    def number(self, text: str) -> Number:
        """The caller's number for a weight or a total that the solver wrote."""
        # Costs can bring fractions into a total of whole weights.
        if self.kind is int and "." not in text:
            return int(text)
        exact = Fraction(text) * self.scale
        if self.kind is float:
            try:
                return float(exact)
            except OverflowError:
                raise RangeError("the total weight is too large for a float") from None
        return (
            exact if self.kind is Fraction else EXACT.divide(*exact.as_integer_ratio())
        )

    def at_least(self, text: str) -> Number:
        """Like `number`, but a float is never below the exact amount."""
        number = self.number(text)
        is_below = isinstance(number, float) and number < Fraction(text) * self.scale
        return math.nextafter(number, math.inf) if is_below else number

    def numbers(self) -> list[Number]:
        """Every weight."""
        return list(map(self.number, self.native.exact(None)))

    def shown(self, text: str) -> str:
        """`number` as a decimal that is short enough for text and pictures."""
        try:
            if self.kind is not Fraction:
                return str(self.number(text))
        except RangeError:
            pass
        return str(SHOWN.divide(*(Fraction(text) * self.scale).as_integer_ratio()))

    def all_shown(self, positions: Sequence[int]) -> list[str]:
        """The weights at these positions, as they are `shown`."""
        return list(map(self.shown, self.native.exact(positions)))


def ones(count: int) -> Weights:
    """`count` weights of 1."""
    return _of_integers(array("q", [1]).tobytes() * count)


def of_file(native: _native.Weights | None) -> Weights | None:
    """The weights that were read from a file, if any were."""
    return native and Weights(native, Decimal if native.has_fractions() else int)


def listed(values: Any, count: int, noun: str) -> Any:
    """`values`, one for each of `count` things, as a list or an array of plain numbers."""
    if is_from(values, "pandas", "Series"):
        # With a missing value, `to_numpy` would turn large integers into floats.
        is_nullable = not is_from(values.dtype, "numpy", "dtype") and values.hasnans
        values = (
            values.to_numpy(object, na_value=math.nan)
            if is_nullable
            else values.to_numpy()
        )
    if not is_ordered(values):
        raise wrong_type("weights", "a sequence or a mapping of numbers", values)
    if not is_array(values):
        values = list(values)
    elif values.ndim != 1:
        raise ValueError(f"weights must have one dimension, not {values.ndim}")
    elif values.dtype.kind in "mM":
        raise TypeError(f"weights must be numbers, not {values.dtype}")
    elif not _fits_64_bits(values):
        values = values.tolist()
    if len(values) != count:
        raise ValueError(f"there are {len(values)} weights for {count} {noun}")
    return values


def _fits_64_bits(values: Any) -> bool:
    kind, size = values.dtype.kind, values.dtype.itemsize
    fits = kind in "bi" or (kind == "u" and size < 8) or (kind == "f" and size <= 8)
    return fits and not is_from(values, "numpy.ma", "MaskedArray")


def convert(values: Any, for_formula: bool = False) -> Weights:
    """The weights for `values`, which come from `listed`."""
    if is_array(values):
        if values.dtype.kind == "f":
            floats = values.astype("float64", copy=False)
            return _of_floats(floats.tobytes(), for_formula)
        return _of_integers(values.astype("int64", copy=False).tobytes())
    found = kinds(values)
    # Each of these two packings fails only for a number that needs the general way.
    with suppress(OverflowError, TypeError):
        if found <= {int}:
            return _of_integers(array("q", values).tobytes())
    with suppress(OverflowError):
        if float in found and found <= {int, float}:
            floats = array("d", values)
            given = (int(w) if isinstance(w, numbers.Integral) else w for w in values)
            pairs = zip(floats, given, strict=True)
            if int not in found or all(a == b or math.isnan(a) for a, b in pairs):
                return _of_floats(floats.tobytes(), for_formula)
    kind = next(kind for kind in (float, Fraction, Decimal, int) if kind in found)
    ratios = [ratio(f"weight {index}", value) for index, value in enumerate(values)]
    return _of_ratios(ratios, kind, for_formula)


def kinds(values: list[Any]) -> set[type[Number]]:
    """The kinds of number among `values`. Anything else raises `TypeError`."""
    return {_kind(given, values) for given in set(map(type, values))}


def _kind(given: type, values: list[Any]) -> type[Number]:
    if issubclass(given, numbers.Integral) or given.__name__ in ("bool", "bool_"):
        return int
    if issubclass(given, numbers.Rational):
        return Fraction
    if issubclass(given, Decimal):
        return Decimal
    if issubclass(given, numbers.Real) and hasattr(given, "as_integer_ratio"):
        return float
    index = list(map(type, values)).index(given)
    raise wrong_type(f"weight {index}", "a real number", values[index])


def _of_integers(packed: bytes) -> Weights:
    return Weights(_native.Weights.of_integers(packed))


def _of_floats(packed: bytes, for_formula: bool) -> Weights:
    native, exponent, former = _native.Weights.of_floats(packed, for_formula)
    return Weights(native, float, Fraction(2) ** exponent, former)


def ratio(name: str, value: Any) -> tuple[int, int]:
    """The numerator and the denominator of the number that messages call `name`."""
    if isinstance(value, numbers.Rational):
        return int(value.numerator), int(value.denominator)
    if not hasattr(value, "as_integer_ratio"):
        return int(value), 1
    is_decimal = isinstance(value, Decimal) and value.is_finite()
    if is_decimal and value and abs(value.adjusted()) > MOST_DIGITS:
        raise RangeError(f"{name} is {value}, which has too many digits")
    try:
        numerator, denominator = value.as_integer_ratio()
    except (OverflowError, ValueError):
        raise ValueError(f"{name} is {value}") from None
    return numerator, denominator


def _of_ratios(
    ratios: list[tuple[int, int]], kind: type[Number], for_formula: bool
) -> Weights:
    common, too_long = 1, 10**MOST_DIGITS
    for denominator in {denominator for _, denominator in ratios}:
        common = math.lcm(common, denominator)
        if common > too_long:
            raise RangeError(
                "the weights have no common denominator that is in range; pass floats"
            )
    places, scale = 0, Fraction(1, common)
    # Decimals get the unit that they have in a file, so that certificates agree.
    if kind is Decimal and not for_formula:
        while 10**places % common:
            places += 1
        common, scale = 10**places, Fraction(1)
    units = [numerator * (common // denominator) for numerator, denominator in ratios]
    largest = max(map(abs, units))
    if largest > too_long * common:
        index = list(map(abs, units)).index(largest)
        raise RangeError(f"weight {index} has too many digits")
    texts = [f"{amount}e-{places}" for amount in units]
    return Weights(_native.Weights(texts, places, for_formula), kind, scale)
