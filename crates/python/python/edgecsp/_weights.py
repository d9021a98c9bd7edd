"""Python's numbers as the solver's weights, which are whole multiples of one unit."""

import math
import numbers
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._arguments import is_array, is_from, is_ordered, wrong_type
from ._errors import RangeError

Number = int | float | Decimal | Fraction

#: The absolute values of the weights may add up to 2 ** TOTAL_BITS units.
TOTAL_BITS = 118
#: A formula's weights are 64-bit integers.
FORMULA_BITS = 62
#: The most digits that a denominator or a decimal exponent may stand for.
MOST_DIGITS = 1100
#: Text and pictures round the weights that are no decimals to this many digits.
SHOWN_DIGITS = 15


@dataclass(frozen=True)
class Weights:
    """The solver's weights, each of which stands for `scale` times as much."""

    native: _native.Weights
    #: The type of a total.
    kind: type[Number] = int
    scale: Fraction = Fraction(1)
    #: If any float was rounded: how many were, and all as they were given.
    rounded: int = 0
    floats: Sequence[float] = ()

    def total(self, text: str) -> Number:
        """The caller's number for a total that the solver wrote."""
        exact = Fraction(text) * self.scale
        if self.kind is int:
            return int(exact)
        if self.kind is Decimal:
            digits = Context(prec=2 * MOST_DIGITS)
            return digits.divide(exact.numerator, exact.denominator)
        return exact if self.kind is Fraction else _as_float(exact)

    def unrounded_total(self, indices: Iterable[int]) -> float:
        """The sum of these floats as they were given."""
        return _as_float(sum(Fraction(self.floats[index]) for index in indices))

    def error_bound(self) -> Number:
        """The most by which rounding can have changed any total."""
        if not self.rounded:
            return 0
        return math.nextafter(float(self.rounded * self.scale / 2), math.inf)

    def numbers(self) -> list[Number]:
        """Every weight."""
        if self.rounded:
            return list(self.floats)
        places = self.native.places()
        return [self.total(f"{units}e-{places}") for units in self.native.units()]

    def shown(self) -> _native.Weights:
        """Decimals that are near enough to the weights for text and pictures."""
        unit = self.scale / 10 ** self.native.places()
        weights = [units * unit for units in self.native.units()]
        largest = max(map(abs, weights), default=0) or Fraction(1)
        digits = len(str(largest.numerator)) - len(str(largest.denominator)) + 1
        places = max(0, SHOWN_DIGITS - digits)
        return _native.Weights([round(w * 10**places) for w in weights], places)


def ones(count: int) -> Weights:
    """`count` weights of 1."""
    return Weights(_native.Weights.of_integers(array("q", [1]).tobytes() * count))


def of_file(native: _native.Weights | None) -> Weights | None:
    """The weights that were read from a file, if any were."""
    return native and Weights(native, Decimal if native.places() else int)


def convert(values: Any, count: int, noun: str, for_formula: bool = False) -> Weights:
    """The weights of `count` things, from a sequence or an array of numbers."""
    if is_from(values, "pandas", "Series"):
        values = values.to_numpy()
    if not is_ordered(values):
        raise wrong_type("weights", "a sequence or a mapping of numbers", values)
    if is_array(values):
        if values.ndim != 1:
            raise ValueError(f"weights must have one dimension, not {values.ndim}")
    else:
        values = list(values)
    if len(values) != count:
        raise ValueError(f"there are {len(values)} weights for {count} {noun}")
    bits = FORMULA_BITS if for_formula else TOTAL_BITS - count.bit_length()
    if is_array(values):
        packed = _of_array(values, bits)
        if packed:
            return packed
        values = values.tolist()
    return _of_list(values, bits, in_decimals=not for_formula)


def _of_array(values: Any, bits: int) -> Weights | None:
    """The weights in a NumPy array, unless 64 bits might not hold them."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if kind in "mM":
        raise TypeError(f"weights must be numbers, not {values.dtype}")
    if is_from(values, "numpy.ma", "MaskedArray"):
        return None
    if kind in "bi" or (kind == "u" and size < 8):
        integers = values.astype("int64", copy=False).tobytes()
        return Weights(_native.Weights.of_integers(integers))
    if kind == "f" and size <= 8:
        return _of_floats(values.astype("float64", copy=False).tobytes(), bits)
    return None


def _of_floats(packed: bytes, bits: int) -> Weights:
    native, exponent, rounded = _native.Weights.of_floats(packed, bits)
    floats = array("d", packed if rounded else b"")
    return Weights(native, float, Fraction(2) ** exponent, rounded, floats)


def _of_list(values: list[Any], bits: int, in_decimals: bool) -> Weights:
    kinds = {_kind(given, values) for given in set(map(type, values))}
    # Each of these two packings fails only for a number that needs the general way.
    with suppress(OverflowError, TypeError):
        if kinds <= {int}:
            return Weights(_native.Weights.of_integers(array("q", values).tobytes()))
    with suppress(OverflowError):
        if float in kinds and kinds <= {int, float}:
            floats = array("d", values)
            given = (int(w) if isinstance(w, numbers.Integral) else w for w in values)
            pairs = zip(floats, given, strict=True)
            if int not in kinds or all(a == b or math.isnan(a) for a, b in pairs):
                return _of_floats(floats.tobytes(), bits)
    kind = next(kind for kind in (float, Fraction, Decimal, int) if kind in kinds)
    return _of_ratios(
        [_ratio(*entry) for entry in enumerate(values)], kind, in_decimals
    )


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


def _ratio(index: int, value: Any) -> tuple[int, int]:
    if isinstance(value, numbers.Rational):
        return int(value.numerator), int(value.denominator)
    if not hasattr(value, "as_integer_ratio"):
        return int(value), 1
    is_decimal = isinstance(value, Decimal) and value.is_finite()
    if is_decimal and value and abs(value.adjusted()) > MOST_DIGITS:
        raise RangeError(f"weight {index} is {value}, which has too many digits")
    try:
        numerator, denominator = value.as_integer_ratio()
    except (OverflowError, ValueError):
        raise ValueError(f"weight {index} is {value}") from None
    return numerator, denominator


def _of_ratios(
    ratios: list[tuple[int, int]], kind: type[Number], in_decimals: bool
) -> Weights:
    common, too_long = 1, 10**MOST_DIGITS
    for denominator in {denominator for _, denominator in ratios}:
        common = math.lcm(common, denominator)
        if common > too_long:
            raise RangeError("the weights have no common denominator that is in range")
    places, scale = 0, Fraction(1, common)
    # Decimals get the unit that they have in a file, so that certificates agree.
    if kind is Decimal and in_decimals:
        while 10**places % common:
            places += 1
        common, scale = 10**places, Fraction(1)
    units = [numerator * (common // denominator) for numerator, denominator in ratios]
    if sum(map(abs, units)) > 2**TOTAL_BITS:
        raise RangeError(
            f"the weights add up to more than 2**{TOTAL_BITS} times their common unit; "
            "scale them down, or pass floats, which are rounded"
        )
    return Weights(_native.Weights(units, places), kind, scale)


def _as_float(exact: Fraction | int) -> float:
    try:
        return float(exact)
    except OverflowError:
        raise RangeError("the total weight is too large for a float") from None
