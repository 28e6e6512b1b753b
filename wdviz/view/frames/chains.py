"""Frames for a tree that is built on weights alone: a threshold, a first tree, and its chains."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction

from wdviz.algorithms.narrator import Mark, MoveText, Narrator
from wdviz.explain.loads import Loads
from wdviz.explain.looks import EdgeLook, VertexLook
from wdviz.model.numbers import ZERO
from wdviz.model.trace import Move
from wdviz.model.wording import number
from wdviz.view.frames.drawing import Drawing, draw
from wdviz.view.frames.family import regions_of
from wdviz.view.frames.film import FrameRecorder, Region
from wdviz.view.frames.outlines import Outlines

_MOST_EDGES_AT_ONCE = 28  # a complete graph on 8 vertices
_UNUSED = EdgeLook("unused")


class Chains:
    """Records every frame but the result. Edges are labelled with their weights."""

    def __init__(self, words: Narrator, scale: float | None) -> None:
        self.words, self.trace, self.instance = words, words.trace, words.trace.instance
        self.edges, self.shortfall = self.instance.edges, words.shortfall()
        self.loads = Loads(self.instance)
        self.lightest = words.lightest_edges()
        self.whole = len(self.edges) <= _MOST_EDGES_AT_ONCE
        self.recorder = FrameRecorder(self._drawing(scale))
        self.outlines = Outlines(self.recorder.drawing)

    def _drawing(self, scale: float | None) -> Drawing:
        used = {i for move in self.trace.moves for i in move.added}
        drawn: Collection[int] = range(len(self.edges))
        if not self.whole:
            drawn = used.union(
                self.lightest.values(), self.shortfall.edges if self.shortfall else ()
            )
        return draw(self.instance, drawn, used, scale, weighted_ends=False)

    def show_instance(self) -> None:
        narration = self.words.instance()
        narration += " Each vertex is shown with just its lightest edge." * (not self.whole)
        self._paint_only(range(len(self.edges)) if self.whole else (), "weighed")
        self._paint(self.lightest.values(), "lightest")
        for position in range(len(self.instance.ids)):
            self.recorder.vertex(position, VertexLook("free"))
        self.recorder.shot("instance", "The instance", narration)

    def show_moves(self) -> None:
        self._show_shortfall()
        heads = next(move.heads for move in self.trace.moves if move.kind == "root")
        tree: dict[int, str | None] = {}  # with the child at each edge, once there is a root
        stale: Iterable[int] = ()
        for move, text in zip(self.trace.moves, self.words.moves(), strict=True):
            if move.kind == "core":
                self._show_core(move, text)
                self._paint_only((), "tree")
                continue
            self._paint(stale, "tree", tree)
            tree |= dict.fromkeys(move.added)
            if move.kind == "root":
                tree |= heads
                self._paint(tree, "tree", tree)
                self._show_ranks(move)
            else:
                tree |= dict(zip(move.added, move.vertices[2:], strict=False))
                self._paint(move.removed, "leaving", tree)
                self._paint(move.added, "joining", tree)
                self._show_loads(move)
            lost = move.kind == "chain" and not self.whole  # among many edges
            self.recorder.shot(
                move.kind,
                text.title,
                text.sentence,
                line=text.line,
                fresh_edges=move.added * lost,
                fresh_vertices=self.instance.positions(move.vertices[:1] * lost),
                regions=self._regions(text.marks),
            )
            for i in move.removed:
                del tree[i]
                self.recorder.edge(i, _UNUSED)
            stale = move.added
        self._paint(tree, "tree")

    def final(self, loads: Loads, vertex: str, limit: Fraction | None) -> VertexLook:
        """R is a lower bound on the largest load, and no vertex has to keep within it."""
        promise = "" if limit is None else f"; guaranteed at most {number(limit)}"
        return loads.against(vertex, f"R = {number(self.trace.uniform_bound or ZERO)}{promise}")

    def _show_shortfall(self) -> None:
        if not (found := self.shortfall):
            return
        self._show_threshold(found.threshold, found.marks[0].side if found.marks else ())
        self._paint(found.edges[:1], "heavy")
        title, regions = f"t = {number(found.threshold)} fails", self._regions(found.marks)
        self.recorder.shot("threshold", title, found.sentence, line="core", regions=regions)

    def _show_core(self, move: Move, text: MoveText) -> None:
        bound = self.trace.uniform_bound or ZERO
        self._show_threshold(bound, set(move.vertices))
        narration = f"{text.sentence} {self.words.search_result(bound)}"
        regions = self._regions(text.marks)
        self.recorder.shot(move.kind, text.title, narration, line=text.line, regions=regions)

    def _show_threshold(self, threshold: Fraction, core: Collection[str]) -> None:
        drawn = ((i, self.edges[i]) for i in self.recorder.drawing.edges)
        light = {i for i, e in drawn if e.wu <= threshold and (e.u in core or e.v in core)}
        self._paint_only(light, "light")
        for position, v in enumerate(self.instance.ids):
            weight, half = number(self.edges[self.lightest[v]].wu), number(threshold / 2)
            name = self.instance.names.edge(self.lightest[v])
            tip = f"Its lightest edge {name} weighs {weight} {'≤' if v in core else '>'} {half}"
            self.recorder.vertex(position, VertexLook("free", f"lightest {weight}", tip=tip))

    def _show_ranks(self, move: Move) -> None:
        parents = {child: self.edges[i].other_end(child) for i, child in move.heads.items()}
        rank, last = 0, None
        for v in move.vertices:
            rank, last = rank + 1 if parents.get(v) == last else 1, parents.get(v)
            badge = f"child {rank} of {self.instance.names.vertex(last)}" if last else "root"
            self.recorder.vertex(self.instance.index[v], VertexLook("free", badge))

    def _show_loads(self, move: Move) -> None:
        before = {v: self.loads.totals[v] for v in move.vertices}
        for edges, copies in ((move.added, 1), (move.removed, 0)):
            for i in edges:
                self.loads.set_whole(i, None, copies)
        all_stale = self.recorder.frames[-1].phase != "chain"
        bound = self.trace.uniform_bound or ZERO
        for v in self.instance.ids if all_stale else move.vertices:
            position, load = self.instance.index[v], self.loads.totals[v]
            look = self.loads.against(v, f"R = {number(bound)}")
            self.recorder.vertex(position, look if self.loads.terms[v] else VertexLook("free"))
            if before.get(v, load) != load:
                self.recorder.notes[position] = f"load {number(before[v])} → {number(load)}"

    def _regions(self, marks: Sequence[Mark]) -> tuple[Region, ...]:
        return regions_of(marks, self.instance, self.outlines, confined=True)

    def _paint_only(self, edges: Collection[int], style: str) -> None:
        for i in self.recorder.drawing.edges:
            self.recorder.edge(i, _UNUSED)
        self._paint(edges, style)

    def _paint(
        self, edges: Iterable[int], style: str, children: Mapping[int, str | None] | None = None
    ) -> None:
        for i in edges:
            child = children and children[i]
            look = EdgeLook(
                style,
                number(self.edges[i].wu),
                head=self.instance.index[child] if child else None,
                amount="1" * (style in ("tree", "joining")),
            )
            self.recorder.edge(i, look)
