"""An answer to a question, and the run that it is about."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from wdviz.algorithms import family_of
from wdviz.analysis.wording import edge_name
from wdviz.explain.cards import Card, Paragraph, Question, Steps
from wdviz.explain.marks import Mark, regions
from wdviz.explain.named import named
from wdviz.model.residual import Residual, residuals
from wdviz.model.trace import Trace
from wdviz.model.wording import Names
from wdviz.view.frames.drawing import Drawing, draw
from wdviz.view.frames.family import Families
from wdviz.view.frames.film import EdgeLook, Film, Region, VertexLook
from wdviz.view.frames.outlines import Outlines


@dataclass(frozen=True, slots=True, kw_only=True)
class Picture:
    """What is drawn instead of the step's own looks, sets and words. None keeps those."""

    edges: Mapping[int, EdgeLook] = field(default_factory=dict)
    vertices: Mapping[int, VertexLook] = field(default_factory=dict)
    regions: tuple[Region, ...] | None = None
    noted: tuple[int, ...] = ()  # vertices that glow, and keep their badge at any zoom
    title: str | None = None
    narration: str | None = None
    caption: str = ""  # over the graph
    beside: Picture | None = None  # a second graph, with every look


@dataclass(frozen=True, slots=True)
class Answer:
    """It may be shown only at its `steps`."""

    question: Question
    steps: Steps
    card: Card
    picture: Picture | None = None


class Subject:
    """A run and its film. In `trace` the vertices go by their names on the screen."""

    def __init__(self, trace: Trace, film: Film, families: Families) -> None:
        self.trace, self.back = named(trace)
        self.instance = self.trace.instance
        self.names = Names(self.instance)
        self.film = film
        self.last = len(film.frames) - 1
        self._families = families
        self._outlines = Outlines(film.drawing)
        self._steps: dict[int, Steps] = {}
        for step, frame in enumerate(film.frames):
            if frame.iteration is not None:
                self._steps[frame.iteration] = self._steps.get(frame.iteration, (step,))[0], step

    @cached_property
    def states(self) -> list[Residual]:
        return list(residuals(self.trace))

    @property
    def iterating(self) -> Steps | None:
        """The steps that show an iteration."""
        spans = self._steps.values()
        return (min(spans)[0], max(spans)[1]) if spans else None

    def steps_of(self, first: int, last: int | None = None) -> Steps:
        """Those of an iteration, or of several."""
        return self._steps[first][0], self._steps[first if last is None else last][1]

    def step_of(self, phase: str, index: int | None) -> int | None:
        frames = enumerate(self.film.frames)
        return next((s for s, f in frames if (f.phase, f.iteration) == (phase, index)), None)

    def with_family(self, index: int) -> Trace:
        """A large run has no families yet, and each is worth keeping."""
        steps = list(self.trace.iterations)
        if steps[index].laminar is None:
            steps[index] = replace(steps[index], laminar=family_of(self.trace, index))
            self.trace = replace(self.trace, iterations=tuple(steps))
        return self.trace

    def set_name(self, side: frozenset[str], index: int) -> str:
        """A member of the family goes by its name on the graph."""
        if len(side) == 1 or side in (self.with_family(index).iterations[index].laminar or ()):
            return self._families.name(self.back.side(side))
        return self.names.side(side, 6)

    def regions(self, marks: Sequence[Mark]) -> tuple[Region, ...]:
        return regions(marks, self.instance, self.names, self._outlines)

    def about(self, edge: int, sentence: str) -> str:
        """A sentence of the analysis, with the edge told apart from those parallel to it."""
        return sentence.replace(edge_name(self.instance, edge), self.names.edge(edge), 1)

    def undrawn(self, edges: Iterable[int]) -> Drawing | None:
        """Those of the edges that a large graph's film leaves out."""
        missing = set(edges).difference(self.film.drawing.edges)
        return draw(self.instance, self.names, missing, (), None) if missing else None


def iteration_note(index: int) -> Paragraph:
    return Paragraph(f"For x* of iteration {index + 1}, before it is rounded.", "note")
