"""An exact solution in the instance's own terms. Only the numbers that changed are converted."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from wdviz.lp.arithmetic import (
    Exact,
    ExactArray,
    Flags,
    exact_array,
    fraction,
    padded,
    rational,
    replaced,
)
from wdviz.lp.formulation import NO_EDGE, Formulation, Row
from wdviz.lp.results import Optimum
from wdviz.lp.simplex import Solution
from wdviz.model.numbers import ZERO
from wdviz.model.trace import Multipliers, Split


class Readout:
    """Reads the solutions of one run. Values that stay the same stay one object."""

    def __init__(self) -> None:
        self._read: ExactArray | None = None  # the last solution's x
        self._slots = np.zeros(0, np.int64)  # of its columns: twice the edge, and 1 for a y(e,v)
        self._values: ExactArray = np.zeros(0, object)  # by slot
        self._cost: Exact = 0
        self._x: dict[int, Fraction] = {}
        self._y: dict[int, Split] = {}
        self._duals: _Duals | None = None

    def point(
        self, model: Formulation, solution: Solution
    ) -> tuple[dict[int, Fraction], dict[int, Split]]:
        assert solution.x is not None
        if solution.x is self._read:
            return self._x, self._y
        columns, values = model.edges != NO_EDGE, padded(self._values, 2 * len(model.cost))
        slots = (2 * model.edges + model.at_v)[columns]
        both = np.concatenate([self._slots, slots])
        before = values[both]
        values[self._slots], values[slots] = 0, solution.x[columns]
        moved = replaced(before, values[both])
        self._read, self._slots, self._values = solution.x, slots, values
        totals, splits, grown = dict(self._x), dict(self._y), False
        edges = set[int]()
        for slot, old in dict(zip(both[moved].tolist(), before[moved], strict=True)).items():
            if rise := values[slot] - old:
                self._cost += model.cost[slot >> 1] * rise
                edges.add(slot >> 1)
        for edge in edges:
            for_u, for_v = values[2 * edge], values[2 * edge + 1]
            if for_u or for_v:
                grown = grown or edge not in totals
                totals[edge] = fraction(for_u + for_v)
                if model.graph.shared[edge]:
                    splits[edge] = fraction(for_u), fraction(for_v)
            else:
                del totals[edge]
                splits.pop(edge, None)
        if grown:
            totals, splits = dict(sorted(totals.items())), dict(sorted(splits.items()))
        self._x, self._y = totals, splits
        return totals, splits

    def optimum(self, model: Formulation, solution: Solution) -> Optimum:
        assert solution.x is not None
        instance, (x, y) = model.graph.instance, self.point(model, solution)
        value = solution.x[0] * model.program.data.cost[0] if model.min_factor else self._cost
        if self._duals is None or self._duals.model is not model:
            self._duals = _Duals(model, model.unit)
        duals = self._duals.of(solution.y)
        loads = model.kinds == Row.LOAD.value
        tight = self._duals.names(loads & solution.tight)
        if model.counted:
            counted = self._duals.names((model.kinds == Row.COUNT.value) & solution.tight)
            tight = instance.in_order({*tight, *(name for name, _ in counted)})
        return Optimum(
            x=x,
            y=y,
            value=fraction(value) * model.unit,
            duals=duals,
            tight=tuple(tight),
            binding=frozenset(self._duals.names(loads & solution.basis.binding)),
        )

    @staticmethod
    def certificate(model: Formulation, y: ExactArray) -> Multipliers:
        """A row that no x can violate only weakens the proof, so it is left out."""
        y = y.copy()
        y[[row for row in model.rows_of(Row.LOAD) if y[row] and model.is_stand_in(row)]] = 0
        return _Duals(model, Fraction(1)).of(y)


class _Duals:
    """The prices of one LP's rows, which it keeps by their serial numbers."""

    def __init__(self, model: Formulation, unit: Fraction) -> None:
        self.model = model
        # Of any other row, and of a load's.
        self._units = exact_array([rational(unit), rational(unit / model.graph.weight_unit)])
        self._y, self._plain, self._told, self._names = (np.zeros(0, object) for _ in range(4))
        self._priced: Flags = np.zeros(0, np.bool_)

    def names(self, rows: Flags) -> list[Any]:
        """Of the rows of bounds, and of those that have had a price."""
        return list(self._names[self.model.serials[rows]].tolist())

    def of(self, y: ExactArray) -> Multipliers:
        model, serials = self.model, self.model.serials
        if len(self._y) < model.rows_made:
            self._grow()
        moved, rises = replaced(self._y[serials], y), np.zeros(len(y), object)
        rises[moved] = y[moved] - self._y[serials[moved]]
        self._y[serials[moved]] = y[moved]
        rises = model.plain_prices(rises)
        rows = rises.nonzero()[0]
        changed, kinds = serials[rows], model.kinds[rows]
        self._plain[changed] = prices = self._plain[changed] + rises[rows]
        unnamed = (kinds == Row.SET.value) & ~self._priced[changed]
        names = map(model.graph.names, model.keys[rows[unnamed]].tolist())
        self._names[changed[unnamed]] = np.fromiter(names, object)
        self._priced[changed] = prices.astype(bool)
        prices = prices * self._units[(kinds == Row.LOAD.value).astype(np.int64)]
        self._told[changed] = np.fromiter(map(fraction, prices.tolist()), object)
        priced = self._priced[serials]

        def by_name(kind: Row) -> dict[Any, Fraction]:
            found = serials[priced & (model.kinds == kind.value)]
            return dict(zip(self._names[found].tolist(), self._told[found].tolist(), strict=True))

        bounds = by_name(Row.LOAD)
        for (name, sign), price in by_name(Row.COUNT).items():
            if net := bounds.pop(name, 0) - sign * price:
                bounds[name] = net
        return Multipliers(
            sets=by_name(Row.SET), bounds=bounds, total=by_name(Row.TOTAL).get(0, ZERO)
        )

    def _grow(self) -> None:
        model, first = self.model, len(self._y)
        self._y, self._plain, self._told, self._names, self._priced = (
            padded(each, model.rows_made)
            for each in (self._y, self._plain, self._told, self._names, self._priced)
        )
        names: dict[Row, Sequence[Hashable]] = {
            Row.LOAD: model.graph.instance.ids,
            Row.COUNT: model.counted,
        }
        for kind, known in names.items():
            rows = (model.kinds == kind.value) & (model.serials >= first)
            for serial, key in zip(model.serials[rows].tolist(), model.keys[rows], strict=True):
                self._names[serial] = known[key]
