"""An iteration's laminar family as nested regions, each with its equation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from wdviz.algorithms import family_of
from wdviz.model.residual import Residual, residuals
from wdviz.model.trace import Family, Trace
from wdviz.model.wording import Names, number, subscript
from wdviz.view.frames.drawing import Drawing
from wdviz.view.frames.film import Region
from wdviz.view.frames.outlines import Outlines
from wdviz.view.palette import level_colour

_MOST_TERMS = 12


class Families:
    """The families of one run on one drawing, each worked out when it is first asked for."""

    def __init__(self, trace: Trace, drawing: Drawing) -> None:
        self._trace = trace
        self._names = Names(trace.instance)
        self._outlines = Outlines(drawing)
        self._states = list(residuals(trace))
        self._numbers: dict[frozenset[str], int] = {}
        for iteration in trace.iterations:
            for side, *_ in self._nested(iteration.laminar or ()):
                self.name(side)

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
        if not state.tree:
            for i in (*x, *state.fixed):
                incident[edges[i].v].append(i)
        regions = []
        for side, depth, height, confined in self._nested(sets):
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
                    outline=self._outlines.of(members, height, confined),
                    edges=tuple(dict.fromkeys(row)),
                    equation=equation,
                )
            )
        return tuple(regions)

    def _members(self, side: frozenset[str]) -> tuple[int, ...]:
        return tuple(sorted(map(self._trace.instance.index.__getitem__, side)))

    def _nested(self, sets: Family) -> Iterator[tuple[frozenset[str], int, int, bool]]:
        """Each set before those inside it: its depth, its height, and whether it is confined."""
        by_size = sorted(sets, key=lambda side: (len(side), self._members(side)))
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
            row = sorted(children[parent], key=lambda side: (len(side) == 1, self._members(side)))
            wide = [(self._members(side), heights[side]) for side in row if len(side) > 1]
            colliding = () if confined else self._outlines.colliding(wide)
            return [(side, depth, confined or i in colliding) for i, side in enumerate(row)][::-1]

        waiting = last_first(None, 0, False)
        while waiting:
            side, depth, confined = waiting.pop()
            yield side, depth, heights[side], confined
            waiting += last_first(side, depth + 1, confined)


def _equation(
    name: str, state: Residual, side: frozenset[str], terms: Sequence[Fraction], fixed: int
) -> str:
    total, full = sum(terms, Fraction(0)), state.full_rhs(side)
    parts = [number(term) for term in terms]
    if len(parts) > _MOST_TERMS:
        ones = terms.count(Fraction(1))
        parts = [number(term) for term in terms if term != 1] + [f"{ones}·1"] * bool(ones)
    working = f"{' + '.join(parts)} = " if len(terms) > 1 else ""
    row, need = (f"E({name})", f"|{name}| − 1") if state.tree else (f"δ({name})", f"f({name})")
    less = f", less {fixed} fixed, leaves {number(full - fixed)}" if fixed else ""
    return f"x*({row}) = {working}{number(total)}\n{need} = {full}{less}"
