"""A linear program held twice: exactly, and in floats inside one warm HiGHS model."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import highspy
import numpy as np
from flint import fmpq

from wdviz.lp.arithmetic import ExactArray, Flags, Floats, Indices, dense, replaced, to_floats
from wdviz.lp.factor import Vector
from wdviz.lp.revision import Revision
from wdviz.lp.simplex import Basis, Data, Solution, solve_exactly

REFINEMENTS = 10
MAGNIFIED = 1e5  # the most that a magnified price may be, against the worst error
SIMPLEX: dict[str, int | str] = {
    "solver": "simplex",
    "presolve": "off",
    "simplex_scale_strategy": 0,  # rows and costs arrive scaled
    "simplex_dual_edge_weight_strategy": 1,  # Devex: steepest edge restarts after each new row
    "rebuild_refactor_solution_error_tolerance": 0,  # no trial solve: the exact one follows
}
_EVERYWHERE: dict[str, int] = {"output_flag": False}


def use_one_thread() -> None:
    """For a server, whose threads come and go: on Windows HiGHS's own may then hang as they end.

    It is not the default, since HiGHS refuses a number of threads other than that of its first
    run, and a notebook may have made one.
    """
    _EVERYWHERE["threads"] = 1


def quiet_highs(options: Mapping[str, float | str]) -> Any:
    """A new HiGHS instance. It is untyped because highspy's stubs lack methods that we need."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {**_EVERYWHERE, **options}.items():
        highs.setOptionValue(name, value)
    return highs


class Entries(NamedTuple):
    """Non-zero coefficients, each with its row and its column."""

    rows: Indices
    columns: Indices
    values: ExactArray

    @staticmethod
    def joined(blocks: list[Entries]) -> Entries:
        return Entries(*map(np.concatenate, zip(*blocks, strict=True)))


class Estimate(NamedTuple):
    """HiGHS's optimum. It only guides the search."""

    x: Floats
    y: Floats  # of the scaled rows and costs


class HighsModel:
    """HiGHS sees each row divided by its `scale`, and the costs divided by `cost_scale`."""

    def __init__(self, cost_scale: int) -> None:
        self.data = Data()
        self.cost_scale = cost_scale
        self.scale: ExactArray = np.zeros(0, object)
        self._floats: Floats = np.zeros(0)  # the entries as HiGHS has them
        self._float_costs: Floats = np.zeros(0)
        self.refined = False  # whether HiGHS now has other costs, so that its duals mean little
        self.highs = quiet_highs(SIMPLEX)
        self.last_estimate: Estimate | None = None
        self._slack: Floats | None = None
        self._vertex: Solution | None = None
        self._revision = Revision(self.data)

    def add_rows(
        self, entries: Entries, rhs: ExactArray, scale: ExactArray | int = 1, *, equal: bool = False
    ) -> None:
        """The entries count their rows from the first new one."""
        data, first, count = self.data, len(self.data.rhs), len(rhs)
        data.rhs = np.concatenate([data.rhs, rhs])
        data.equal = np.concatenate([data.equal, np.full(count, equal)])
        self.scale = np.concatenate([self.scale, np.full(count, scale, object)])
        lower = to_floats(rhs, scale)
        common = scale if isinstance(scale, int) else None
        floats = self._store(entries._replace(rows=entries.rows + first), common)
        packed = _packed(entries.rows, entries.columns, floats, count)
        self.highs.addRows(count, lower, lower if equal else np.full(count, np.inf), *packed)

    def add_columns(
        self, entries: Entries, cost: ExactArray, upper: float, nudge: Floats | float = 0
    ) -> None:
        """The entries count their columns from the first new one. Only HiGHS sees the `nudge`."""
        data, first, count = self.data, len(self.data.cost), len(cost)
        data.cost = np.concatenate([data.cost, cost])
        data.upper = np.concatenate([data.upper, np.full(count, upper)])
        floats = self._store(entries._replace(columns=entries.columns + first))
        packed = _packed(entries.columns, entries.rows, floats, count)
        costs = to_floats(cost, self.cost_scale) + nudge
        self._float_costs = np.concatenate([self._float_costs, costs])
        self.highs.addCols(count, costs, np.zeros(count), data.upper[first:], *packed)

    def _store(self, entries: Entries, scale: int | None = None) -> Floats:
        data = self.data
        old, floats = Entries(data.rows, data.columns, data.values), np.zeros(0)
        if len(entries.rows):
            data.rows, data.columns, data.values = Entries.joined([old, entries])
            floats = to_floats(entries.values, self.scale[entries.rows] if scale is None else scale)
            self._floats = np.concatenate([self._floats, floats])
        self._revision.grow(len(old.rows))
        return floats

    def set_rhs(self, rhs: ExactArray) -> None:
        changed = replaced(self.data.rhs, rhs)
        changed = changed[rhs[changed] != self.data.rhs[changed]]
        self._revision.x.shift(changed, self.data.rhs[changed] - rhs[changed])
        self.data.rhs = rhs
        floats = to_floats(rhs[changed], self.scale[changed])
        for row, value in zip(changed.tolist(), floats.tolist(), strict=True):
            self.highs.changeRowBounds(row, value, value if self.data.equal[row] else np.inf)

    def close_columns(self, closed: Flags) -> None:
        """Hold these columns at 0."""
        columns = np.flatnonzero(closed & (self.data.upper > 0)).astype(np.int32)
        self.data.upper[columns] = zeros = np.zeros(len(columns))
        self.highs.changeColsBounds(len(columns), columns, zeros, zeros)

    def delete(self, rows: Flags, columns: Flags) -> None:
        """The model stays warm if none of the rows is binding and none of the columns is basic."""
        data = self.data
        self._revision.shrink(rows, columns)
        kept = ~(rows[data.rows] | columns[data.columns])
        data.rows = (np.cumsum(~rows) - 1)[data.rows[kept]]
        data.columns = (np.cumsum(~columns) - 1)[data.columns[kept]]
        data.values, self._floats = data.values[kept], self._floats[kept]
        self._float_costs = self._float_costs[~columns]
        data.rhs, data.equal, self.scale = data.rhs[~rows], data.equal[~rows], self.scale[~rows]
        data.cost, data.upper = data.cost[~columns], data.upper[~columns]
        for gone, remove in ((rows, self.highs.deleteRows), (columns, self.highs.deleteCols)):
            if gone.any():
                remove(int(gone.sum()), np.flatnonzero(gone).astype(np.int32))

    def estimate(self) -> Estimate | None:
        """Run HiGHS. None if it finds no optimum, for whatever reason."""
        self.highs.run()
        self.last_estimate = self._slack = self._vertex = None
        if self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solution = self.highs.getSolution()
            self.last_estimate = Estimate(*map(_floats, (solution.col_value, solution.row_dual)))
        return self.last_estimate

    def slack(self) -> Floats:
        """Of the scaled rows, at the last estimate."""
        if self._slack is None:
            activity = _floats(self.highs.getSolution().row_value)
            self._slack = activity - to_floats(self.data.rhs, self.scale)
        return self._slack

    def priced_costs(self, y: Floats) -> Floats:
        """The scaled costs less what the row prices y pay towards them."""
        return self._float_costs - self._paid(y)

    def _paid(self, y: Floats) -> Floats:
        data = self.data
        return np.bincount(data.columns, self._floats * y[data.rows], len(data.cost)).astype(float)

    def basis(self) -> Basis:
        """Where the last run ended, or the slack basis if it failed."""
        height, width = len(self.data.rhs), len(self.data.cost)
        basis = Basis(np.zeros(width, bool), np.zeros(width, bool), np.zeros(height, bool))
        verdicts = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
        if self.highs.getModelStatus() not in verdicts or not self.highs.getNumNz():
            return basis
        status, variables = self.highs.getBasicVariables()
        values = (
            self.last_estimate.x
            if self.last_estimate
            else _floats(self.highs.getSolution().col_value)
        )
        if status == highspy.HighsStatus.kOk and len(values) == width:
            basis.basic[variables[variables >= 0]] = True
            basis.binding[:] = True
            basis.binding[-1 - variables[variables < 0]] = False
            basis.raised = (values > 0.5) & ~basis.basic & (self.data.upper == 1)
        return basis

    def vertex(self) -> Solution | None:
        """The exact point of the last run, if that is quick to find. `certify` adds the duals."""
        if self.last_estimate:
            self._vertex = self._revision.vertex(self.basis(), self.last_estimate.x)
        return self._vertex

    def certify(self, report: Callable[[], None], *, adopt: bool = True) -> Solution:
        """The exact verdict, reached from the last run. With `adopt`, HiGHS goes on from there."""
        vertex, estimate = self._vertex or self.vertex(), self.last_estimate
        self._vertex = None
        if estimate and vertex and (found := self._revision.proved(vertex, estimate.y)):
            return found
        basis = self.basis()
        attempts = iter(range(REFINEMENTS if adopt else 0, 0, -1))

        def refine(y: Vector) -> bool:
            return bool(next(attempts, 0)) and self._refine(basis, y)

        solution = solve_exactly(self.data, basis, report, self._suspect(basis), refine)
        if adopt and solution.pivots:
            self._adopt(solution.basis)
        if estimate and solution.x is not None:
            self._revision.restart(solution.x, solution.y, *estimate)
        return solution

    def _refine(self, basis: Basis, y: Vector) -> bool:
        """Magnify the reduced costs until HiGHS can see what is wrong with the basis.

        The cost of x is its reduced cost plus the prices of its slacks. Cutting off the large
        ones among these leaves a small objective with, as a rule, the same optimum.
        """
        data = self.data
        paid, denominator = data.transposed_times(y)
        reduced = (data.cost * denominator - paid) * fmpq(1, denominator)
        prices = dense(y, len(data.rhs)) * self.scale
        wrong = np.where(basis.raised, reduced, -reduced)[data.upper > 0]
        worst = fmpq(max(wrong.max(initial=0), -prices[~data.equal].min(initial=0)))
        on_columns, on_rows = (
            np.clip(to_floats(part, worst), -MAGNIFIED, MAGNIFIED) for part in (reduced, prices)
        )
        costs = on_columns + self._paid(on_rows * ~data.equal)
        self.highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self.refined = True
        self._adopt(basis)
        if self.estimate() is None:
            return False
        better = self.basis()
        basis.basic, basis.raised, basis.binding = better.basic, better.raised, better.binding
        return True

    def _suspect(self, basis: Basis) -> int | None:
        """The basic variable that HiGHS could not bring within its bounds."""
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
            return None
        if not basis.basic.any():
            return None
        _, found, ray = self.highs.getDualRay()
        if not found:
            return None
        on_columns = self._paid(ray) * basis.basic
        return int(np.abs(np.concatenate([on_columns, ray * ~basis.binding])).argmax())

    def _adopt(self, basis: Basis) -> None:
        kind = highspy.HighsBasisStatus
        start = highspy.HighsBasis()
        start.col_status = [
            kind.kBasic if basic else kind.kUpper if raised else kind.kLower
            for basic, raised in zip(basis.basic, basis.raised, strict=True)
        ]
        start.row_status = [kind.kLower if binding else kind.kBasic for binding in basis.binding]
        self.highs.setBasis(start)


def _floats(values: list[float]) -> Floats:
    return np.fromiter(values, np.float64, len(values))


def _packed(
    major: Indices, minor: Indices, values: Floats, count: int
) -> tuple[int, np.typing.NDArray[np.int32], np.typing.NDArray[np.int32], Floats]:
    order = np.argsort(major, kind="stable")
    starts = np.searchsorted(major[order], np.arange(count))
    return len(order), starts.astype(np.int32), minor[order].astype(np.int32), values[order]
