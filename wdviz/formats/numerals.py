"""Numbers as files spell them."""

from __future__ import annotations

from decimal import Context, Decimal, Inexact
from fractions import Fraction

from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_DIGITS, MAX_EXPONENT
from wdviz.model.numbers import exact

_LONGEST_PLAIN = 24
_LARGEST_COORDINATE = 1e100


def number_text(value: Fraction) -> str:
    """The shorter of 7/2 and 3.5, or an exponent form if both are long. It reads back exactly."""
    if value.denominator == 1 and abs(value.numerator) < 10**_LONGEST_PLAIN:
        return str(value.numerator)
    context = Context(prec=MAX_DIGITS + MAX_EXPONENT, traps=[Inexact])
    try:
        decimal = context.divide(Decimal(value.numerator), value.denominator).normalize(context)
    except Inexact:
        return str(value)
    shortest = min(str(value), f"{decimal:f}", key=len)
    if len(shortest) <= _LONGEST_PLAIN:
        return shortest
    exponent = max(-MAX_EXPONENT, min(MAX_EXPONENT, decimal.adjusted()))
    return min(shortest, f"{decimal.scaleb(-exponent, context):f}e{exponent}", key=len)


def coordinate(value: object, place: str) -> float:
    """A position needs no exactness, and may be as tiny as a layout program leaves it."""
    try:
        number = float(str(value))
    except ValueError:
        number = float(exact(value, place))
    if not abs(number) <= _LARGEST_COORDINATE:
        raise InputError(f"{place} is {quoted(value)}. Use an ordinary number.")
    return number
