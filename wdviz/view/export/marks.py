"""The few marks that every picture is made of. Each medium only has to draw these.

Lengths are pixels and y grows downwards. Colours are keys of a theme.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from wdviz.view.frames.drawing import Point

Align: TypeAlias = Literal["left", "centre", "right"]


@dataclass(frozen=True, slots=True)
class Stroke:
    colour: str
    width: float = 1.0
    dashes: tuple[float, ...] | None = None
    opacity: float = 1.0
    round: bool = False  # its ends


@dataclass(frozen=True, slots=True)
class Fill:
    colour: str
    opacity: float = 1.0


@dataclass(frozen=True, slots=True)
class Line:
    """Straight, or with `control` a quadratic Bézier curve."""

    start: Point
    end: Point
    stroke: Stroke
    control: Point | None = None


@dataclass(frozen=True, slots=True)
class Area:
    """Closed rings. A hole runs the other way round than the ring that holds it."""

    rings: tuple[tuple[Point, ...], ...]
    fill: Fill | None = None
    stroke: Stroke | None = None


@dataclass(frozen=True, slots=True)
class Circle:
    """With `share` below 1, the arc that runs clockwise from the top."""

    centre: Point
    radius: float
    fill: Fill | None = None
    stroke: Stroke | None = None
    share: float = 1.0


@dataclass(frozen=True, slots=True)
class Box:
    left: float
    top: float
    width: float
    height: float
    fill: Fill | None = None
    stroke: Stroke | None = None
    corner: float = 0.0


@dataclass(frozen=True, slots=True)
class Text:
    """One line, shown as typed. `y` is its baseline."""

    x: float
    y: float
    text: str
    size: float
    colour: str = "ink"
    bold: bool = False
    align: Align = "left"


Mark: TypeAlias = Line | Area | Circle | Box | Text


def moved(mark: Mark, corner: Point, scale: float) -> Mark:
    """The mark of a picture that is scaled, and then put with its top left at `corner`."""

    def at(point: Point) -> Point:
        return corner[0] + point[0] * scale, corner[1] + point[1] * scale

    if isinstance(mark, Text):
        x, y = at((mark.x, mark.y))
        return replace(mark, x=x, y=y, size=mark.size * scale)
    if stroke := mark.stroke:
        dashes = stroke.dashes and tuple(dash * scale for dash in stroke.dashes)
        mark = replace(mark, stroke=replace(stroke, width=stroke.width * scale, dashes=dashes))
    if isinstance(mark, Line):
        control = mark.control and at(mark.control)
        return replace(mark, start=at(mark.start), end=at(mark.end), control=control)
    if isinstance(mark, Area):
        return replace(mark, rings=tuple(tuple(map(at, ring)) for ring in mark.rings))
    if isinstance(mark, Circle):
        return replace(mark, centre=at(mark.centre), radius=mark.radius * scale)
    width, height, rounding = mark.width * scale, mark.height * scale, mark.corner * scale
    return Box(*at((mark.left, mark.top)), width, height, mark.fill, mark.stroke, rounding)


@dataclass(frozen=True, slots=True)
class Picture:
    width: int
    height: int
    title: str
    marks: tuple[Mark, ...]  # the lowest first
    unplaced: int = 0  # the fractions and names that found no room

    @property
    def text(self) -> str:
        return "".join(mark.text for mark in self.marks if isinstance(mark, Text))
