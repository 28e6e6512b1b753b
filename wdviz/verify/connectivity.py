"""Proves that a point meets every connectivity row, and finds rows that span the tight ones."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from fractions import Fraction
from typing import TypeAlias

from wdviz.model.connectivity import subsets
from wdviz.model.numbers import ZERO
from wdviz.model.wording import unrounded
from wdviz.verify.cuts import strongest_pairs
from wdviz.verify.fault import Fault, require, set_name
from wdviz.verify.flows import Flow
from wdviz.verify.residual_lp import ResidualLp

Row: TypeAlias = frozenset[tuple[int, int]]  # (edge, coefficient)


def with_fixed(program: ResidualLp, x: Mapping[int, Fraction]) -> dict[int, Fraction]:
    """x, with 1 for each fixed edge."""
    total = dict(x)
    for i, copies in Counter(program.fixed).items():
        total[i] = total.get(i, ZERO) + copies
    return total


class Connected:
    """Edge values, fixed edges included, that meet every row. Building one is the proof.

    The tight sets that hold a given source and avoid given sinks are the closed sets of a
    residual graph. On closed sets a row is linear in the set's indicator, so the steps of one
    maximal chain span them all. `steps` maps each step to a tight set that it leads to.
    """

    def __init__(self, program: ResidualLp, values: Mapping[int, Fraction]) -> None:
        self.program, self.values = program, values
        self.unit = math.lcm(*(value.denominator for value in values.values()))
        self.capacity = {i: int(value * self.unit) for i, value in values.items()}
        self.steps: dict[Row, frozenset[str]] = {}
        self._rows: dict[frozenset[str], tuple[frozenset[int], int]] = {}
        self._incident: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for i in values:
            edge = program.instance.edges[i]
            self._incident[edge.u].append((i, edge.v))
            self._incident[edge.v].append((i, edge.u))
        if program.tree:
            self._check_tree()
        elif program.instance.connectivity.table:
            self._check_table()
        else:
            self._check_every_cut()
            self._check_pairs()

    def row(self, side: frozenset[str]) -> tuple[frozenset[int], int]:
        """The edges in the set's row, and its slack as a multiple of 1 / `unit`."""
        if side not in self._rows:
            tree = self.program.tree
            right_side = self.program.right_side(side) * self.unit
            edges = frozenset(
                i for v in side for i, other in self._incident[v] if (other in side) == tree
            )
            surplus = sum(self.capacity[i] for i in edges) - right_side
            self._rows[side] = edges, -surplus if tree else surplus
        return self._rows[side]

    def _violation(self, side: frozenset[str]) -> Fault:
        total = unrounded(sum(self.values[i] for i in self.row(side)[0]))
        name, limit = set_name(self.program.instance, side), self.program.right_side(side)
        if self.program.tree:
            return Fault(f"the edges inside {name} add up to {total}, more than {limit}")
        return Fault(f"the edges leaving {name} add up to {total}, less than the {limit} required")

    def _flow(self) -> Flow:
        edges = self.program.instance.edges
        return Flow((edges[i].u, edges[i].v, amount) for i, amount in self.capacity.items())

    def _check_table(self) -> None:
        for side in subsets(self.program.instance.ids[1:])[1:]:
            slack = self.row(side)[1]
            if slack < 0:
                raise self._violation(side)
            if slack == 0:
                self._record([side])

    def _check_every_cut(self) -> None:
        """Each cut parts some vertex from all before it. Flow among those crosses no such cut."""
        need = self.program.instance.connectivity.k * self.unit
        if need:
            flow = self._flow()
            earlier: list[str] = []
            for v in self._nearest_first():
                if earlier:
                    self._check_flow(flow, v, earlier, need)
                earlier.append(v)

    def _check_pairs(self) -> None:
        flow = self._flow()
        for pair in strongest_pairs(self.program.instance.connectivity):
            self._check_flow(flow, pair.u, [pair.v], pair.r * self.unit)
            flow.clear()

    def _check_flow(self, flow: Flow, source: str, sinks: list[str], need: int) -> None:
        if not flow.send(source, need, dict.fromkeys(sinks, need)):
            raise self._violation(flow.reach(source))
        self._record(flow.chain(source, sinks))

    def _check_tree(self) -> None:
        """Share each edge between its ends so that a root holds 0 and every other vertex 1.

        Then the edges inside a set with the root add up to at most |U| − 1. Here `room[u][v]` is
        u's share of uv, counted in halves so that it can start as the edge's capacity.
        """
        ids, one = self.program.instance.ids, 2 * self.unit
        total, size = sum(self.values.values()), max(len(ids) - 1, 0)
        require(
            total == size, f"the edges add up to {unrounded(total)}, but a spanning tree has {size}"
        )
        flow = self._flow()
        spare = {v: one - sum(flow.room[v].values()) for v in ids}
        earlier: list[str] = []
        for root in self._nearest_first():
            spare[root] -= one
            for v in [root] if earlier else ids:
                if spare[v] < 0:
                    if not flow.send(v, -spare[v], spare):
                        raise self._violation(flow.reach(v))
                    spare[v] = 0
            self._record(flow.chain(root, earlier))
            spare[root] += one
            earlier.append(root)

    def _nearest_first(self) -> Iterator[str]:
        """The vertices depth first, which keeps the augmenting paths short."""
        seen: set[str] = set()
        stack = list(reversed(self.program.instance.ids))
        while stack:
            if (v := stack.pop()) not in seen:
                seen.add(v)
                stack.extend(other for _, other in self._incident[v])
                yield v

    def _record(self, blocks: Iterable[Set[str]]) -> None:
        side: set[str] = set()
        for block in blocks:
            side.update(block)
            ends = [(i, other) for v in block for i, other in self._incident[v]]
            if self.program.tree:
                step = frozenset((i, 1) for i, other in ends if other in side)
            else:
                step = frozenset(
                    (i, -1 if other in side else 1) for i, other in ends if other not in block
                )
            if step and step not in self.steps:
                self.steps[step] = frozenset(side)
