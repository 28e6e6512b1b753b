"""Fukunaga and Nagamochi's metric case: round, mend the parities, then split edges off."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx

from wdviz.algorithms.classics.common import HALF, Requirement, promised, whole_bounds
from wdviz.algorithms.classics.rounding import Jain
from wdviz.algorithms.metric import Metric, largest_requirements, least_requirement
from wdviz.lp import Optimum
from wdviz.lp.graph import Graph
from wdviz.model.errors import SolverError
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual
from wdviz.model.settings import Settings
from wdviz.model.trace import Move, Multipliers, Trace
from wdviz.rounding.loop import Decision, degrees, iterate, with_result


def run_splitting_off(
    instance: Instance, settings: Settings, progress: Progress, *, record_rounds: bool
) -> Trace:
    """Cost ≤ (2 + 1/min r)·LP and degree ≤ b, by the paper's Theorem 2.1.

    The LP has no degree rows, so the instance's feasibility is settled before it. A vertex that
    needs more than its bound is recorded as a certificate; bounds that must all be met exactly
    and have an odd sum, as a parity move on all vertices.
    """
    bounds, needs = whole_bounds(instance), largest_requirements(instance)
    trace = Trace(instance=instance, settings=settings, status="infeasible", bounds={})
    for v, bound in bounds.items():
        if needs[v] > bound:
            certificate = Multipliers(sets={frozenset([v]): ONE}, bounds={v: ONE})
            return replace(trace, bounds=bounds, certificate=certificate)
    if needs == bounds and sum(needs.values()) % 2:
        return replace(trace, bounds=bounds, moves=(Move(kind="parity", vertices=instance.ids),))

    rule = _JainWithCopies(instance)
    trace = iterate(trace, Graph(instance), rule, progress, record_rounds=record_rounds)
    if trace.status != "solved":
        return trace
    network = Network(instance, trace.edges, bounds)
    moves = tuple(network.mend(needs, progress))
    trace = with_result(replace(trace, moves=moves), tuple(sorted(network.copies.elements())))
    k = least_requirement(instance)
    return promised(trace, 2 + Fraction(1, k), f"(2 + 1/{k})·LP", bounds, "b")


class _JainWithCopies(Jain):
    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        copies = {i: math.ceil(x) for i, x in optimum.x.items() if x >= HALF}
        return Decision(tuple(Counter(copies).elements()))


class Network:
    """Copies of edges that meet the requirement, on their way to the bounds."""

    def __init__(self, instance: Instance, edges: Sequence[int], bounds: Mapping[str, Fraction]):
        self.instance, self.bounds = instance, bounds
        self.metric, self.requirement = Metric(instance), Requirement(instance)
        self.copies = Counter(edges)
        self.degrees = degrees(instance, edges)

    def mend(self, needs: Mapping[str, int], progress: Progress) -> Iterator[Move]:
        odd = self._odd_vertices(needs)
        yield Move(kind="parity", vertices=odd)
        if odd:
            progress(f"Matching {len(odd)} vertices", None)
            yield self._make(Move(kind="matching", added=self._matching(odd), vertices=odd))
        for done, (w, bound) in enumerate(self.bounds.items()):
            while self.degrees[w] > bound:
                progress("Splitting off", done / len(self.bounds))
                yield self._make(self._split_at(w))

    def _odd_vertices(self, needs: Mapping[str, int]) -> tuple[str, ...]:
        """T. To make it even, the vertex nearest to it that may end below its bound is toggled."""
        excess = {v: self.degrees[v] - bound for v, bound in self.bounds.items()}
        odd = {v for v, amount in excess.items() if amount > 0 and amount % 2}

        def distance(v: str) -> int:
            return -1 if v in odd else min(self.metric.whole_cost(v, other) for other in odd)

        if len(odd) % 2:
            free = (v for v in needs if v not in self.bounds or needs[v] < self.bounds[v])
            odd ^= {min(free, key=distance)}
        return tuple(v for v in self.instance.ids if v in odd)

    def _matching(self, odd: Sequence[str]) -> tuple[int, ...]:
        graph: nx.Graph[int] = nx.Graph()
        for (i, u), (j, v) in combinations(enumerate(odd), 2):
            graph.add_edge(i, j, weight=self.metric.whole_cost(u, v))
        pairs = nx.min_weight_matching(graph)
        return tuple(sorted(self.metric.edge(odd[i], odd[j]) for i, j in pairs))

    def _split_at(self, w: str) -> Move:
        for move in splits_at(w, self.copies, self.metric):
            if self.requirement.met_by(self._after(move).elements()):
                return move
        raise SolverError("No pair of edges can be split off, although Theorem 2.1 promises one.")

    def _after(self, move: Move) -> Counter[int]:
        return self.copies + Counter(move.added) - Counter(move.removed)

    def _make(self, move: Move) -> Move:
        self.copies = self._after(move)
        self.degrees.update(degrees(self.instance, move.added))
        self.degrees.subtract(degrees(self.instance, move.removed))
        return move


def splits_at(w: str, copies: Counter[int], metric: Metric) -> list[Move]:
    """The ways to lower the degree of w by 2, the one that saves most first."""
    edges = metric.instance.edges
    far = {
        i: edges[i].v if edges[i].u == w else edges[i].u
        for i in sorted(copies)
        if w in (edges[i].u, edges[i].v)
    }
    if len(set(far.values())) == 1:
        parallel = [i for i in far for _ in range(copies[i])]
        return [Move(kind="delete", removed=tuple(parallel[:2]), vertices=(w,))]
    splits = (
        Move(kind="split", added=(metric.edge(far[i], far[j]),), removed=(i, j), vertices=(w,))
        for i, j in combinations(far, 2)
        if far[i] != far[j]
    )
    return sorted(
        splits, key=lambda m: edges[m.added[0]].cost - sum(edges[i].cost for i in m.removed)
    )
