"""Why it can always go on: Lemma 3.3's count, and Theorem 3.4's tokens on the laminar tree."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

import networkx as nx

from wdviz.algorithms import algorithm_of
from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question, Row, Table
from wdviz.explain.looks import VertexLook
from wdviz.explain.marks import light
from wdviz.model.numbers import HALF, ONE
from wdviz.model.residual import Residual, degrees, residual_before
from wdviz.model.trace import Family, Iteration, Trace
from wdviz.model.wording import count, number
from wdviz.rounding.families import family_of

_MOST_DOTS = 8
_MOST_HOLDERS = 400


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


def token_count(trace: Trace, index: int) -> Count:
    """Lemma 3.3 and Theorem 3.4 with this iteration's numbers, or their analogues for a tree."""
    residual, iteration = residual_before(trace, index), trace.iterations[index]
    family, x = family_of(trace, index), iteration.x
    ends = degrees(trace.instance, x)
    large, few = ONE / residual.polytope.alpha, residual.polytope.beta
    holders = _holders(residual, iteration, family, ends, few)
    sparse = [(v, ends[v]) for v in trace.instance.ids if v in residual.bounds]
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
    residual: Residual, iteration: Iteration, family: Family, ends: Counter[str], few: int
) -> tuple[Holder, ...]:
    sets = (
        _pieces(residual) if residual.polytope.spanning else sorted(family, key=len, reverse=True)
    )
    sides = [*sets, *(frozenset([v]) for v in iteration.tight)]
    smallest: dict[str, int] = {}
    parents = []
    for position, side in enumerate(sides):
        parents.append(smallest.get(min(side)))
        smallest.update(dict.fromkeys(side, position))
    own = [0] * len(sides)
    for v, position in smallest.items():
        own[position] += ends[v]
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
        elif residual.polytope.spanning:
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
    if residual.polytope.spanning:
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
    names = trace.instance.names
    failures = [f"x*({names.edge(i)}) = {iteration.x[i]}" for i in found.large_edges[:1]]
    failures += [
        f"{names.vertex(v)} has only {count(n, 'edge')}" for v, n in found.sparse_vertices[:1]
    ]
    yield f"So the supposition must fail, and it does: {', and '.join(failures)}."
    settings, idle = trace.settings, not iteration.fixed and not iteration.dropped
    if idle and trace.status == "stuck" and "beta" in algorithm_of(settings).options:
        yield (
            f"This run is stuck because it asks for more: x* ≥ {settings.fix_at}, or at most "
            f"{count(settings.drop_at, 'edge')}."
        )


def tokens(subject: Subject, question: Question, index: int) -> Answer:
    """`option` is 0 for the argument and 1 for the tree."""
    found = token_count(subject.with_family(index), index)
    on_tree = question.option and found.support
    blocks = _tree(subject, index, found) if on_tree else _argument(subject, found)
    tabs = tuple(
        Button(label, Action(ask=Question("tokens", option=option)), option == question.option)
        for option, label in enumerate(("The count", "Tokens on the tree"))
    )
    sparse = [v for v, _ in found.sparse_vertices[:1]]
    card = Card(
        "Why it can always go on",
        (*blocks, iteration_note(index)),
        tabs=tabs,
        light=light(subject.instance, found.large_edges[:1], sparse),
        wide=True,
    )
    return Answer(question, subject.steps_of(index), card, _picture(subject, index))


def _argument(subject: Subject, found: Count) -> Iterator[Block]:
    if not found.support:
        yield from map(Paragraph, found.lines)
        return
    lemma, supposition, failure, *stuck = found.lines
    cited = not subject.trace.settings.polytope.spanning  # the paper has no proof for trees
    extended = cited and found.at_one > 0
    source = f"Lemma 3.3{', extended' * extended}. " * cited
    yield Paragraph(source + lemma.replace("edges at 1", "edges\u00a0at\u00a01"))
    extension = " The paper assumes x* < 1, as its proof may; the last term is our extension."
    yield Paragraph(
        "L is the laminar family, and X the set of tight bounds. Only edges of the support, with "
        f"x* > 0, count here.{extension * extended}",
        "note",
    )
    yield Paragraph("Theorem 3.4. " * cited + supposition)
    yield Paragraph(failure, "heading")
    yield from (Paragraph(line, "warning") for line in stuck)
    sparse = [v for v, _ in found.sparse_vertices]
    large = f"x* {'=' if found.large == 1 else '≥'} {found.large}"
    rows = (
        Row((f"Edges with {large}", str(len(found.large_edges))), light=Light(found.large_edges)),
        Row(
            (f"Bounds with ≤ {found.few} edges", str(len(sparse))),
            light=light(subject.instance, (), sparse),
        ),
    )
    yield Table(("Where it fails", "How many"), rows)


def _tree(subject: Subject, index: int, found: Count) -> Iterator[Block]:
    state, x = subject.states[index], subject.trace.iterations[index].x
    edges = subject.instance.edges
    unowned = f" {count(found.unowned, 'token lies', 'tokens lie')} in no member."
    yield Paragraph(
        f"Each of the {found.tokens} edge ends in the support gives a token to the smallest member "
        "that has it. A child keeps 2 and passes the rest, or its debt, up."
        + unowned
        * bool(found.unowned)
    )
    rows = []
    for holder, depth in list(_in_order(found))[:_MOST_HOLDERS]:
        side = holder.vertices
        if holder.kind == "set":
            name = subject.set_name(side, index) if len(side) > 1 else subject.names.side(side)
        else:
            name = (
                f"{subject.names.vertex(*side)} ∈ X"
                if holder.kind == "vertex"
                else subject.names.side(side, 4)
            )
        cells = name, str(holder.own), f"{_dots(holder)} {number(holder.holds)}".strip()
        corequirement = "" if holder.corequirement is None else number(holder.corequirement)
        glow = light(subject.instance, (i for i in x if edges[i].crosses(side)), side)
        rows.append(
            Row(
                cells + (corequirement,) * (not state.polytope.spanning),
                holder.short,
                glow,
                depth=depth,
            )
        )
    if rows:
        yield Table(
            ("Member", "Own", "Holds") + ("Co-req.",) * (not state.polytope.spanning), tuple(rows)
        )
    promise = (
        "a piece of the fixed forest would hold 2"
        if state.polytope.spanning
        else "a set would hold 4, or 3 if its co-requirement |δ(U)|/2 − f(U) on the support is 1/2"
    )
    yield Paragraph(
        f"Under the supposition {promise}; a vertex of X would hold {found.few + 1}. "
        "○ is a token that is missing.",
        "note",
    )


def _dots(holder: Holder) -> str:
    held = holder.holds
    return "●" * held + "○" * (holder.promised - held) if 0 <= held <= _MOST_DOTS else ""


def _in_order(found: Count) -> Iterator[tuple[Holder, int]]:
    children: dict[int | None, list[int]] = defaultdict(list)
    for position, holder in enumerate(found.holders):
        children[holder.parent].append(position)
    waiting = [(position, 0) for position in reversed(children[None])]
    while waiting:
        position, depth = waiting.pop()
        yield found.holders[position], depth
        waiting += [(child, depth + 1) for child in reversed(children[position])]


def _picture(subject: Subject, index: int) -> Picture:
    step = subject.trace.iterations[index]
    ends, tight, shown = degrees(subject.instance, step.x), set(step.tight), {}
    for position, v in enumerate(subject.instance.ids):
        badge = count(ends[v], "token")
        tip = f"{badge}: one for each edge of the support that ends here"
        style, status = ("tight", "in X") if v in tight else ("free", "")
        shown[position] = VertexLook(style, badge, status, 1.0, tip)
    return Picture(vertices=shown)
