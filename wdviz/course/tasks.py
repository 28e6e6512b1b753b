"""What a student does on a figure, with the verdict on every answer that can be given."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from wdviz.explain.answer import Picture
from wdviz.explain.cards import Light
from wdviz.explain.looks import EdgeLook


@dataclass(frozen=True, slots=True)
class Verdict:
    right: bool
    text: str  # plain, unless it is `Html`
    light: Light | None = None
    picture: Picture | None = None


class Item(NamedTuple):
    kind: Literal["edge", "vertex"]
    position: int


@dataclass(frozen=True, kw_only=True)
class Pick:
    """One click, on the graph or on a button."""

    worked: Verdict
    items: Mapping[Item, Verdict] = field(default_factory=dict)
    buttons: tuple[tuple[str, Verdict], ...] = ()


@dataclass(frozen=True, kw_only=True)
class MarkAll:
    """Exactly the items with a right verdict are to be marked."""

    worked: Verdict
    items: Mapping[Item, Verdict]


@dataclass(frozen=True, kw_only=True)
class FindSet:
    """`sets` is by bit mask. With `wanted`, one set of each of its groups is to be found."""

    worked: Verdict
    sets: Mapping[int, Verdict]
    wanted: tuple[tuple[int, ...], ...] = ()


@dataclass(frozen=True, slots=True)
class Blank:
    label: str
    answer: Fraction
    hint: str  # for a wrong number that has no reason of its own
    reasons: Mapping[Fraction, str]


@dataclass(frozen=True, kw_only=True)
class FillIn:
    worked: Verdict
    blanks: tuple[Blank, ...]
    light: Light | None = None  # what the question is about


@dataclass(frozen=True, slots=True)
class CutRow:
    name: str
    edges: tuple[int, ...]
    need: int
    picture: Picture


@dataclass(frozen=True, slots=True)
class BoundRow:
    name: str
    vertex: int
    weights: tuple[tuple[int, Fraction], ...]  # by edge
    bound: Fraction


@dataclass(frozen=True, kw_only=True)
class SetValues:
    """A click gives an edge the next of the `values`. The browser adds up the rows."""

    worked: Verdict
    goal: Literal["break", "build"]
    values: tuple[Fraction, ...]
    looks: tuple[EdgeLook, ...]  # one for each value
    start: tuple[int, ...]  # each edge's position in `values`
    solution: tuple[int, ...] | None  # None if the goal cannot be reached
    cuts: tuple[CutRow, ...]
    bounds: tuple[BoundRow, ...]
    costs: tuple[Fraction, ...]
    limit: Fraction | None = None  # on the cost
    strict: bool = False  # the cost is to be below the limit


Task: TypeAlias = Pick | MarkAll | FindSet | FillIn | SetValues
