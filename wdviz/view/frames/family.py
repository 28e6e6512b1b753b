"""An iteration's laminar family as nested regions, each with its equation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from wdviz.algorithms.narrator import Mark
from wdviz.explain.loads import addition
from wdviz.model.instance import Instance
from wdviz.model.residual import Residual, residuals
from wdviz.model.trace import Family, Trace
from wdviz.model.wording import number, subscript
from wdviz.rounding.families import family_of
from wdviz.view.frames.drawing import Drawing
from wdviz.view.frames.film import Region
from wdviz.view.frames.outlines import Outlines
from wdviz.view.palette import level_colour


def is_small(instance: Instance) -> bool:
    """Whether all of a run's families can be worked out and drawn at once."""
    return len(instance.vertices) <= 60


class Families:
    """The families of one run on one drawing, each worked out when it is first asked for."""

    def __init__(self, trace: Trace, drawing: Drawing) -> None:
        self._trace = trace
        self._names = trace.instance.names
        self.outlines = Outlines(drawing)
        self._members = trace.instance.positions
        self._numbers: dict[frozenset[str], int] = {}
        for iteration in trace.iterations:
            for side, *_ in _nested(iteration.laminar or (), trace.instance, self.outlines):
                self.name(side)
        self._named_at_first = len(self._numbers)

    @cached_property
    def _states(self) -> list[Residual]:
        return list(residuals(self._trace))

    @property
    def named_later(self) -> list[frozenset[str]]:
        """The sets that were named on request, in order. A copy that is given them agrees."""
        return list(self._numbers)[self._named_at_first :]

    @named_later.setter
    def named_later(self, sets: Sequence[frozenset[str]]) -> None:
        named = [*list(self._numbers)[: self._named_at_first], *sets]
        self._numbers = {side: place for place, side in enumerate(named, 1)}

    def name(self, side: frozenset[str]) -> str:
        """A set keeps its name for the whole run."""
        if len(side) == 1:
            return self._names.vertex(*side)
        return f"U{subscript(self._numbers.setdefault(side, len(self._numbers) + 1))}"

    def of(self, index: int) -> tuple[Region, ...]:
        iteration = self._trace.iterations[index]
        family = family_of(self._trace, index) if iteration.laminar is None else iteration.laminar
        return self.regions(family, self._states[index], iteration.x)

    def regions(
        self, sets: Family, state: Residual, x: Mapping[int, Fraction]
    ) -> tuple[Region, ...]:
        """Any sets as regions, with their rows under x."""
        edges = state.instance.edges
        incident: dict[str, list[int]] = defaultdict(list)
        for i in (*x, *state.fixed):
            incident[edges[i].u].append(i)
            # A row of the edges inside a set would otherwise meet each edge twice.
            if not state.in_row(edges[i], {edges[i].u, edges[i].v}):
                incident[edges[i].v].append(i)
        regions = []
        for side, depth, height, confined in _nested(sets, state.instance, self.outlines):
            row = sorted(i for v in side for i in incident[v] if state.in_row(edges[i], side))
            undecided = [i for i in dict.fromkeys(row) if i in x]
            members, name = self._members(side), self.name(side)
            equation = _equation(
                name, state, side, [x[i] for i in undecided], len(row) - len(undecided)
            )
            regions.append(
                Region(
                    name=name,
                    members=members,
                    caption=self._names.side(side, 12),
                    colour=level_colour(height),
                    depth=depth,
                    outline=self.outlines.of(members, height, confined),
                    edges=tuple(dict.fromkeys(row)),
                    equation=equation,
                )
            )
        return tuple(regions)


def _nested(
    sets: Family, instance: Instance, outlines: Outlines
) -> Iterator[tuple[frozenset[str], int, int, bool]]:
    """Each set before those inside it: its depth, its height, and whether it is confined."""
    by_size = sorted(sets, key=lambda side: (len(side), instance.positions(side)))
    larger = [side for side in by_size if len(side) > 1]
    children: dict[frozenset[str] | None, list[frozenset[str]]] = defaultdict(list)
    heights: dict[frozenset[str], int] = {}
    for side in by_size:
        below = max((heights[child] for child in children[side]), default=0)
        heights[side] = below + (len(side) > 1)
        children[next((other for other in larger if side < other), None)].append(side)

    def last_first(
        parent: frozenset[str] | None, depth: int, confined: bool
    ) -> list[tuple[frozenset[str], int, bool]]:
        row = sorted(children[parent], key=lambda side: (len(side) == 1, instance.positions(side)))
        wide = [(instance.positions(side), heights[side]) for side in row if len(side) > 1]
        colliding = () if confined else outlines.colliding(wide)
        return [(side, depth, confined or i in colliding) for i, side in enumerate(row)][::-1]

    waiting = last_first(None, 0, False)
    while waiting:
        side, depth, confined = waiting.pop()
        yield side, depth, heights[side], confined
        waiting += last_first(side, depth + 1, confined)


def regions_of(
    marks: Sequence[Mark], instance: Instance, outlines: Outlines, *, confined: bool = False
) -> tuple[Region, ...]:
    """The sets may cross. Each gets more room than the smaller ones that it meets."""
    drawn: list[tuple[Mark, int]] = []
    for mark in sorted((mark for mark in marks if mark.side), key=lambda mark: len(mark.side)):
        below = (height + 1 for other, height in drawn if other.side & mark.side)
        drawn.append((mark, max([int(len(mark.side) > 1), *below])))
    return tuple(
        _marked(mark, instance, outlines, 0, height, confined) for mark, height in reversed(drawn)
    )


def nested_regions(
    marks: Sequence[Mark], instance: Instance, outlines: Outlines
) -> tuple[Region, ...]:
    """Sets that do not cross, with the outlines that they have as a family."""
    by_side = {mark.side: mark for mark in marks}
    return tuple(
        _marked(by_side[side], instance, outlines, depth, height, confined)
        for side, depth, height, confined in _nested(tuple(by_side), instance, outlines)
    )


def _marked(
    mark: Mark, instance: Instance, outlines: Outlines, depth: int, height: int, confined: bool
) -> Region:
    members = instance.positions(mark.side)
    return Region(
        name=mark.name,
        members=members,
        caption=instance.names.side(mark.side, 12),
        colour=mark.colour or level_colour(height),
        depth=depth,
        outline=outlines.of(members, height, confined),
        edges=mark.edges,
        equation=mark.equation,
    )


def _equation(
    name: str, state: Residual, side: frozenset[str], terms: Sequence[Fraction], fixed: int
) -> str:
    total, full = sum(terms, Fraction(0)), state.full_rhs(side)
    row, need = state.polytope.edges_text(name), state.polytope.rhs_text(name)
    less = f", less {fixed} fixed, leaves {number(full - fixed)}" if fixed else ""
    return f"x*({row}) = {addition([*map(number, terms)], total)}\n{need} = {full}{less}"
