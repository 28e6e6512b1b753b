"""What the films of the earlier algorithms share: no Step 1, and drops before picks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from wdviz.algorithms.classics.common import whole_bounds
from wdviz.explain import looks
from wdviz.explain.cards import Card, Paragraph
from wdviz.explain.result import result_card, result_sentence
from wdviz.model.numbers import ZERO
from wdviz.model.residual import Residual
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import Names, count, number
from wdviz.view.frames.builder import FrameBuilder
from wdviz.view.narration import Narrator


class ClassicNarrator(Narrator):
    lines: tuple[tuple[str, str], ...]

    def __init__(self, trace: Trace, names: Names) -> None:
        super().__init__(trace, names)
        instance = trace.instance
        weighted = trace.settings.algorithm == "jain"
        # The result is held against the bounds even where the LP leaves them out.
        self.judged = replace(trace, bounds=instance.bounds if weighted else whole_bounds(instance))

    def pseudocode(self) -> tuple[tuple[str, str], ...]:
        return self.lines

    def instance(self) -> str:
        return Narrator(self.judged, self.names).instance()

    def opening(self) -> str | None:
        """What is done to the instance before the first LP, if anything."""
        given, whole = self.trace.instance.bounds, self.judged.bounds
        cut = next((v for v in given if given[v] != whole[v]), None)
        if cut is None:
            return None
        return (
            "A degree is a whole number, so each bound is rounded down: "
            f"b({self.names.vertex(cut)}) from {number(given[cut])} to {number(whole[cut])}."
        )

    def moves(self) -> Iterator[str]:
        """One telling for each move of the trace."""
        return iter(())

    def cost(self, edges: Iterable[int]) -> Fraction:
        return sum((self.edges[i].cost for i in edges), ZERO)

    def result(self, guarantee: Guarantee) -> str:
        return result_sentence(self.judged, guarantee, self.names)

    def remark(self) -> str | None:
        """A note that closes the result card."""
        return None

    def card(self, guarantee: Guarantee) -> Card:
        card, remark = result_card(self.judged, guarantee, self.names), self.remark()
        return replace(card, blocks=(*card.blocks, Paragraph(remark, "note"))) if remark else card


class ClassicBoard(FrameBuilder):
    words: ClassicNarrator

    def show_start(self) -> None:
        if opening := self.words.opening():
            for position, v in enumerate(self.instance.ids):
                self.recorder.vertex(position, looks.input_vertex(self.trace.bounds.get(v)))
            self.recorder.shot("start", "The bounds", opening)

    def show_iteration(self, index: int, state: Residual) -> None:
        self.show_solve(index, state)
        self.show_remove(index, state)
        self.show_drop(index)
        self.show_fix(index, state)

    def show_moves(self) -> None:
        """What happens between the last iteration and the result."""
        if left := list(self.values):
            for i in left:
                self.set_value(i, None)
            self.remove(left, "Not needed: the fixed edges meet every requirement")
            narration = (
                "The fixed edges now meet every requirement, so the loop stops and leaves "
                f"{count(len(left), 'undecided edge')} unused."
            )
            self.recorder.shot("stop", "Stop", narration, line="result", fresh_edges=left)

    def show_ending(self) -> None:
        trace, guarantee = self.trace, self.trace.guarantee
        if guarantee is None:
            super().show_ending()
            return
        self.settle()
        self.show_moves()
        self.settle()
        if not trace.iterations:
            self.remove(self.recorder.drawing.edges, "Nothing is required")
            self.settle()
        bounds, limits = self.words.judged.bounds, guarantee.load_limits
        for position, v in enumerate(self.instance.ids):
            look = looks.final_vertex(trace.loads[v], bounds.get(v), limits.get(v))
            self.recorder.vertex(position, look)
        narration, card = self.words.result(guarantee), self.words.card(guarantee)
        self.recorder.shot("result", "Result", narration, line="result", card=card)
