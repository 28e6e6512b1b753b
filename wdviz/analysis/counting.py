"""The counting argument that shows why an iteration can always fix an edge or drop a bound."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

import networkx as nx

from wdviz.algorithms import family_of
from wdviz.analysis.wording import counted, edge_name
from wdviz.model.numbers import ONE
from wdviz.model.residual import Residual, residual_before
from wdviz.model.trace import Family, Iteration, Trace
from wdviz.rounding import loop

HALF = Fraction(1, 2)


@dataclass(frozen=True, slots=True, kw_only=True)
class Holder:
    """A node of the token tree: a set of L, a vertex of X, or a piece of the fixed forest.

    Each end of a support edge gives a token to the smallest holder with that end. A holder then
    `holds` all the tokens of its subtree, less two for each descendant. Under the proof's
    assumption it would hold at least `promised`.
    """

    kind: Literal["set", "vertex", "piece"]
    vertices: frozenset[str]
    parent: int | None  # a position in `holders`, where parents come first
    own: int
    holds: int
    promised: int
    corequirement: Fraction | None  # |δ(U)|/2 − f(U), for a set

    @property
    def short(self) -> bool:
        return self.holds < self.promised


@dataclass(frozen=True, slots=True, kw_only=True)
class Count:
    """support ≤ family + tight + at_one, and where the proof's assumption fails."""

    support: int
    family: int  # |L|
    tight: int  # |X|
    at_one: int
    holders: tuple[Holder, ...]
    unowned: int  # the tokens at vertices that lie in no holder
    large: Fraction  # the proof assumes that every x* is below this
    few: int  # and that every vertex with a bound has more edges than this
    large_edges: tuple[int, ...]  # largest x* first
    sparse_vertices: tuple[tuple[str, int], ...]  # with their edge counts, fewest first
    lines: tuple[str, ...] = ()

    @property
    def tokens(self) -> int:
        return 2 * self.support


def count(trace: Trace, index: int) -> Count:
    """Lemma 3.3 and Theorem 3.4 with this iteration's numbers, or their analogues for a tree."""
    residual, iteration = residual_before(trace, index), trace.iterations[index]
    family, x = family_of(trace, index), iteration.x
    degrees = loop.degrees(trace.instance, x)
    large, few = (ONE, 3) if residual.tree else (HALF, 5)
    holders = _holders(residual, iteration, family, degrees, few)
    sparse = [(v, degrees[v]) for v in trace.instance.ids if v in residual.bounds]
    result = Count(
        support=len(x),
        family=len(family),
        tight=len(iteration.tight),
        at_one=0 if residual.copies else sum(value == 1 for value in x.values()),
        holders=holders,
        unowned=2 * len(x) - sum(holder.own for holder in holders),
        large=large,
        few=few,
        large_edges=tuple(sorted((i for i in x if x[i] >= large), key=lambda i: (-x[i], i))),
        sparse_vertices=tuple(sorted((s for s in sparse if s[1] <= few), key=lambda s: s[1])),
    )
    return replace(result, lines=tuple(_lines(trace, residual, iteration, result)))


def _pieces(residual: Residual) -> Family:
    forest: nx.Graph[str] = nx.empty_graph(residual.instance.ids)
    edges = residual.instance.edges
    forest.add_edges_from((edges[i].u, edges[i].v) for i in residual.fixed)
    return tuple(map(frozenset, nx.connected_components(forest)))


def _holders(
    residual: Residual, iteration: Iteration, family: Family, degrees: Counter[str], few: int
) -> tuple[Holder, ...]:
    sets = _pieces(residual) if residual.tree else sorted(family, key=len, reverse=True)
    sides = [*sets, *(frozenset([v]) for v in iteration.tight)]
    smallest: dict[str, int] = {}
    parents = []
    for position, side in enumerate(sides):
        parents.append(smallest.get(min(side)))
        smallest.update(dict.fromkeys(side, position))
    own = [0] * len(sides)
    for v, position in smallest.items():
        own[position] += degrees[v]
    holds = own.copy()
    for position, parent in reversed(list(enumerate(parents))):
        if parent is not None:
            holds[parent] += holds[position] - 2
    holders = []
    for position, side in enumerate(sides):
        kind: Literal["set", "vertex", "piece"]
        corequirement = None
        if position >= len(sets):
            kind, promised = "vertex", few + 1
        elif residual.tree:
            kind, promised = "piece", 2
        else:
            corequirement = len(residual.terms(side, iteration.x)) * HALF - residual.rhs(side)
            kind, promised = "set", 3 if corequirement == HALF else 4
        holders.append(
            Holder(
                kind=kind,
                vertices=side,
                parent=parents[position],
                own=own[position],
                holds=holds[position],
                promised=promised,
                corequirement=corequirement,
            )
        )
    return tuple(holders)


def _lines(trace: Trace, residual: Residual, iteration: Iteration, found: Count) -> Iterator[str]:
    if not found.support:
        yield "x* is 0 on every undecided edge, so nothing is left to count."
        return
    rows = found.family + found.tight
    ones, plus = (" + (edges at 1)", f" + {found.at_one}") if found.at_one else ("", "")
    yield (
        f"An extreme point is determined by its tight rows, so |support| ≤ |L| + |X|{ones}. "
        f"Here {found.support} ≤ {found.family} + {found.tight}{plus} = {rows + found.at_one}."
    )
    assumption = (
        f"Suppose that every x* were below {found.large} and every vertex with a bound had "
        f"{found.few + 1} edges or more. Give a token to each end of each edge."
    )
    if residual.tree:
        pieces = sum(holder.kind == "piece" for holder in found.holders)
        yield (
            f"{assumption} Each of the {pieces} pieces of the fixed forest could keep 2 and give 2 "
            f"to each of its vertices in X: {2 * (pieces + found.tight)} tokens. But "
            f"|L| ≤ {pieces} − 1, so with no edge at 1 there are at most 2(|L| + |X|) = {2 * rows}."
        )
    else:
        yield (
            f"{assumption} Each member of L and X could keep 2, and each root 3 or more. That "
            f"takes more than 2(|L| + |X|) = {2 * rows} tokens, but with no edge at 1 there are "
            f"only 2·|support| ≤ {2 * rows}."
        )
    failures = [
        f"x*({edge_name(trace.instance, i)}) = {iteration.x[i]}" for i in found.large_edges[:1]
    ]
    failures += [f"{v} has only {counted(n, 'edge')}" for v, n in found.sparse_vertices[:1]]
    yield f"So the supposition must fail, and it does: {', and '.join(failures)}."
    if not iteration.fixed and not iteration.dropped and trace.status == "stuck":
        settings = trace.settings
        yield (
            f"This run is stuck because it asks for more: x* ≥ {settings.fix_at}, or at most "
            f"{counted(settings.drop_at, 'edge')}."
        )
