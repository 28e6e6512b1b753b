"""The metric case on film. An edge stands for all its copies, and none is ever used up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import replace
from fractions import Fraction

from wdviz.explain import looks
from wdviz.model.numbers import ZERO
from wdviz.model.residual import Residual, fractional_loads
from wdviz.model.wording import count, number
from wdviz.rounding.loop import degrees
from wdviz.view.classics.base import ClassicBoard
from wdviz.view.classics.splitting_words import SplittingWords, Stage
from wdviz.view.frames.film import EdgeLook, Region, VertexLook
from wdviz.view.frames.outlines import Outlines

_TITLES = {
    "parity": "The set T",
    "matching": "Match T",
    "split": "Split off",
    "delete": "Delete two copies",
}


class SplittingBoard(ClassicBoard):
    narrator_type = SplittingWords
    words: SplittingWords

    def used_edges(self) -> set[int]:
        return super().used_edges().union(*(move.added for move in self.trace.moves))

    def show_iteration(self, index: int, state: Residual) -> None:
        iteration, copies = self.trace.iterations[index], Counter(state.fixed)
        self._paint(self.recorder.drawing.edges, copies)
        for i in self.recorder.drawing.edges if index == 0 else iteration.x:
            x = iteration.x.get(i, ZERO)
            look = looks.valued_edge(x, None)
            label = look.label + f" + {copies[i]} taken" * bool(copies[i])
            self.recorder.edge(i, replace(look, style="many" if x > 1 else look.style, label=label))
        taken = degrees(self.instance, state.fixed)
        for v, load in fractional_loads(self.instance, iteration.x, {}).items():
            self.recorder.vertex(self.instance.index[v], looks.free_vertex(load + taken[v]))
        fresh = iteration.x if index else ()
        self.phase_shot("solve", "Solve the LP", self.words.solve(index, len(fresh)), index, fresh)
        if not iteration.fixed:
            return
        copies.update(iteration.fixed)
        self._paint(self.recorder.drawing.edges, copies)
        for i, amount in Counter(iteration.fixed).items():
            x = iteration.x[i]
            label = f"{number(x)} → {amount}" if x != amount else number(x)
            earlier = f" + {copies[i] - amount} taken" * (copies[i] > amount)
            self.recorder.edge(i, replace(_copies_look(copies[i]), label=label + earlier))
        self._show_degrees(copies)
        narration = self.words.fix(iteration, state)
        self.phase_shot("fix", "Take copies", narration, index, dict.fromkeys(iteration.fixed))

    def show_moves(self) -> None:
        outlines, stale = Outlines(self.recorder.drawing), list(self.recorder.drawing.edges)
        for stage, telling in zip(self.words.stages, self.words.moves(), strict=True):
            move, after = stage.move, stage.after
            touched = list(dict.fromkeys(move.added + move.removed))
            self._paint(stale, after)
            for i in touched:
                change = after[i] - stage.before[i]
                label = f"{stage.before[i]} → {after[i]}"
                look = _copies_look(after[i]) if change > 0 or after[i] else EdgeLook("leaving")
                self.recorder.edge(i, replace(look, label=label))
            self._show_degrees(after)
            self.recorder.shot(
                move.kind,
                _TITLES[move.kind],
                telling,
                line="split" if move.kind == "delete" else move.kind,
                fresh_edges=touched,
                fresh_vertices=(self.instance.index[v] for v in move.vertices),
                regions=self._regions(stage, outlines),
            )
            stale = touched
        self._paint(stale, Counter(self.trace.edges))

    def show_ending(self) -> None:
        if self.trace.status != "infeasible":
            super().show_ending()
            return
        for v in self.words.blamed():
            need, bound = self.instance.requirement({v}), self.trace.bounds[v]
            tip = f"It needs {need} edges, and its bound is {bound}"
            badge = f"needs {need}, bound {number(bound)}"
            self.recorder.vertex(self.instance.index[v], VertexLook("blamed", badge, "", 1.0, tip))
        reason, card = self.words.infeasibility()
        self.recorder.shot("infeasible", "Infeasible", reason, card=card)

    def _paint(self, edges: Iterable[int], copies: Counter[int]) -> None:
        for i in edges:
            self.recorder.edge(i, _copies_look(copies[i]))

    def _show_degrees(self, copies: Counter[int]) -> None:
        degree, bounds = degrees(self.instance, copies.elements()), self.words.judged.bounds
        for position, v in enumerate(self.instance.ids):
            self.recorder.vertex(
                position, looks.final_vertex(Fraction(degree[v]), bounds.get(v), None)
            )

    def _regions(self, stage: Stage, outlines: Outlines) -> tuple[Region, ...]:
        def region(name: str, side: Set[str], edges: Iterable[int], equation: str) -> Region:
            members = tuple(sorted(self.instance.index[v] for v in side))
            outline, row = outlines.of(members, 1, confined=True), tuple(self.recorder.drawn(edges))
            return Region(name, members, self.names.side(side), "level1", 0, outline, row, equation)

        move = stage.move
        if move.kind in ("parity", "matching") and move.vertices:
            equation = f"T = {self.names.side(move.vertices)}\nEach gets one more edge"
            return (region("T", set(move.vertices), move.added, equation),)
        if stage.barred is None:
            return ()
        side, edges = stage.barred[1], self.instance.edges
        crossing = [i for i in stage.before.elements() if edges[i].crosses(side)]
        equation = (
            f"The other pair leaves |δ(U)| = {len(crossing)} − 2\n"
            f"f(U) = {self.instance.requirement(side)}"
        )
        return (region("U", side, dict.fromkeys(crossing), equation),)


def _copies_look(amount: int) -> EdgeLook:
    if not amount:
        return EdgeLook("unused", tip="No copy is taken")
    copies = count(amount, "copy", "copies")
    return EdgeLook("chosen", copies * (amount > 1), f"{copies} taken", min(2 + 4 * amount, 14))
