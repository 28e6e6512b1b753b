"""Numbers as files spell them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from wdviz.formats.options import ReadError
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_DIGITS, MAX_EXPONENT
from wdviz.model.numbers import exact

_LONGEST_PLAIN = 24
_LARGEST_COORDINATE = 1e100

_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,/'’\s]*(?:[eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_MARK = {
    mark: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{group}'’ ]\d{{3}})+|\d*)(?:[{sign}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, sign, group in (("point", ".", ","), ("comma", ",", "."))
}


class StoredNumber(str):
    """A cell that a workbook stores as a number, so that its point is surely a decimal point."""


class Numerals:
    """Rewrites one table's numbers, such as 1,5 or 1.234,5, with a plain decimal point.

    Only 1,234 and 1.234 can be read two ways. The table's other numbers decide, or the user does.
    """

    def __init__(self, cells: Iterable[str], points: str, decimal: str | None) -> None:
        self._points = points
        typed = {cell for cell in cells if not isinstance(cell, StoredNumber)}
        marks = [_marks(_folded(cell)) for cell in typed if "," in cell or "." in cell]
        evident = {found[0] for found in marks if len(found) == 1}
        self._mark = decimal or (evident.pop() if len(evident) == 1 else None)
        self._mixed = len(evident) > 1
        self.examples: dict[str, str] = {}

    def plain(self, cell: str, place: str) -> str:
        text = _folded(cell)
        marks = [] if isinstance(cell, StoredNumber) or text.isdigit() else _marks(text)
        if not marks:
            return text
        mark = marks[0]
        if _EITHER_WAY.fullmatch(text):
            mark = self._settle(text, place)
        group, sign = (",", ".") if mark == "point" else (".", ",")
        result = re.sub(f"[{group}'’ ]", "", text).replace(sign, ".")
        if result != text:
            self.examples.setdefault(mark, f"{quoted(cell)} was read as {result[:40]}")
        return result

    def _settle(self, text: str, place: str) -> str:
        if "." in text and self._points == "always":
            return "point"
        if self._mark:
            return self._mark
        if "." in text and self._points == "usually" and not self._mixed:
            self.examples.setdefault("point", f"{quoted(text)} was read as {float(text)}")
            return "point"
        small, large = text.replace(",", "."), re.sub("[.,]", "", text)
        own, other = ("point", "comma") if "." in text else ("comma", "point")
        small = small.rstrip("0").rstrip(".")
        raise ReadError(
            f"{place} is {quoted(text)}, which could mean {small} or {large}. "
            "Choose the decimal mark.",
            "decimal",
            {f"It means {small}": own, f"It means {large}": other},
        )


def looks_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def _folded(cell: str) -> str:
    """Full-width digits and no-break spaces as plain ones. NFKC would also turn 2² into 22."""
    if cell.isascii():
        return cell
    return re.sub(
        "[\uff01-\uff5e\xa0\u2009\u202f]", lambda c: unicodedata.normalize("NFKC", c[0]), cell
    ).replace("−", "-")


def _marks(text: str) -> list[str]:
    """The decimal marks under which this is a number."""
    return [mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(text)]


def number_text(value: Fraction, prefer_decimal: bool = False) -> str:
    """The shorter of 7/2 and 3.5, or an exponent form if both are long. It reads back exactly."""
    if value.denominator == 1 and abs(value.numerator) < 10**_LONGEST_PLAIN:
        return str(value.numerator)
    context = Context(prec=MAX_DIGITS + MAX_EXPONENT, traps=[Inexact])
    try:
        decimal = context.divide(Decimal(value.numerator), value.denominator).normalize(context)
    except Inexact:
        return str(value)
    plain = f"{decimal:f}"
    if prefer_decimal and len(plain) <= _LONGEST_PLAIN:
        return plain
    shortest = min(str(value), plain, key=len)
    if len(shortest) <= _LONGEST_PLAIN:
        return shortest
    exponent = max(-MAX_EXPONENT, min(MAX_EXPONENT, decimal.adjusted()))
    return min(shortest, f"{decimal.scaleb(-exponent, context):f}e{exponent}", key=len)


def coordinate(value: object, place: str) -> float:
    """A position needs no exactness, and may be as tiny as a layout program leaves it."""
    if type(value) is int and abs(value) <= _LARGEST_COORDINATE:
        return float(value)
    try:
        number = float(str(value))
    except ValueError:
        number = float(exact(value, place))
    if not abs(number) <= _LARGEST_COORDINATE:
        raise InputError(f"{place} is {quoted(value)}. Use an ordinary number.")
    return number
