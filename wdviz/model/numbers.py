"""Exact numbers, read from what people type."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from numbers import Rational, Real

from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_DIGITS, MAX_EXPONENT

_SMALL = 4096  # most numbers in a file are whole and below this, and they repeat
_small_fraction = cache(Fraction)

ZERO = _small_fraction(0)
HALF = Fraction(1, 2)
ONE = _small_fraction(1)

_NUMBER = re.compile(
    r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.ASCII
)


def allow_long_numbers() -> None:
    """Python prints no integer over 4,300 digits, and an extreme point can have longer ones."""
    sys.set_int_max_str_digits(200_000)


def exact(value: object, place: str) -> Fraction:
    """Read 3, 0.1, "7/2" or "1e-9" as a fraction; a float means its shortest decimal form.

    `place` opens the error message, as in "The cost of edge 4".
    """
    if type(value) is int and abs(value) < _SMALL:
        return _small_fraction(value)
    if type(value) is str and len(value) < 10 and value.isascii() and value.isdigit():
        return as_fraction(int(value))
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise _not_a_number(value, place)
    if isinstance(value, Rational):
        if abs(int(value.numerator)) >= 10 ** (MAX_DIGITS + MAX_EXPONENT):
            raise InputError(f"{place} has too many digits. Round it or scale it down.")
        return Fraction(int(value.numerator), int(value.denominator))
    text = "/".join(part.strip() for part in str(value).replace("−", "-").split("/"))
    if sum(map(str.isdigit, text)) > MAX_DIGITS:
        raise InputError(f"{place} is {quoted(value)}, over {MAX_DIGITS} digits long. Round it.")
    match = _NUMBER.fullmatch(text)
    if not match:
        raise _not_a_number(value, place)
    if abs(int(match["exponent"] or 0)) > MAX_EXPONENT:
        raise InputError(
            f"{place} is {quoted(value)}. Use an exponent between -{MAX_EXPONENT} "
            f"and {MAX_EXPONENT}."
        )
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{place} is {quoted(value)}, which divides by zero.") from None


def total(values: Iterable[Fraction]) -> Fraction:
    """The sum. Most values are whole, and those add up many times faster as ints."""
    whole, rest = 0, ZERO
    for value in values:
        above, below = value.as_integer_ratio()
        if below == 1:
            whole += above
        else:
            rest += value
    return as_fraction(whole) if rest is ZERO else rest + whole


def as_fraction(whole: int) -> Fraction:
    return _small_fraction(whole) if abs(whole) < _SMALL else Fraction(whole)


def non_negative(value: object, place: str) -> Fraction:
    number = exact(value, place)
    if number.numerator < 0:
        raise InputError(f"{place} is {quoted(value)}. It must be 0 or more.")
    return number


def whole(value: object, place: str) -> int:
    number = non_negative(value, place)
    if number.denominator != 1:
        raise InputError(f"{place} is {quoted(value)}. It must be a whole number.")
    return number.numerator


def _not_a_number(value: object, place: str) -> InputError:
    return InputError(f"{place} is {quoted(value)}, not a number. Write it like 3, 2.5 or 7/2.")
