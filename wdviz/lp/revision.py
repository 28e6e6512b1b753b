"""The exact optimum at a new basis, by revising the one before.

From one LP to the next few values change. HiGHS's floats tell which, only those are solved for, and
the whole is then checked exactly. If a check fails, the caller falls back on the exact simplex.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wdviz.lp.arithmetic import ExactArray, Flags, Floats, Indices, exact_array, padded, signs
from wdviz.lp.factor import Factors, Vector
from wdviz.lp.sets import masks_of
from wdviz.lp.simplex import Basis, Data, Solution

SAME = 1e-9  # floats this close are taken for one number, until the exact check says otherwise


class Revision:
    """The last x and y of an LP. It is told of each change to the matrix."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.x, self.y = _Values(data, of_rows=False), _Values(data, of_rows=True)
        # For each known column strictly between its bounds, rows whose equations determine it,
        # as a bit mask. A row keeps its bit while other rows come and go.
        self._known: Flags = np.zeros(0, np.bool_)
        self._reasons: ExactArray = np.zeros(0, object)
        self._bits: Indices = np.zeros(0, np.int64)
        self._bits_used = 0
        self.ready = False  # whether x and y are within their bounds

    def grow(self, first_entry: int) -> None:
        """After rows or columns were added."""
        data = self.data
        self.x.grow(first_entry)
        self.y.grow(first_entry)
        self._known, self._reasons = (
            padded(p, len(data.cost)) for p in (self._known, self._reasons)
        )
        bits = self._bits_used + np.arange(len(data.rhs) - len(self._bits))
        self._bits = np.concatenate([self._bits, bits])
        self._bits_used += len(bits)

    def shrink(self, rows: Flags, columns: Flags) -> None:
        """Before these rows and columns are deleted."""
        self.x.shrink(columns, rows)
        self.y.shrink(rows, columns)
        self._known, self._reasons = self._known[~columns], self._reasons[~columns]
        self._bits = self._bits[~rows]

    def restart(self, x: ExactArray, y: ExactArray, float_x: Floats, float_y: Floats) -> None:
        """Go on from an optimum that was found in another way."""
        self.x.restart(x, float_x)
        self.y.restart(y, float_y)
        self.ready = True

    def vertex(self, basis: Basis, floats: Floats) -> Solution | None:
        """The vertex of the basis, as yet without duals."""
        self.ready = self.ready and self._revise_vertex(basis, floats)
        if not self.ready:
            return None
        return Solution(self.x.exact.copy(), exact_array([]), self.x.signs() == 0, basis, 0)

    def proved(self, vertex: Solution, floats: Floats) -> Solution | None:
        """The vertex just found, with duals that prove it optimal, if the basis has such."""
        self.ready = self._revise_duals(vertex.basis, floats)
        return replace(vertex, y=self.y.exact.copy()) if self.ready else None

    def _revise_vertex(self, basis: Basis, floats: Floats) -> bool:
        data, x = self.data, self.x
        at_one = (data.upper == 1) & (basis.raised | basis.basic & (floats > 1 - SAME))
        inner = basis.basic & (data.upper > 0) & (floats > SAME) & ~at_one
        unknown = x.hold(inner, at_one, floats) | self._undetermined(inner, basis.binding)
        if not self._determine(unknown, x.solve(unknown, basis.binding)):
            return False
        slack = x.signs()
        return not (
            (slack < 0).any()
            or slack[basis.binding | data.equal].any()
            or (signs(x.exact[unknown]) < 0).any()
            or (signs(x.exact[unknown & (data.upper == 1)] - 1) > 0).any()
        )

    def _revise_duals(self, basis: Basis, floats: Floats) -> bool:
        data, y = self.data, self.y
        unknown = y.hold(basis.binding, np.zeros(len(floats), np.bool_), floats)
        y.solve(unknown, basis.basic)
        gain = y.signs()  # of raising a column
        return not (
            gain[basis.basic].any()
            or (gain[basis.raised] < 0).any()
            or (gain[~basis.raised & (data.upper > 0)] > 0).any()
            or (signs(y.exact[unknown & ~data.equal]) < 0).any()
        )

    def _undetermined(self, inner: Flags, binding: Flags) -> Flags:
        """The inner columns whose reasons no longer hold: a row is gone, or has a new unknown."""
        data = self.data
        self._known &= inner
        new = inner & ~self._known
        intact = binding.copy()
        intact[data.rows[new[data.columns]]] = False
        spoilt = np.ones((1, self._bits_used), np.bool_)
        spoilt[0, self._bits[intact]] = False
        known = self._known.nonzero()[0]
        self._known[known[(self._reasons[known] & masks_of(spoilt)[0]).nonzero()[0]]] = False
        return inner & ~self._known

    def _determine(self, unknown: Flags, factors: Factors) -> bool:
        """Note the rows behind each column just solved for. False if one of them is free."""
        data = self.data
        if len(factors.steps) < np.count_nonzero(unknown):
            self._known[:] = False
            return False
        self._known &= ~unknown
        used = np.zeros(len(data.rhs), np.bool_)
        used[[step[0] for step in factors.steps]] = True
        behind = np.zeros(len(used), object)
        behind[used] = 1 << self._bits[used].astype(object)
        known = (used[data.rows] & self._known[data.columns]).nonzero()[0]
        np.bitwise_or.at(behind, data.rows[known], self._reasons[data.columns[known]])
        reasons = factors.spread(behind.tolist())
        self._reasons[list(reasons)] = exact_array(list(reasons.values()))
        self._known |= unknown
        return True


class _Values:
    """x with the excess A x − rhs of each row, or y with the excess yᵀA − cost of each column."""

    def __init__(self, data: Data, *, of_rows: bool) -> None:
        self.data, self.of_rows = data, of_rows
        self.exact: ExactArray = np.zeros(0, object)
        self._floats: Floats = np.zeros(0)  # what HiGHS had for them
        self._held: Floats = np.zeros(0)  # 0 or 1 for a value known to be that, else NaN
        self._excess: ExactArray | None = None  # worked out when first needed
        self._signs: Floats = np.zeros(0)  # of the excess; NaN where it has changed

    def _ends(self) -> tuple[Indices, Indices]:
        """For each entry of the matrix, the value that it multiplies and the sum that it is in."""
        data = self.data
        return (data.rows, data.columns) if self.of_rows else (data.columns, data.rows)

    @property
    def _wanted(self) -> ExactArray:
        return self.data.cost if self.of_rows else self.data.rhs

    @property
    def excess(self) -> ExactArray:
        if self._excess is None:
            self._excess, self._signs = -self._wanted, np.full(len(self._wanted), np.nan)
            self._count(self.exact, self.exact.astype(bool))
        return self._excess

    def signs(self) -> Floats:
        excess, stale = self.excess, np.isnan(self._signs)
        self._signs[stale] = signs(excess[stale])
        return self._signs

    def shift(self, sums: Indices, amounts: ExactArray) -> None:
        if self._excess is not None:
            np.add.at(self._excess, sums, amounts)
            self._signs[sums] = np.nan

    def _count(self, amounts: ExactArray, where: Flags, first_entry: int = 0) -> None:
        """Add to the excess what these amounts of the values give."""
        if self._excess is not None:
            source, target = self._ends()
            used = first_entry + where[source[first_entry:]].nonzero()[0]
            self.shift(target[used], self.data.values[used] * amounts[source[used]])

    def grow(self, first_entry: int) -> None:
        size = len(self.data.rhs if self.of_rows else self.data.cost)
        self.exact, self._floats, self._held = (
            padded(part, size) for part in (self.exact, self._floats, self._held)
        )
        if self._excess is not None and len(new := -self._wanted[len(self._excess) :]):
            self._excess = np.concatenate([self._excess, new])
            self._signs = np.concatenate([self._signs, np.full(len(new), np.nan)])
            # New entries lie in new rows or columns, so only new sums get any that counts.
            self._count(self.exact, self._held != 0, first_entry)

    def shrink(self, values: Flags, sums: Flags) -> None:
        self._put(values, np.zeros(len(values), np.bool_))
        self.exact, self._floats, self._held = (
            part[~values] for part in (self.exact, self._floats, self._held)
        )
        if self._excess is not None:
            self._excess, self._signs = self._excess[~sums], self._signs[~sums]

    def restart(self, exact: ExactArray, floats: Floats) -> None:
        self.exact, self._floats, self._excess = exact.copy(), floats, None
        self._held = np.where(self.exact.astype(bool), np.nan, 0)

    def _put(self, where: Flags, at_one: Flags) -> None:
        if (wrong := where & (self._held != at_one)).any():
            change, wanted = np.zeros(len(wrong), object), at_one[wrong].astype(np.int64)
            change[wrong] = wanted.astype(object) - self.exact[wrong]
            self.exact[wrong] = self._held[wrong] = wanted
            self._count(change, wrong)

    def hold(self, free: Flags, at_one: Flags, floats: Floats) -> Flags:
        """Put all values but the free ones at 0 or 1. Returns the free ones that seem to move."""
        self._put(~free, at_one)
        before, self._floats = self._floats, floats
        return free & (np.abs(floats - before) > SAME)

    def solve(self, unknown: Flags, equations: Flags) -> Factors:
        """Change the unknown values so that, if it can be done, these sums have no excess."""
        source, target = self._ends()
        inside = (unknown[source] & equations[target]).nonzero()[0]
        rows: dict[int, Vector] = defaultdict(dict)
        entries = (part[inside].tolist() for part in (target, source, self.data.values))
        for row, column, value in zip(*entries, strict=True):
            rows[row][column] = value
        factors = Factors(dict(rows))
        used = [step[0] for step in factors.steps]
        if found := factors.solve(dict(zip(used, -self.excess[used], strict=True))):
            change = np.zeros(len(unknown), object)
            change[list(found)] = exact_array(list(found.values()))
            moved = change.astype(bool)
            self.exact[moved] += change[moved]
            self._held[moved] = np.nan
            self._count(change, moved)
        return factors
