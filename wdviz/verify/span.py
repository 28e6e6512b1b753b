"""Exact linear algebra on sparse rows of whole numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction


class Span:
    """The span of the rows added so far, in echelon form."""

    def __init__(self) -> None:
        self._rows: dict[int, dict[int, int]] = {}

    @property
    def rank(self) -> int:
        return len(self._rows)

    def add(self, row: Mapping[int, int]) -> bool:
        """Add the row, and say whether it was independent of the others."""
        rest = self.reduce(row)
        if rest:
            self._rows[max(rest)] = rest
        return bool(rest)

    def reduce(self, row: Mapping[int, int]) -> dict[int, int]:
        """A multiple of the row, less members, until no member ends in its last column."""
        rest = {column: entry for column, entry in row.items() if entry}
        while rest and (member := self._rows.get(column := max(rest))):
            factor, scale = rest[column], member[column]
            if factor % scale:
                common = math.gcd(*rest.values())
                factor //= common
                rest = {c: entry // common * scale for c, entry in rest.items()}
            else:
                factor //= scale
            for c, entry in member.items():
                if value := rest.get(c, 0) - factor * entry:
                    rest[c] = value
                else:
                    del rest[c]
        return rest


def in_whole_numbers(row: Mapping[int, Fraction]) -> dict[int, int]:
    """A positive multiple of the row without denominators."""
    unit = math.lcm(*(entry.denominator for entry in row.values()))
    return {c: entry.numerator * (unit // entry.denominator) for c, entry in row.items()}
