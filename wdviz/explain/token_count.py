"""Lemma 3.3's count, and Theorem 3.4's tokens dealt out on the x* of one iteration."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import networkx as nx

from wdviz.explain.token_play import KEPT, HolderKind
from wdviz.model.numbers import ONE
from wdviz.model.residual import Residual, degrees, residual_before
from wdviz.model.trace import Family, Trace
from wdviz.rounding.families import family_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Holder:
    """A tight bound, a set of the family, or for a tree a piece of the fixed forest.

    It collects the tokens at the edge ends that no smaller holder has, and what its children do
    not keep. Under the proof's supposition these would be at least `promised`.
    """

    kind: HolderKind
    vertices: frozenset[str]
    level: int  # 0 for a bound, 1 for a set or piece with no set inside it, and so on
    parent: int | None  # a position in `Count.holders`
    children: tuple[int, ...]
    own: int
    tokens: tuple[int, ...]  # positions in `Count.tokens`, those that it keeps first
    promised: int

    @property
    def kept(self) -> int:
        return min(KEPT, len(self.tokens))

    @property
    def spare(self) -> int:
        return len(self.tokens) - self.kept

    @property
    def short(self) -> bool:
        return len(self.tokens) < self.promised


@dataclass(frozen=True, kw_only=True)
class Count:
    """len(x) ≤ len(family) + len(tight) + at_one, and where the proof's supposition fails."""

    state: Residual
    x: Mapping[int, Fraction]
    family: Family  # L
    tight: tuple[str, ...]  # X
    at_one: int  # 0 for a tree, where x ≤ 1 is the row of a set
    large: Fraction  # the proof supposes that every x* is below this
    few: int  # and that every vertex with a bound has more edges than this
    large_edges: tuple[int, ...]  # those that the run fixes first, then the largest x*
    sparse_vertices: Mapping[str, int]  # with their edge counts: dropped first, then the fewest

    @cached_property
    def tokens(self) -> tuple[tuple[int, str], ...]:
        """Each is an edge and one of its ends."""
        edges = self.state.instance.edges
        return tuple((i, end) for i in sorted(self.x) for end in (edges[i].u, edges[i].v))

    @cached_property
    def sets(self) -> Family:
        """The holders other than the bounds."""
        if not self.state.polytope.spanning:
            return self.family
        instance = self.state.instance
        forest: nx.Graph[str] = nx.empty_graph(instance.ids)
        forest.add_edges_from((instance.edges[i].u, instance.edges[i].v) for i in self.state.fixed)
        return tuple(map(frozenset, nx.connected_components(forest)))

    @cached_property
    def holders(self) -> tuple[Holder, ...]:
        """Level by level from the bottom, so each comes after its children."""
        kind: HolderKind = "piece" if self.state.polytope.spanning else "set"
        order = sorted(
            [*((0, frozenset([v])) for v in self.tight), *_levels(self.sets)],
            key=lambda entry: (entry[0], self.state.instance.positions(entry[1])),
        )
        ends: dict[str, list[int]] = defaultdict(list)
        for token, (_, v) in enumerate(self.tokens):
            ends[v].append(token)
        top: dict[str, int] = {}  # the largest holder so far with this vertex
        dealt: list[tuple[list[int], int, list[int]]] = []
        parents: dict[int, int] = {}
        for position, (_, side) in enumerate(order):
            children = sorted({top[v] for v in side if v in top})
            own = sorted(token for v in side if v not in top for token in ends[v])
            passed = [token for child in children for token in dealt[child][2][KEPT:]]
            dealt.append((children, len(own), own + passed))
            top.update(dict.fromkeys(side, position))
            parents.update(dict.fromkeys(children, position))
        return tuple(
            Holder(
                kind=kind if level else "bound",
                vertices=side,
                level=level,
                parent=parents.get(position),
                children=tuple(children),
                own=own_count,
                tokens=tuple(tokens),
                promised=self.promised if level else self.few + 1,
            )
            for position, ((level, side), (children, own_count, tokens)) in enumerate(
                zip(order, dealt, strict=True)
            )
        )

    @property
    def promised(self) -> int:
        """The tokens that a set or a piece would collect under the supposition, at least."""
        return KEPT if self.state.polytope.spanning else KEPT + 1

    def witness(self, holder: Holder) -> int | str:
        """The edge or the vertex in a short holder at which the supposition fails.

        The proof's induction reads only the edges with an end in the holder and the tight bounds
        in it. So one of those is to blame.
        """
        side, edges = holder.vertices, self.state.instance.edges
        large = [i for i in self.large_edges if edges[i].u in side or edges[i].v in side]
        if large and holder.kind != "bound":
            return large[0]
        return next(v for v in self.sparse_vertices if v in side and v in self.tight)


def token_count(trace: Trace, index: int) -> Count:
    """Lemma 3.3 and Theorem 3.4 with this iteration's numbers, or their analogues for a tree."""
    state, iteration = residual_before(trace, index), trace.iterations[index]
    x, ends = iteration.x, degrees(trace.instance, iteration.x)
    large, few = ONE / state.polytope.alpha, state.polytope.beta
    fixed, dropped = set(iteration.fixed), set(iteration.dropped)
    sparse = [v for v in trace.instance.ids if v in state.bounds and ends[v] <= few]
    sparse.sort(key=lambda v: (v not in dropped, ends[v]))
    return Count(
        state=state,
        x=x,
        family=family_of(trace, index),
        tight=iteration.tight,
        at_one=0 if state.polytope.spanning else sum(value == 1 for value in x.values()),
        large=large,
        few=few,
        large_edges=tuple(
            sorted((i for i in x if x[i] >= large), key=lambda i: (i not in fixed, -x[i], i))
        ),
        sparse_vertices={v: ends[v] for v in sparse},
    )


def _levels(sets: Family) -> Iterable[tuple[int, frozenset[str]]]:
    reached: dict[str, int] = {}
    for side in sorted(sets, key=len):
        level = 1 + max(reached.get(v, 0) for v in side)
        reached.update(dict.fromkeys(side, level))
        yield level, side
