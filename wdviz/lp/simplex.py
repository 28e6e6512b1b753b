"""The simplex method in exact arithmetic, started from the basis that HiGHS ends on.

That basis is nearly always right, and then this is one factorisation and a check.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import count

import numpy as np
from flint import fmpq

from wdviz.lp.arithmetic import (
    Exact,
    ExactArray,
    Flags,
    Floats,
    Indices,
    dense,
    over_common_denominator,
)
from wdviz.lp.factor import Factors, Vector
from wdviz.model.errors import SolverError

STALLS_BEFORE_BLAND = 30
PATIENCE = 3  # pivots between refinements


@dataclass
class Data:
    """Minimise cost·x with A x ≥ rhs (or = rhs) and 0 ≤ x ≤ upper, which is 0, 1 or infinite."""

    rows: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    columns: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    values: ExactArray = field(default_factory=lambda: np.zeros(0, object))
    rhs: ExactArray = field(default_factory=lambda: np.zeros(0, object))
    equal: Flags = field(default_factory=lambda: np.zeros(0, np.bool_))
    cost: ExactArray = field(default_factory=lambda: np.zeros(0, object))
    upper: Floats = field(default_factory=lambda: np.zeros(0))

    def times(self, x: Mapping[int, Exact]) -> tuple[ExactArray, int]:
        """A x, as numerators and their denominator."""
        return self._product(x, self.columns, len(self.cost), self.rows, len(self.rhs))

    def transposed_times(self, y: Mapping[int, Exact]) -> tuple[ExactArray, int]:
        return self._product(y, self.rows, len(self.rhs), self.columns, len(self.cost))

    def _product(
        self, vector: Mapping[int, Exact], source: Indices, width: int, target: Indices, size: int
    ) -> tuple[ExactArray, int]:
        numerators, denominator = over_common_denominator(list(vector.values()))
        whole = dense(dict(zip(vector, numerators, strict=True)), width)
        used = np.flatnonzero(whole.astype(bool)[source])
        result = np.zeros(size, object)
        np.add.at(result, target[used], self.values[used] * whole[source[used]])
        return result, denominator


@dataclass
class Basis:
    """The basic columns solve the binding rows; each other column is at 0 or, if raised, at 1."""

    basic: Flags
    raised: Flags
    binding: Flags


@dataclass(frozen=True)
class Solution:
    """An optimal vertex and its duals, or no x and the multipliers that prove there is none."""

    x: ExactArray | None
    y: ExactArray
    tight: Flags
    basis: Basis
    pivots: int


def solve_exactly(
    data: Data,
    basis: Basis,
    report: Callable[[], None],
    suspect: int | None = None,
    refine: Callable[[Vector], bool] | None = None,
) -> Solution:
    """Pivot from any basis, even a singular one, to a proved verdict.

    Variables are numbered columns first, then the slacks of the rows. `suspect` is a basic
    variable whose row of the tableau may prove infeasibility by itself. When pivots drag on,
    `refine` gets the duals of the current vertex, and says whether it has put a better basis in.
    """
    stalls = 0
    for pivots in count():
        corner = _Corner(data, basis)
        errors = corner.errors()
        if suspect in errors and not pivots:
            y, gains = corner.prices({suspect: errors[suspect]})
            if not gains:
                return corner.verdict(y, pivots, feasible=False)
        y, gains = corner.prices(errors)
        if not gains:
            return corner.verdict(y, pivots, feasible=not errors)
        report()
        if refine and not errors and pivots % PATIENCE == PATIENCE - 1 and refine(y):
            continue
        entering = min(gains) if stalls > STALLS_BEFORE_BLAND else max(gains, key=gains.__getitem__)
        stalls = 0 if corner.pivot(entering, errors) else stalls + 1
    raise AssertionError("unreachable")


class _Corner:
    """The basic solution of a basis."""

    def __init__(self, data: Data, basis: Basis) -> None:
        self.data, self.basis, self.width = data, basis, len(data.cost)
        inside = np.flatnonzero(basis.binding[data.rows] & basis.basic[data.columns])
        rows: dict[int, Vector] = {row: {} for row in np.flatnonzero(basis.binding).tolist()}
        entries = (part[inside].tolist() for part in (data.rows, data.columns, data.values))
        for row, column, value in zip(*entries, strict=True):
            rows[row][column] = value
        self.factors = Factors(rows)
        # What a singular basis leaves without a pivot drops out of it.
        basis.binding[:] = basis.basic[:] = False
        basis.binding[[step[0] for step in self.factors.steps]] = True
        basis.basic[[step[1] for step in self.factors.steps]] = True

        raised: Vector = dict.fromkeys(np.flatnonzero(basis.raised).tolist(), 1)
        self.x = raised | self._make_up(data.rhs - data.times(raised)[0])
        activity, self.denominator = data.times(self.x)
        self.slack = activity - data.rhs * self.denominator

    def _make_up(self, missing: ExactArray) -> Vector:
        return self.factors.solve(nonzero(missing, self.basis.binding))

    def verdict(self, y: Vector, pivots: int, *, feasible: bool) -> Solution:
        x = dense(self.x, self.width) if feasible else None
        return Solution(x, dense(y, len(self.slack)), self.slack == 0, self.basis, pivots)

    def errors(self) -> dict[int, int]:
        """The variables out of bounds: −1 for those too low, +1 for those too high."""
        data, upper = self.data, self.data.upper.tolist()
        errors = {
            column: -1 if value < 0 else 1
            for column, value in self.x.items()
            if value < 0 or not upper[column] or (upper[column] == 1 and value > 1)
        }
        for row in np.flatnonzero((self.slack < 0) | (data.equal & (self.slack != 0))).tolist():
            errors[self.width + row] = -1 if self.slack[row] < 0 else 1
        return errors

    def prices(self, errors: Mapping[int, int]) -> tuple[Vector, Vector]:
        """Duals for the sum of the errors, or else for the cost; and what each move would gain."""
        data, basis = self.data, self.basis
        y: Vector = {key - self.width: -sign for key, sign in errors.items() if key >= self.width}
        cost = wanted = data.cost
        if errors:
            cost = np.zeros(self.width, object)
            for key, sign in errors.items():
                if key < self.width:
                    cost[key] = sign
            wanted = cost - data.transposed_times(y)[0]
        y |= self.factors.solve_transposed(nonzero(wanted, basis.basic))
        paid, denominator = data.transposed_times(y)
        gain = paid - cost * denominator
        gain[basis.raised] *= -1
        gains = nonzero(gain, (gain > 0) & (data.upper > 0))
        for row, price in y.items():
            if price < 0 and not data.equal[row]:
                gains[self.width + row] = -price * denominator
        return y, gains

    def pivot(self, entering: int, errors: Mapping[int, int]) -> bool:
        """Move one variable off its bound until another meets one. Returns whether x moved."""
        data, basis, width = self.data, self.basis, self.width
        if entering < width:
            direction: Vector = {entering: -1 if basis.raised[entering] else 1}
            direction |= self._make_up(-data.times(direction)[0])
        else:
            direction = self.factors.solve({entering - width: 1})
        change, denominator = data.times(direction)
        moving = [(j, self.x.get(j, 0), rate, data.upper[j]) for j, rate in direction.items()]
        for row, rate in nonzero(change, ~basis.binding).items():
            slack = fmpq(self.slack[row]) / self.denominator
            upper = 0 if data.equal[row] else np.inf
            moving.append((width + row, slack, fmpq(rate) / denominator, upper))
        stops = []
        for key, value, rate, upper in moving:
            error = errors.get(key, 0)
            stop = upper if error > 0 or (not error and rate > 0) else 0
            if error * rate <= 0 and stop != np.inf:
                stops.append((fmpq(int(stop) - value) / rate, key, bool(stop)))
        if not stops:
            raise SolverError("The LP is unbounded: an edge of negative cost has no upper limit.")
        step, leaving, at_one = min(stops)
        if entering < width:
            basis.basic[entering], basis.raised[entering] = True, False
        else:
            basis.binding[entering - width] = False
        if leaving < width:
            basis.basic[leaving], basis.raised[leaving] = False, at_one
        else:
            basis.binding[leaving - width] = True
        return bool(step)


def nonzero(values: ExactArray, where: Flags | bool = True) -> Vector:
    kept = np.flatnonzero(where & values.astype(bool))
    return dict(zip(kept.tolist(), values[kept].tolist(), strict=True))
