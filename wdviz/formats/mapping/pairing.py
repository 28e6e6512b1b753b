"""Opposite arcs with the same numbers, which are one edge listed from both of its ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from wdviz.model.numbers import ONE

# A length that is summed in floats from either end differs by less than this share.
_NOISE = Fraction(1, 10**12)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def second_directions(
    arcs: Mapping[int, tuple[str, str]],
    numbers: Mapping[str, Sequence[Fraction | None]],
    marks: Sequence[Hashable],
) -> set[int]:
    """The positions of the arcs that mirror an earlier one. Each has its own partner.

    Partners agree in their numbers and their `marks`.
    """
    listed = set(arcs.values())
    places = [i for i, (u, v) in arcs.items() if (v, u) in listed]
    cost, wu, wv = ([or_one(numbers[role][i]) for i in places] for role in ("cost", "wu", "wv"))
    weights, mu = _classes(wu + wv), _classes([numbers["mu"][i] for i in places])
    rows = zip(places, _classes(cost), weights, weights[len(places) :], mu, strict=False)
    awaited: Counter[tuple[object, ...]] = Counter()
    seconds = set()
    for place, price, at_u, at_v, shared in rows:
        u, v = arcs[place]
        if awaited[arc := (u, v, price, at_u, at_v, shared, marks[place])]:
            awaited[arc] -= 1
            seconds.add(place)
        else:
            awaited[v, u, price, at_v, at_u, shared, marks[place]] += 1
    return seconds


def or_one(number: Fraction | None) -> Fraction:
    return ONE if number is None else number


def _classes(numbers: Sequence[Fraction | None]) -> list[int]:
    """Equal for numbers that differ only by noise, which whole numbers never do."""
    distinct = {id(n): n for n in numbers if n is not None}  # A fraction is slow to hash.
    classes, first, count = {id(None): 0}, None, 0
    for name, number in sorted(distinct.items(), key=lambda item: (float(item[1]), item[1])):
        if first is None or number - first > min(_NOISE * abs(number), Fraction(1, 1000)):
            first, count = number, count + 1
        classes[name] = count
    return [classes[id(number)] for number in numbers]


def coarse_classes(values: NDArray[np.float64]) -> NDArray[np.uint32]:
    """Numbers that `_classes` takes for equal are so here, and some more may be. 1 is class 0."""
    levels = np.unique(values := np.append(values, 1.0))
    starts = levels[1:][np.diff(levels) > 2 * float(_NOISE) * np.abs(levels[1:])]
    classes: NDArray[np.intp] = np.searchsorted(starts, values, "right")
    classes -= classes[-1]
    return classes[:-1].astype(np.uint32)


def most_pairs(
    tails: NDArray[np.int32], heads: NDArray[np.int32], classes: Mapping[str, NDArray[np.uint32]]
) -> int:
    """A quick bound on the size of `second_directions`, for numbered ends and no loops.

    Its `classes` of numbers are coarser, and its keys may collide. Both can only add pairs.
    """
    forth = tails < heads
    columns = [classes[role] for role in ("cost", "mu") if role in classes]
    if classes.keys() & {"wu", "wv"}:
        wu, wv = classes.get("wu", np.uint32()), classes.get("wv", np.uint32())
        columns += [np.where(forth, wu, wv), np.where(forth, wv, wu)]
    keys = (np.minimum(tails, heads) << 16 | np.maximum(tails, heads)).astype(np.uint64)
    for values in columns:
        keys *= _MIXER
        keys += values
    # Sorted, the arcs of one key stand together: first those back, and then those forth.
    keys <<= 1
    keys |= forth
    keys.sort()
    ends = np.flatnonzero(np.append(keys[1:] != keys[:-1], True)).astype(np.int32)
    runs, keys = np.diff(ends, prepend=np.int32(-1)), keys[ends]
    keys >>= 1
    return int((np.minimum(runs[1:], runs[:-1]) * (keys[1:] == keys[:-1])).sum())
