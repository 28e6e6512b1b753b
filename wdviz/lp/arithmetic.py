"""Exact numbers inside the solver: ints and FLINT's rationals, much faster than Fraction."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import repeat
from operator import is_, itemgetter
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from wdviz.model.numbers import ONE, as_fraction

Exact: TypeAlias = int | fmpq
ExactArray: TypeAlias = NDArray[Any]  # of Exact objects, or of int64 where the values are small
Indices: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

LARGEST_FLOAT = 10**9  # HiGHS fails on numbers far beyond this; the exact solve sees the true ones


def rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: Exact) -> Fraction:
    above, below = int(value.numerator), int(value.denominator)
    return as_fraction(above) if below == 1 else Fraction(above, below)


def multiple_of(unit: Fraction, times: int) -> Fraction:
    """Quicker than to multiply."""
    above, below = unit.as_integer_ratio()
    above *= times
    return Fraction(above, below) if above % below else as_fraction(above // below)


def exact_array(values: Sequence[Exact]) -> ExactArray:
    return np.fromiter(values, dtype=object, count=len(values))


def dense(vector: Mapping[int, Exact], size: int) -> ExactArray:
    values = np.zeros(size, object)
    values[list(vector)] = exact_array(list(vector.values()))
    return values


def padded(values: ExactArray, size: int) -> ExactArray:
    """With zeros up to this size; the array itself if it has it."""
    missing = size - len(values)
    return np.concatenate([values, np.zeros(missing, values.dtype)]) if missing else values


def replaced(before: ExactArray, after: ExactArray) -> Indices:
    """Where the arrays hold different objects. To compare addresses is far quicker than values."""
    old, new = (np.frombuffer(each.tobytes(), np.intp) for each in (before, after))
    return np.not_equal(old, new).nonzero()[0]


def signs(values: ExactArray) -> Indices:
    """FLINT compares whole numbers much faster than rationals."""
    return indices([(1 if v.numerator > 0 else -1) if v else 0 for v in values.tolist()])


def indices(values: Iterable[int]) -> Indices:
    return np.fromiter(values, dtype=np.int64)


def in_common_unit(values: Sequence[Fraction]) -> tuple[ExactArray, Fraction]:
    """Coprime whole numbers and their unit. Scaling the values changes the unit alone."""
    if all(map(is_, values, repeat(ONE))):
        return np.ones(len(values), object), ONE
    ratios = [(1, 1) if value is ONE else value.as_integer_ratio() for value in values]
    denominator = math.lcm(*set(map(itemgetter(1), ratios)))
    whole = [above * (denominator // below) for above, below in ratios]
    if (divisor := math.gcd(*whole) or 1) > 1:
        whole = [each // divisor for each in whole]
    return exact_array(whole), Fraction(divisor, denominator)


def over_common_denominator(values: Sequence[Exact]) -> tuple[list[int], int]:
    denominator = math.lcm(*{int(value.denominator) for value in values})
    return [int((value * denominator).numerator) for value in values], denominator


def to_floats(values: ExactArray, scale: ExactArray | Exact) -> Floats:
    """values / scale, cut off at the size that HiGHS can take."""
    try:
        unscaled = isinstance(scale, int) and scale == 1
        ratios = (values if unscaled else values / scale).astype(np.float64)
    except OverflowError:
        most = np.asarray(scale, dtype=object) * LARGEST_FLOAT
        ratios = (np.maximum(np.minimum(values, most), -most) / scale).astype(np.float64)
    return np.minimum(np.maximum(ratios, -LARGEST_FLOAT), LARGEST_FLOAT)


def typical(values: ExactArray) -> int:
    """A middling size among whole numbers, so that one outlier does not set the scale."""
    present = values[values.astype(bool)]
    sample = sorted(map(abs, present[:: len(present) // 200 + 1]))
    return int(sample[len(sample) // 2]) if sample else 1
