"""A very long file made short, so that its own reader can say quickly what the long one holds.

A few stand-ins replace the long stretch of like records. They use every word of each slot, and each
slot changes its word in a random rhythm of its own. Where the reader reports a column with a slot's
rhythm, the column shows what each word means, and can be made as long as it is in the file. Records
in a comment, or that are no edges, leave no such trace, and then nothing is concluded.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import ne
from random import Random
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wdviz.formats.text.repeats import Slot, long_stretch
from wdviz.model.errors import InputError

# What tells a file's format, its layout and its columns lies within both of these, and is kept.
KEPT_RECORDS = 3100
KEPT_BYTES = 101_000
_FEWEST_CHANGES = 64


class Place(NamedTuple):
    """Where a column has the stand-ins, and the word of the `slot` that each of them has."""

    start: int
    slot: Slot
    drawn: list[int]


class Omission:
    """The records that were left out. `size` counts their stand-ins."""

    def __init__(self, slots: list[Slot], records: int) -> None:
        changes, random = max(_FEWEST_CHANGES, *(len(slot.words) for slot in slots)), Random(0)
        self.slots, self.records, self.drawn = slots, records, list[list[int]]()
        self.size = 2 + 2 * changes
        for slot in slots:
            # The first comes twice, which shows up a reader that drops repeats.
            steps = [0, 0, *random.sample([0, 1] * changes, 2 * changes)]
            self.drawn.append([total % len(slot.words) for total in accumulate(steps)])

    def place(self, cells: Sequence[Any]) -> Place | None:
        """Of the slot that alone decides these cells."""
        rhythm = _rhythm(cells)
        for slot, drawn in zip(self.slots, self.drawn, strict=True):
            if len(slot.words) > 1 and (start := rhythm.find(_rhythm(drawn))) >= 0:
                meanings = set(zip(drawn, cells[start:], strict=False))
                return Place(start, slot, drawn) if len(meanings) == len(slot.words) else None
        return None

    def is_crowded(self, columns: Iterable[NDArray[Any]]) -> bool:
        places = (self.place(values.tolist()) for values in columns)
        return any(place.slot.crowded for place in places if place)

    def restored(self, values: NDArray[Any], start: int) -> NDArray[Any]:
        """The column as it is in the long file. If it is constant, its stand-ins are at `start`."""
        place = self.place(values.tolist())
        start = place.start if place else start
        shown, middle = values[start : start + self.size], []
        if place:
            meanings = np.empty(len(place.slot.words), values.dtype)
            meanings[place.drawn] = shown
            middle = [meanings.take(codes) for codes in place.slot.codes]
            if place.slot.crowded:
                middle += _as_numbers(place.slot, meanings)
        elif (shown == shown[0]).all():
            middle = [np.full(self.records, shown[0])]
        if sum(map(len, middle)) != self.records:
            raise InputError("The abridged file does not tell.")
        return np.concatenate([values[:start], *middle, values[start + self.size :]])


def _as_numbers(slot: Slot, meanings: NDArray[Any]) -> list[NDArray[np.float64]]:
    """The words without a code, if those with one mean the numbers that they spell."""
    try:
        known, *rest = (words.astype(float) for words in (np.array(slot.words), *slot.uncoded))
    except ValueError:
        return []
    are_same = meanings.dtype == float and np.allclose(known, meanings, rtol=1e-14, atol=0)
    return rest if are_same and all(np.isfinite(numbers).all() for numbers in rest) else []


def _rhythm(cells: Sequence[Any]) -> bytes:
    return bytes(map(ne, cells, cells[1:]))


def abridged(file: IO[bytes], size: int) -> tuple[bytes, Omission] | None:
    if not (stretch := long_stretch(file, size, KEPT_RECORDS, KEPT_BYTES)):
        return None
    omission = Omission(stretch.slots, stretch.records)
    columns = (
        [mark + slot.words[word] for word in drawn]
        for mark, slot, drawn in zip(stretch.marks, stretch.slots, omission.drawn, strict=True)
    )
    stand_ins = map(b"".join, zip(*columns, strict=True))
    return b"".join([stretch.before, *stand_ins, stretch.after]), omission
