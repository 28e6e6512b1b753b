"""The violated and the tight rows of the cut polytope."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from wdviz.lp.arithmetic import Flags, Indices, indices
from wdviz.lp.flow import Capacities, Flow, copied, depth_first, merge, only, sweep
from wdviz.lp.sets import (
    EVERY,
    Partition,
    is_large_for_pairs,
    mask_of,
    members,
    smaller_side,
    union,
)
from wdviz.model.instance import Instance


class CutSeparation:
    """x(δ(U)) ≥ f(U). A cut is known by its smaller side."""

    sign = 1

    def __init__(self, instance: Instance) -> None:
        wanted, index = instance.connectivity, instance.index
        self.size = len(index)
        self.k = wanted.k
        # A maximum spanning forest of the pairs gives the same f as all of them.
        forest = Partition(self.size)
        self.pairs = [
            (1 << index[pair.u] | 1 << index[pair.v], pair.r)
            for pair in sorted(wanted.pairs, key=lambda pair: -pair.r)
            if pair.r > self.k and forest.join(index[pair.u], index[pair.v])
        ]
        self.pair_ends = np.array([members(ends) for ends, _ in self.pairs])
        levels: dict[int, Partition] = defaultdict(lambda: Partition(self.size))
        for ends, need in self.pairs:
            levels[need].join(*members(ends))
        # Every cut that splits a group needs the group's requirement.
        self.groups = [
            (members(group), need)
            for need, level in levels.items()
            for group in level.classes()
            if group.bit_count() > 1
        ]
        self.terminals: dict[int, int] = defaultdict(int)
        for ends, need in self.pairs:
            self.terminals[need] |= ends
        self.table: dict[int, int] = {}
        for side, need in sorted(wanted.table, key=lambda entry: entry[1]):
            if need:
                self.table[smaller_side(mask_of(index[v] for v in side), self.size)] = need

        self._needs: dict[int, int] = {}

    @property
    def is_uniform(self) -> bool:
        """Whether every cut needs just k."""
        return not (self.pairs or self.table)

    def rhs(self, mask: int) -> int:
        if (need := self._needs.get(mask)) is None:
            need = self._needs[mask] = self._need(mask)
        return need

    def _need(self, mask: int) -> int:
        if not 0 < mask.bit_count() < self.size:
            return 0
        need = self.k
        for ends, r in self.pairs:
            if 0 != mask & ends != ends:
                need = r
                break
        return max(need, self.table.get(smaller_side(mask, self.size), 0)) if self.table else need

    def needs(self, inside: Flags) -> Indices:
        """What k and the pairs ask of many smaller sides at once, given their `membership`."""
        split = inside.take(self.pair_ends[:, 0], axis=1) != inside.take(
            self.pair_ends[:, 1], axis=1
        )
        of_pairs = indices(need for _, need in self.pairs)[split.argmax(axis=1)]
        return np.where(split.any(axis=1), of_pairs, self.k * inside.any(axis=1))

    def in_row(self, has_u: Flags, has_v: Flags) -> Flags:
        return has_u ^ has_v

    def first_sets(self) -> list[int]:
        sets = (smaller_side(1 << vertex, self.size) for vertex in range(self.size))
        return [mask for mask in dict.fromkeys(sets) if self.rhs(mask)]

    def violated(self, graph: Capacities, unit: int, tolerance: int = 0) -> list[int]:
        found = [
            mask
            for mask, need in self.table.items()
            if _cut_value(graph, members(mask)) < need * unit - tolerance
        ]
        if self.k:
            found += _cuts_below(graph, self.k * unit - tolerance)
        for need, terminals in self.terminals.items():
            amount = need * unit - tolerance
            smaller, parts = graph, [1 << node for node in range(self.size)]
            if is_large_for_pairs(self.size):
                smaller, parts = _around_terminals(graph, terminals, amount)
            ordered = _meeting(smaller, parts, terminals)
            for nodes, value in _splitting_cuts(smaller, ordered, amount):
                if value < self.rhs(mask := union(parts, nodes)) * unit - tolerance:
                    found.append(mask)
        return list(dict.fromkeys(smaller_side(mask, self.size) for mask in found))

    def violated_between(
        self, graph: Capacities, unit: int, parts: list[int], split: int
    ) -> tuple[list[int], list[int]]:
        """If `is_uniform`: violated cuts that split these vertices, and the sets shrunk.

        The graph is used up.
        """
        amount = self.k * unit
        shrunk = [mask for mask, _ in _shrink(graph, parts, amount)]
        flows = sweep(graph, _meeting(graph, parts, split), amount)
        found = (union(parts, stuck) for _, _, short, stuck in flows if short)
        return list(dict.fromkeys(smaller_side(mask, self.size) for mask in found)), shrunk

    def tight(
        self, graph: Capacities, unit: int, parts: list[int], split: int = EVERY
    ) -> Iterator[list[int]]:
        for mask, need in self.table.items():
            nodes = [node for node, part in enumerate(parts) if part & mask]
            if union(parts, nodes) == mask and _cut_value(graph, nodes) == need * unit:
                yield nodes
        groups = [(_meeting(graph, parts, split), self.k)] if self.k else []
        if self.groups:
            node_of = {v: node for node, part in enumerate(parts) for v in members(part)}
            for vertices, need in self.groups:
                groups.append((list(dict.fromkeys(node_of[v] for v in vertices)), need))
        for terminals, need in groups:
            for flow, node, short, stuck in sweep(graph, terminals, need * unit + 1):
                if short and len(stuck) > 1:
                    yield stuck
                elif short:
                    yield from flow.grown(node)


def _meeting(graph: Capacities, parts: list[int], vertices: int) -> list[int]:
    """The nodes that hold any of the vertices, in a good order for a sweep."""
    return [node for node in depth_first(graph) if parts[node] & vertices]


def _cuts_below(graph: Capacities, amount: int) -> Iterator[int]:
    """Cuts of less than `amount`: at least one, if there is any."""
    graph, parts = copied(graph), [1 << node for node in range(len(graph))]
    yield from (mask for mask, value in _shrink(graph, parts, amount) if value < amount)
    for _, _, short, stuck in sweep(graph, _meeting(graph, parts, EVERY), amount):
        if short:
            yield union(parts, stuck)


def _shrink(graph: Capacities, parts: list[int], amount: int) -> Iterator[tuple[int, int]]:
    """Merge nodes, keeping a cut below `amount` if there is one. Yields each union and its cut."""
    degree = [sum(around.values()) for around in graph]
    # Padberg and Rinaldi: a node with half of its degree towards one neighbour can go to that
    # neighbour's side of any cut but its own, and the cut grows no larger.
    waiting, left = list(range(len(graph))), len(graph)
    for node in waiting:
        around = graph[node]
        if not around or degree[node] < amount or left == 2:
            continue
        heaviest = max(around, key=around.__getitem__)
        if 2 * around[heaviest] < degree[node] and around[heaviest] < amount:
            continue
        degree[heaviest] += degree[node] - 2 * around[heaviest]
        waiting += around
        merge(graph, node, heaviest)
        parts[heaviest], parts[node], left = parts[heaviest] | parts[node], 0, left - 1
        yield parts[heaviest], degree[heaviest]


def _around_terminals(
    graph: Capacities, terminals: int, amount: int
) -> tuple[Capacities, list[int]]:
    """A smaller graph and what its nodes stand for.

    Two terminals that `amount` cannot join are in two nodes, with a least cut of the same value.
    """
    graph, parts = copied(graph), [1 << node for node in range(len(graph))]
    waiting = set(range(len(graph)))
    while waiting:
        if not (around := graph[node := waiting.pop()]):
            continue
        most = max(around.values())
        if most >= amount or (not parts[node] & terminals and 2 * most >= sum(around.values())):
            for heaviest in around:
                if around[heaviest] == most:
                    break
            waiting.update(around)
            merge(graph, node, heaviest)
            parts[heaviest], parts[node] = parts[heaviest] | parts[node], 0
    return only(
        [node for node, part in enumerate(parts) if graph[node] or part & terminals], graph, parts
    )


def _splitting_cuts(
    graph: Capacities, terminals: list[int], amount: int
) -> Iterator[tuple[list[int], int]]:
    """Cuts and their values, which split every two terminals that `amount` cannot join.

    Terminals that are joined so form a growing sink, which keeps the flows short. Those behind a
    smaller cut are set aside as a class of their own.
    """
    classes = [terminals]
    while classes:
        first, *rest = classes.pop()
        joined, plenty = [first], amount * len(terminals)
        flow = Flow.towards(graph, joined, plenty)
        while rest:
            short, stuck = flow.push(rest[0], amount)
            if not short:
                joined.append(rest.pop(0))
                flow.room[joined[-1]] = plenty
                continue
            behind = mask_of(stuck)
            yield stuck, amount - short
            yield flow.reaching(joined), amount - short
            if len(aside := [vertex for vertex in rest if behind >> vertex & 1]) > 1:
                classes.append(aside)
            rest = [vertex for vertex in rest if not behind >> vertex & 1]
            flow = Flow.towards(graph, joined, plenty)


def _cut_value(graph: Capacities, nodes: list[int]) -> int:
    inside = set(nodes)
    return sum(c for node in nodes for other, c in graph[node].items() if other not in inside)
