"""Which sets of a laminar family have rows that the smaller ones do not span."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq

from wdviz.lp.factor import Vector
from wdviz.lp.laminar import TightSets
from wdviz.lp.sets import members

Row: TypeAlias = Vector | int  # a vector of zeros and ones may be a bit mask


class Reduction(NamedTuple):
    """What was left of a row after those of an `Echelon` were taken from it."""

    steps: list[tuple[int, Row]]  # those rows, each with its last entry
    pivot: int  # the last entry of the rest, or −1
    rest: Row


class Echelon:
    """Independent vectors, no two of which end in the same entry. Entries below `first` are 0."""

    def __init__(self, first: int = 0) -> None:
        self.rows: dict[int, Row] = {}  # by that entry
        self.first = first

    def add(self, vector: Vector) -> int:
        """Keep the vector. Returns its last entry once reduced, or −1 if it is spanned."""
        _, pivot, rest = self.reduced(vector)
        if pivot >= 0:
            self.rows[pivot] = rest
        return pivot

    def reduced(self, vector: Vector) -> Reduction:
        """The vector is used up."""
        steps: list[tuple[int, Row]] = []
        while vector and (pivot := max(vector)) >= self.first:
            if (row := self.rows.get(pivot)) is None:
                return Reduction(steps, pivot, vector)
            steps.append((pivot, row))
            entries = self.ones(row) if isinstance(row, int) else row
            lead = entries[pivot]
            multiple = vector[pivot] * (lead if lead in (1, -1) else 1 / fmpq(lead))
            for key, value in entries.items():
                if entry := vector.get(key, 0) - multiple * value:
                    vector[key] = entry
                else:
                    del vector[key]
        return Reduction(steps, -1, 0)

    def ones(self, mask: int) -> Vector:
        return dict.fromkeys(members(mask >> self.first << self.first), 1)

    def would_repeat(self, known: Reduction) -> bool:
        """Whether to reduce the same vector here would give the same."""
        return known.pivot not in self.rows and all(
            map(self.rows.items().__contains__, known.steps)
        )


class Independence:
    """For one family after another, while edges leave the support in a given order.

    Edges are numbered in that order, so a row lasts as long as its pivot. What is known of a set
    is kept until a set inside it comes or goes.
    """

    def __init__(self, finder: TightSets, leaving: Sequence[int]) -> None:
        self.tree, self.leaving = finder.tree, leaving
        self._touching = [0] * finder.size
        for bit, position in enumerate(leaving):
            for end in finder.ends(position):
                self._touching[end] |= 1 << bit
        self._family: set[int] = set()
        # Of each set: its lowest vertex, the set with the edges that leave it, its row, its pivot.
        self._known: dict[int, tuple[int, tuple[int, int], int, int]] = {}
        self._reductions: dict[int, Reduction] = {}  # by the row

    def of(self, sets: Sequence[int], gone: int = 0) -> dict[int, int]:
        """Of laminar sets, smaller ones first, those whose rows the earlier ones do not span.

        So many edges are `gone`. Each set comes with an edge, and counts while that is there.
        """
        stale, family = 0, set(sets)
        for mask in family ^ self._family:
            stale |= mask & -mask
        self._family, known, kept, echelon = family, self._known, {}, Echelon(gone)
        rows = echelon.rows
        largest: dict[int, tuple[int, int]] = {}  # so far, by its lowest vertex
        for mask in filter(None, sets):
            if mask & stale:
                known[mask] = self._row(mask, largest)
            lowest, largest[lowest], row, pivot = known[mask]
            if pivot in rows:
                reduction = self._reductions.get(row)
                if not (reduction and echelon.would_repeat(reduction)):
                    reduction = self._reductions[row] = echelon.reduced(echelon.ones(row))
                _, pivot, rest = reduction
            else:
                rest = row
            if pivot >= gone:
                rows[pivot], kept[mask] = rest, self.leaving[pivot]
        return kept

    def _row(
        self, mask: int, largest: dict[int, tuple[int, int]]
    ) -> tuple[int, tuple[int, int], int, int]:
        """The row less what the sets inside it span: its edges that join or leave its parts."""
        rest, crossing, touched, spanned = mask, 0, 0, True
        while rest:
            lowest = (rest & -rest).bit_length() - 1
            if lowest in largest:
                part, edges = largest[lowest]
            else:
                part, edges, spanned = 1 << lowest, self._touching[lowest], False
            rest, crossing, touched = rest ^ part, crossing ^ edges, touched | edges
        row = touched ^ crossing if self.tree or spanned else crossing
        return (mask & -mask).bit_length() - 1, (mask, crossing), row, row.bit_length() - 1


def independent(finder: TightSets, sets: Sequence[int], support: Iterable[int]) -> list[int]:
    """`Independence.of` a single family."""
    return list(Independence(finder, list(support)).of(sets))
