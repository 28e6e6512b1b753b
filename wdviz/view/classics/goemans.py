"""Goemans's tree on film: the support as arrows, and a forest that grows by exchanges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from wdviz.explain import looks
from wdviz.model.trace import Move
from wdviz.model.wording import count, number
from wdviz.view.classics.base import ClassicBoard, ClassicNarrator
from wdviz.view.frames.film import EdgeLook, VertexLook


class GoemansWords(ClassicNarrator):
    lines = (
        ("solve", "Solve the LP once: an extreme x*"),
        ("remove", "Remove edges with x* = 0"),
        ("orient", "Orient the rest: at most 2 arrows enter a vertex"),
        ("exchange", "Grow the cheapest forest with at most b arrows out of a vertex"),
        ("result", "Stop at |V| − 1 edges"),
    )

    def head(self, edge: int) -> str:
        return self.trace.moves[0].heads[edge]

    def tail(self, edge: int) -> str:
        ends = self.edges[edge]
        return ends.u if ends.v == self.head(edge) else ends.v

    def arrow(self, edge: int) -> str:
        rank = self.names.parallel.get(edge)
        name = f"{self.names.vertex(self.tail(edge))}→{self.names.vertex(self.head(edge))}"
        return f"{name} #{rank[0] + 1}" if rank else name

    def moves(self) -> Iterator[str]:
        total = Fraction(0)
        for size, move in enumerate(self.trace.moves):
            if move.kind == "orient":
                yield (
                    "An extreme x* is sparse: any U holds at most 2|U| − 1 of its edges. So its "
                    f"{count(len(move.heads), 'edge')} can be oriented with at most 2 arrows into "
                    "each vertex. With at most b arrows out, a degree is at most b + 2."
                )
                continue
            total += self.cost(move.added) - self.cost(move.removed)
            yield (
                f"{self._exchange(move)} The cheapest such forest with {count(size, 'edge')} "
                f"costs {number(total)}."
            )

    def _exchange(self, move: Move) -> str:
        first, *rest = move.added
        if not rest:
            return (
                f"{self.arrow(first)} joins at cost {number(self.edges[first].cost)}: it closes no "
                f"cycle, and {self.names.vertex(self.tail(first))} has room for an arrow out."
            )
        gained, lost = self.cost(move.added), self.cost(move.removed)
        swaps = [
            f"{self.arrow(y)} gives way to {self.arrow(z)}"
            for y, z in zip(move.removed[:2], rest, strict=False)
        ]
        more = f", and {len(rest) - 2} more likewise" * (len(rest) > 2)
        return (
            f"{self.arrow(first)} joins, but is one arrow too many out of "
            f"{self.names.vertex(self.tail(first))}. So {', then '.join(swaps)}{more}: "
            f"{number(gained)} comes in and {number(lost)} goes out."
        )

    def remark(self) -> str | None:
        if not self.trace.bounds:
            return None
        return "At most b arrows leave a vertex, and at most 2 enter it."


class GoemansBoard(ClassicBoard):
    narrator_type = GoemansWords
    words: GoemansWords

    def show_moves(self) -> None:
        (orient, *exchanges), tellings = self.trace.moves, self.words.moves()
        self._paint(orient.heads, "arrow")
        entering = Counter(orient.heads.values())
        for position, v in enumerate(self.instance.ids):
            tip = f"Arrows that enter it: {entering[v]}"
            self.recorder.vertex(position, VertexLook("free", f"{entering[v]} in", tip=tip))
        self.recorder.shot("orient", "Orient", next(tellings), line="orient")

        leaving: Counter[str] = Counter()
        self._show_room(self.instance.ids, leaving)
        for size, (move, telling) in enumerate(zip(exchanges, tellings, strict=True), 1):
            self._paint(move.added, "chosen")
            self._paint(move.removed, "leaving")
            leaving.update(map(self.words.tail, move.added))
            leaving.subtract(map(self.words.tail, move.removed))
            self._show_room(map(self.words.tail, move.added), leaving)
            title = f"Size {size} · {'Exchange' if move.removed else 'Add an arrow'}"
            touched = move.added + move.removed
            self.recorder.shot("exchange", title, telling, line="exchange", fresh_edges=touched)
            self._paint(move.removed, "arrow")
        self.remove(orient.heads.keys() - set(self.trace.edges), "Not in the cheapest tree")

    def _paint(self, edges: Iterable[int], style: str) -> None:
        x = self.trace.iterations[0].x
        for i in edges:
            cost, head = self.instance.edges[i].cost, self.instance.index[self.words.head(i)]
            self.recorder.edge(i, EdgeLook(style, number(cost), f"x* = {x[i]}", head=head))

    def _show_room(self, vertices: Iterable[str], leaving: Counter[str]) -> None:
        for v in vertices:
            look = VertexLook("free", f"{leaving[v]} out", tip="No bound")
            if (bound := self.trace.bounds.get(v)) is not None:
                gauge = looks.enforced_vertex(Fraction(leaving[v]), bound, bound)
                tip = f"Chosen arrows that leave it: {leaving[v]}, of at most {bound}"
                look = replace(gauge, badge=f"out {gauge.badge}", status="", tip=tip)
            self.recorder.vertex(self.instance.index[v], look)
