"""Plain-text names for edges, sets and sums. Whoever shows them must escape them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from decimal import Decimal
from fractions import Fraction

from wdviz.model.instance import Instance

LONGEST_LIST = 10
LONGEST_BITS = 4_000


def edge_name(instance: Instance, position: int) -> str:
    edge = instance.edges[position]
    return f"{edge.u}–{edge.v}"


def listed(items: Sequence[str]) -> str:
    if len(items) <= LONGEST_LIST:
        return ", ".join(items)
    shown = LONGEST_LIST - 2
    return f"{', '.join(items[:shown])} and {len(items) - shown} more"


def in_order(instance: Instance, side: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(side, key=instance.index.__getitem__))


def set_name(instance: Instance, side: Set[str]) -> str:
    return f"{{{listed(in_order(instance, side))}}}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def number(value: Fraction | int) -> str:
    """Exact, unless it is too long for Python to print or for anyone to read."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > LONGEST_BITS:
        return f"≈ {Decimal(value.numerator) / value.denominator:.12g}".replace("-", "−")
    return str(value).replace("-", "−")


def weighted_sum(terms: Iterable[tuple[Fraction | int, str]]) -> str:
    """Such as "2·a − b", leaving out the terms with the factor 0."""
    text = ""
    for factor, name in terms:
        if factor:
            sign = (" − " if factor < 0 else " + ") if text else ("−" if factor < 0 else "")
            text += sign + (name if abs(factor) == 1 else f"{abs(factor)}·{name}")
    return text or "0"
