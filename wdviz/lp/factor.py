"""Sparse Gaussian elimination in exact arithmetic.

A basis has a few entries a row and is almost triangular, so this beats a dense solve by far.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from flint import fmpq

from wdviz.lp.arithmetic import Exact

Vector: TypeAlias = dict[int, Exact]


class Factors:
    """LU factors of a largest non-singular part of a matrix. The rows are consumed."""

    def __init__(self, rows: dict[int, Vector]) -> None:
        # Each step: pivot row, pivot column, 1/pivot, the rest of the row, the multiples taken.
        self.steps: list[tuple[int, int, Exact, Vector, Vector]] = []
        holders: dict[int, set[int]] = defaultdict(set)
        for index, row in rows.items():
            for column in row:
                holders[column].add(index)
        lonely = [column for column, holding in holders.items() if len(holding) == 1]
        # Rows by length: those of one or two entries, which are most, and a heap of the others.
        singles, pairs, longer = list[int](), list[int](), list[tuple[int, int]]()
        for index, row in rows.items():
            if len(row) > 2:
                longer.append((len(row), index))
            elif row:
                (singles if len(row) == 1 else pairs).append(index)
        heapify(longer)
        while holders:
            if lonely:
                column = lonely.pop()
                if len(holders.get(column, ())) != 1:
                    continue
                (index,) = holders[column]
                row = rows.pop(index)
            elif singles:
                if len(rows.get(index := singles.pop(), ())) != 1:
                    continue
                (column,) = row = rows.pop(index)
            elif pairs or longer:
                length, index = (2, pairs.pop()) if pairs else heappop(longer)
                if length != len(rows.get(index, ())):
                    continue
                row, fewest = rows.pop(index), len(rows) + 2
                for key in row:
                    if len(holders[key]) < fewest:
                        column, fewest = key, len(holders[key])
            else:
                break
            pivot = row.pop(column)
            inverse = pivot if pivot == 1 or pivot == -1 else 1 / fmpq(pivot)
            multiples: Vector = {}
            for other in holders.pop(column):
                if other == index:
                    continue
                target = rows[other]
                multiples[other] = multiple = target.pop(column) * inverse
                for key, value in row.items():
                    if key not in target:
                        target[key] = -multiple * value
                        holders[key].add(other)
                    elif entry := target[key] - multiple * value:
                        target[key] = entry
                    else:
                        del target[key]
                        holders[key].remove(other)
                if len(target) > 2:
                    heappush(longer, (len(target), other))
                elif target:
                    (singles if len(target) == 1 else pairs).append(other)
            for key in row:
                holders[key].remove(index)
                if len(holders[key]) == 1:
                    lonely.append(key)
            self.steps.append((index, column, inverse, row, multiples))

    def solve(self, rhs: Mapping[int, Exact]) -> Vector:
        """The non-zero entries of x with A x = rhs."""
        rest = dict(rhs)
        for index, _, _, _, multiples in self.steps:
            if multiples and (value := rest.get(index)):
                for other, multiple in multiples.items():
                    rest[other] = rest.get(other, 0) - multiple * value
        x: Vector = {}
        for index, column, inverse, row, _ in reversed(self.steps):
            total = rest.get(index, 0)
            for key, entry in row.items():
                if key in x:
                    total -= entry * x[key]
            if total:
                x[column] = total * inverse
        return x

    def spread(self, marks: list[int]) -> dict[int, int]:
        """For each column, the union of the bit masks of the rows that `solve` reads for it."""
        for index, _, _, _, multiples in self.steps:
            for other in multiples:
                marks[other] |= marks[index]
        found: dict[int, int] = {}
        for index, column, _, row, _ in reversed(self.steps):
            mark = marks[index]
            for key in row:
                mark |= found[key]
            found[column] = mark
        return found

    def solve_transposed(self, rhs: Mapping[int, Exact]) -> Vector:
        """The non-zero entries of y with yᵀA = rhs."""
        rest = dict(rhs)
        y: Vector = {}
        for index, column, inverse, row, _ in self.steps:
            if total := rest.get(column):
                y[index] = value = total * inverse
                for key, entry in row.items():
                    rest[key] = rest.get(key, 0) - entry * value
        for index, _, _, _, multiples in reversed(self.steps):
            for other, multiple in multiples.items():
                if other in y:
                    y[index] = y.get(index, 0) - multiple * y[other]
        return {index: value for index, value in y.items() if value}
