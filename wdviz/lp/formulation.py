"""The rows and columns that stand for a residual instance, kept in step with it.

An edge with fixed weights is one column. A shared edge is two, y(e,u) and y(e,v), with a row that
holds their sum to 1. A forced edge has a row x ≥ 1. A lower bound, or a group's bound,
is a row that counts edges. Every row is written with ≥.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from flint import fmpq

from wdviz.lp.arithmetic import (
    Exact,
    ExactArray,
    Flags,
    Indices,
    exact_array,
    fraction,
    indices,
    typical,
)
from wdviz.lp.graph import Graph
from wdviz.lp.highs_model import Entries, HighsModel
from wdviz.lp.points import changed_keys
from wdviz.lp.separation import Coefficients, separation_for
from wdviz.lp.sets import is_large, membership
from wdviz.lp.simplex import Basis, Solution
from wdviz.model.residual import Residual

NO_EDGE = -1
NUDGE = 1e-3
DEAD_SHARE = 0.04  # of the rows and columns, which may stay when they no longer matter


class Row(IntEnum):
    SET = 0
    LOAD = 1
    TOTAL = 2
    CAP = 3
    FORCED = 4
    COUNT = 5


class Formulation:
    """With `min_factor` the bounds are λ·b, and λ is minimised in place of the cost."""

    plain_total = True  # whether a tree's row x(E) = |V| − 1 is written so

    def __init__(self, graph: Graph, residual: Residual, *, min_factor: bool = False) -> None:
        self.graph, self.residual, self.min_factor = graph, residual, min_factor
        self.separation = separation_for(graph.instance, residual.polytope, residual.held)
        self.live = live = indices(residual.live)
        self.cost = np.zeros(len(graph.cost), object) if min_factor else graph.cost
        # Without costs, so many points are optimal that cutting them off takes very long.
        self.nudge = np.zeros(len(self.cost))
        if min_factor:
            self.nudge += np.random.default_rng(0).random(len(self.cost)) * NUDGE
        self.program = HighsModel(typical(self.cost[live]))
        self.kinds = indices([])  # of each row
        self.keys: ExactArray = np.zeros(0, object)  # each row's set, vertex or edge
        self.serials = indices([])  # each row's number among all that the LP has ever had
        self.rows_made = 0
        self.edges = indices([])  # of each column
        self.at_v = np.zeros(0, np.bool_)  # whether the column is a y(e,v)
        self.unit = graph.cost_unit  # what 1 in the objective stands for
        self._unbounded = np.zeros(graph.size, np.bool_)  # the vertices whose bounds were dropped
        self.heaviest = np.ones(graph.size, object)
        np.maximum.at(self.heaviest, graph.u[live], graph.wu[live])
        np.maximum.at(self.heaviest, graph.v[live], graph.wv[live])

        index = graph.instance.index
        bounded = sorted(index[name] for name in residual.bounds if name in index)
        bounds = exact_array([self._bound(vertex) for vertex in bounded])
        nothing = Entries(indices([]), indices([]), exact_array([]))
        rhs = np.zeros(len(bounded), object) if min_factor else -bounds
        self.program.add_rows(nothing, rhs, self.heaviest[bounded])
        self._name_rows(Row.LOAD, bounded)
        # A counting row's key is its place here: whose bound it is, and the sign of its entries.
        self.counted = [(name, -1) for name in residual.bounds if name not in index]
        self.counted += [(name, 1) for name in residual.lower]
        if self.counted:
            self.program.add_rows(nothing, exact_array([*map(self._count_rhs, self.counted)]))
            self._name_rows(Row.COUNT, range(len(self.counted)))
        if residual.polytope.spanning and self.plain_total:
            size = max(graph.size - 1, 0) - len(residual.fixed)
            self.program.add_rows(nothing, exact_array([size]), equal=True)
            self._name_rows(Row.TOTAL, [0])
        if min_factor:
            self._add_factor(bounds, self.heaviest[bounded])

    def _bound(self, vertex: int) -> Exact:
        """A bound that is gone or out of reach becomes one that is just out of reach.

        A row without any bound could stay in the basis's equations and hide that x is no vertex.
        """
        bound = self.residual.bounds.get(self.graph.instance.ids[vertex])
        beyond: int = self.heaviest[vertex] * (len(self.residual.live) + 1)
        if bound is None:
            return beyond
        above, below = self.graph.weight_unit.as_integer_ratio()
        above, below = bound.numerator * below, bound.denominator * above
        value = fmpq(above, below) if above % below else above // below
        if value > beyond and not (self.min_factor or self.residual.copies):
            return beyond
        return value

    def _count_rhs(self, row: tuple[str, int]) -> int:
        name, sign = row
        limit = (self.residual.lower if sign > 0 else self.residual.bounds).get(name)
        return -len(self.graph.u) - 1 if limit is None else sign * int(limit)

    @property
    def is_plain(self) -> bool:
        """Whether it is one of the paper's LPs. Only they have pricing, and x* carried over."""
        return not (self.counted or self.residual.polytope.directed)

    def is_stand_in(self, row: int) -> bool:
        """Whether this load row has a bound out of reach in place of its vertex's own."""
        bound = self.residual.bounds.get(self.graph.instance.ids[self.keys[row]])
        held = -fraction(self.program.data.rhs[row]) * self.graph.weight_unit
        return not self.min_factor and held != bound

    def _add_factor(self, bounds: ExactArray, scale: ExactArray) -> None:
        rows = np.flatnonzero(bounds.astype(bool))
        ratios = sorted(fmpq(scale[row]) / bounds[row] for row in rows)
        unit = ratios[len(ratios) // 2] if ratios else fmpq(1)
        cost = max(len(rows), 1)  # so that each bound's price is about 1
        self.unit = fraction(unit) / cost
        values = exact_array([bounds[row] * unit for row in rows])
        self.program.add_columns(Entries(rows, 0 * rows, values), exact_array([cost]), np.inf)
        self.edges, self.at_v = indices([NO_EDGE]), np.zeros(1, np.bool_)

    def _name_rows(self, kind: Row, keys: Sequence[int]) -> None:
        self.kinds = np.concatenate([self.kinds, np.full(len(keys), kind.value)])
        self.keys = np.concatenate([self.keys, exact_array(keys)])
        self.serials = np.concatenate([self.serials, self.rows_made + np.arange(len(keys))])
        self.rows_made += len(keys)

    def rows_of(self, kind: Row) -> Indices:
        return np.equal(self.kinds, int(kind)).nonzero()[0]

    def incidence(self, sets: Sequence[int], edges: Indices) -> Coefficients:
        """Of the edges, in the row of each set."""
        return self.incidence_of(membership(sets, self.graph.size), edges)

    def incidence_of(self, inside: Flags, edges: Indices) -> Coefficients:
        """The same, given the sets' `membership`."""
        has_u, has_v = (inside.take(end[edges], axis=1) for end in (self.graph.u, self.graph.v))
        return self.separation.in_row(has_u, has_v)

    def in_set_rows(self, edges: Indices) -> Coefficients:
        """Their `incidence` in the rows of the sets that the LP has."""
        return self.incidence(self.keys[self.rows_of(Row.SET)].tolist(), edges)

    def plain_prices(self, y: ExactArray) -> ExactArray:
        """The prices y of the LP's rows, as prices of the rows that they stand for."""
        return y

    def tight_sets(self, solution: Solution) -> list[int]:
        return list(self.keys[(self.kinds == Row.SET.value) & solution.tight].tolist())

    def _set_entries(self, table: Coefficients, edges: Indices) -> Entries:
        table[:, edges == NO_EDGE] = False
        found = np.flatnonzero(table)
        rows = found // max(len(edges), 1)
        columns = found - rows * len(edges)
        return Entries(rows, columns, table.take(found).astype(np.int64) * self.separation.sign)

    def add_sets(self, sets: Sequence[int]) -> None:
        rhs = indices(map(self.separation.rhs, sets))
        if self.residual.fixed:
            rhs -= self.incidence(sets, indices(self.residual.fixed)).sum(axis=1)
        # With no edge at all, the column of λ has no ends to look up.
        edges = self.edges if len(self.graph.u) else self.edges[:0]
        entries = self._set_entries(self.incidence(sets, edges), edges)
        self.program.add_rows(entries, (self.separation.sign * rhs).astype(object))
        self._name_rows(Row.SET, sets)

    def add_edges(self, new: Indices) -> None:
        graph, first = self.graph, len(self.edges)
        twins = np.flatnonzero(graph.shared[new])
        edges = np.concatenate([new, new[twins]])
        columns = np.arange(len(edges))
        at_v = columns >= len(new)

        set_rows = self.rows_of(Row.SET)
        block = self._set_entries(self.in_set_rows(edges), edges)
        blocks = [block._replace(rows=set_rows[block.rows])]
        load_rows = self.rows_of(Row.LOAD)
        row_at = np.full(graph.size, -1)
        row_at[self.keys[load_rows].tolist()] = load_rows
        ends = (graph.u, graph.wu, ~at_v), (graph.v, graph.wv, at_v | ~graph.shared[edges])
        for end, weight, carries in ends:
            rows = row_at[end[edges]]
            used = carries & (rows >= 0) & weight[edges].astype(bool)
            blocks.append(Entries(rows[used], columns[used], -weight[edges[used]]))
        blocks += [self._count_entries(row, edges) for row in self.rows_of(Row.COUNT).tolist()]
        for row in self.rows_of(Row.TOTAL) if self.plain_total else ():
            blocks.append(Entries(np.full(len(edges), row), columns, np.ones(len(edges), object)))
        upper = np.inf if self.residual.copies else 1.0
        self.program.add_columns(Entries.joined(blocks), self.cost[edges], upper, self.nudge[edges])
        self.edges = np.concatenate([self.edges, edges])
        self.at_v = np.concatenate([self.at_v, at_v])

        if len(twins) and not self.residual.copies:
            pairs = first + np.concatenate([twins, columns[at_v]])
            minus_one = np.full(len(pairs), -1, object)
            caps = Entries(np.tile(np.arange(len(twins)), 2), pairs, minus_one)
            self.program.add_rows(caps, minus_one[: len(twins)])
            self._name_rows(Row.CAP, new[twins].tolist())
        if len(forced := indices(sorted(set(graph.instance.forced).intersection(new.tolist())))):
            held = np.flatnonzero(np.isin(edges, forced))
            rows, ones = np.searchsorted(forced, edges[held]), np.ones(len(held), object)
            self.program.add_rows(Entries(rows, first + held, ones), ones[: len(forced)])
            self._name_rows(Row.FORCED, forced.tolist())

    def _count_entries(self, row: int, edges: Indices) -> Entries:
        graph, (name, sign) = self.graph, self.counted[self.keys[row]]
        if (vertex := graph.instance.index.get(name)) is None:
            counted = np.isin(edges, graph.instance.group[name].edges)
        else:
            counted = (graph.u[edges] == vertex) | (graph.v[edges] == vertex)
        columns = np.flatnonzero(counted)
        return Entries(np.full(len(columns), row), columns, np.full(len(columns), sign, object))

    def delete(self, rows: Flags, columns: Flags | None = None) -> None:
        columns = np.zeros(len(self.edges), np.bool_) if columns is None else columns
        if not (rows.any() or columns.any()):
            return
        self.program.delete(rows, columns)
        self.kinds, self.keys, self.serials = (
            each[~rows] for each in (self.kinds, self.keys, self.serials)
        )
        self.edges, self.at_v = self.edges[~columns], self.at_v[~columns]

    def move_to(self, residual: Residual, basis: Basis) -> Flags:
        """Follow the run to a later residual, keeping the basis. Returns which edges are live."""
        before, self.residual = self.residual, residual
        live = np.zeros(len(self.graph.u), np.bool_)
        live[indices(residual.live)] = True
        rhs = self._rhs_less(residual.fixed[len(before.fixed) :])
        idle = np.zeros(len(rhs), np.bool_)
        if residual.polytope.covering:
            set_rows = self.rows_of(Row.SET)
            idle[set_rows] = rhs[set_rows] <= 0
        for row in self.rows_of(Row.COUNT).tolist():
            rhs[row] = self._count_rhs(self.counted[self.keys[row]])
        of_edges = ((self.kinds == Row.CAP.value) | (self.kinds == Row.FORCED.value)).nonzero()[0]
        idle[of_edges] = ~live[self.keys[of_edges].astype(np.int64)]
        rhs[idle & (self.kinds == Row.FORCED.value)] = 0

        load_rows, index = self.rows_of(Row.LOAD), self.graph.instance.index
        vertices = self.keys[load_rows].astype(np.int64)
        for name in index.keys() & changed_keys(before.bounds, residual.bounds):
            self._unbounded[index[name]] = name not in residual.bounds
            rhs[load_rows[vertices == index[name]]] = -self._bound(index[name])
        idle &= ~basis.binding
        idle[load_rows] = self._unbounded[vertices] & (residual.copies | ~basis.binding[load_rows])

        closed = ~live[self.edges] & (self.edges != NO_EDGE)
        gone = closed & ~basis.basic
        if self._may_keep(idle, gone):
            idle[:] = gone[:] = False
        self.delete(idle, gone)
        self.program.close_columns(closed[~gone])
        self.program.set_rhs(rhs[~idle])
        return live

    def _rhs_less(self, fixed: Sequence[int]) -> ExactArray:
        """The right-hand sides, with these edges taken from those of the sets and of x(E)."""
        data = self.program.data
        rhs = data.rhs.copy()
        times = np.bincount(indices(fixed), minlength=len(self.graph.u))[self.edges]
        times *= ~self.at_v & (self.edges != NO_EDGE)
        entries = times.astype(bool)[data.columns].nonzero()[0]
        kinds = self.kinds[data.rows[entries]]
        entries = entries[(kinds == Row.SET.value) | (kinds == Row.TOTAL.value)]
        amounts = data.values[entries] * times[data.columns[entries]].astype(object)
        np.subtract.at(rhs, data.rows[entries], amounts)
        return rhs

    def _may_keep(self, idle: Flags, gone: Flags) -> bool:
        """To delete rows and columns costs as much for one as for many, so a large LP waits."""
        dead = np.count_nonzero(idle) + np.count_nonzero(gone)
        few = int(dead) < DEAD_SHARE * (len(idle) + len(gone))
        return few and is_large(self.graph.size) and not self.residual.copies
