"""Vertex sets and highlights that an explanation puts on the graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from wdviz.explain.cards import Light
from wdviz.model.instance import Instance
from wdviz.model.residual import Residual
from wdviz.model.wording import Names, number, relation
from wdviz.view.frames.film import Region
from wdviz.view.frames.outlines import Outlines
from wdviz.view.palette import level_colour


@dataclass(frozen=True, slots=True)
class Mark:
    """A set to draw. No colour means that of its level."""

    name: str
    side: frozenset[str]
    edges: tuple[int, ...]
    equation: str  # two lines
    colour: str | None = None


def positions(instance: Instance, vertices: Iterable[str]) -> tuple[int, ...]:
    return tuple(sorted(map(instance.index.__getitem__, vertices)))


def light(instance: Instance, edges: Iterable[int] = (), vertices: Iterable[str] = ()) -> Light:
    return Light(tuple(edges), positions(instance, vertices))


def row_edges(state: Residual, name: str) -> str:
    return f"{'E' if state.tree else 'δ'}({name})"


def row_mark(
    name: str,
    side: frozenset[str],
    state: Residual,
    x: Mapping[int, Fraction],
    colour: str | None = None,
    symbol: str = "x*",
) -> Mark:
    """A set with its row under x."""
    terms, rhs = state.terms(side, x), Fraction(state.rhs(side))
    value = sum(terms.values(), Fraction(0))
    limit = f"|{name}| − 1" if state.tree else f"f({name})"
    less = ", less the fixed edges" * (rhs != state.full_rhs(side))
    equation = (
        f"{symbol}({row_edges(state, name)}) = {number(value)}\n"
        f"{relation(value, rhs)} {number(rhs)}, which is {limit}{less}"
    )
    return Mark(name, side, tuple(terms), equation, colour)


def regions(
    marks: Sequence[Mark], instance: Instance, names: Names, outlines: Outlines
) -> tuple[Region, ...]:
    """The sets may cross. Each gets more room than the smaller ones that it meets."""
    drawn: list[tuple[Mark, int]] = []
    for mark in sorted((mark for mark in marks if mark.side), key=lambda mark: len(mark.side)):
        below = (height + 1 for other, height in drawn if other.side & mark.side)
        drawn.append((mark, max([int(len(mark.side) > 1), *below])))
    return tuple(
        Region(
            name=mark.name,
            members=(members := positions(instance, mark.side)),
            caption=names.side(mark.side, 12),
            colour=mark.colour or level_colour(height),
            depth=0,
            outline=outlines.of(members, height),
            edges=mark.edges,
            equation=mark.equation,
        )
        for mark, height in reversed(drawn)
    )
