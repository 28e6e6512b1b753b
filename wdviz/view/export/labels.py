"""All text on the graph. Each label takes the first free spot, the most important first.

A picture cannot be zoomed as the player can, so a label that matters tries again in smaller type,
and is counted if it still finds no room.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple

import shapely

from wdviz.model.wording import shown
from wdviz.view.export.graph import Shot, along
from wdviz.view.export.lettering import shortened, width_of
from wdviz.view.export.marks import Box, Fill, Mark, Stroke, Text
from wdviz.view.frames.drawing import Point
from wdviz.view.palette import EDGE_STYLES, VERTEX_STYLES

_EDGE_SPOTS = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8)
_END_SPOTS = (0, 0.06, 0.12, 0.18)
_WHOLE_CURVE = [i / 16 for i in range(17)]
_CELL = 64
_FRACTION_RANK = EDGE_STYLES["fractional"].rank


class _Words(NamedTuple):
    text: str
    size: float
    colour: str
    bold: bool


@dataclass(frozen=True, slots=True)
class _Label:
    key: str
    lines: Sequence[_Words]
    spots: Callable[[float, float], Sequence[Point]]  # centres for a width and a height
    rank: float
    border: bool = False
    needed: bool = False


class _Room:
    """The part of the window that is still free."""

    def __init__(self, window: Box) -> None:
        self._window = window
        self._cells: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def _near(self, box: Box) -> Iterator[list[Box]]:
        across = range(int(box.left // _CELL), int((box.left + box.width) // _CELL) + 1)
        down = range(int(box.top // _CELL), int((box.top + box.height) // _CELL) + 1)
        return (self._cells[cell] for cell in product(across, down))

    def is_free(self, box: Box) -> bool:
        window = self._window
        return (
            0 <= box.left - window.left <= window.width - box.width
            and 0 <= box.top - window.top <= window.height - box.height
            and not any(
                -box.width < box.left - other.left < other.width
                and -box.height < box.top - other.top < other.height
                for cell in self._near(box)
                for other in cell
            )
        )

    def take(self, box: Box) -> None:
        for cell in self._near(box):
            cell.append(box)


def label_marks(shot: Shot, last_spots: dict[str, int]) -> tuple[list[Mark], int]:
    """The labels, and how many needed ones found no room.

    `last_spots` carries over from step to step, so that labels stay still.
    """
    size = max(
        13 if len(shot.scene.vertices) <= 60 else 10, min(22, round(15.5 * shot.camera.zoom))
    )
    room = _Room(shot.camera.window)
    marks: list[Mark] = []
    labels = [*_edge_labels(shot, size), *_region_labels(shot, size), *_arc_labels(shot, size)]
    for index in shot.scene.vertices:
        (x, y), radius = shot.vertex(index)
        room.take(Box(x - radius - 2, y - radius - 2, 2 * radius + 4, 2 * radius + 4))
        name = shot.drawing.vertices[index].name
        snug = min(size * 1.15, radius * 1.35, radius * 1.75 / max(width_of(name, 1, True), 0.1))
        named = snug >= (size * 0.8 if len(name) > 3 else 9)
        if named:
            marks.append(Text(x, y + snug * 0.31, name, snug, bold=True, align="centre"))
        labels += _vertex_labels(shot, index, size, named=named)
    unplaced = 0
    for label in sorted(labels, key=lambda label: -label.rank):
        attempts = (
            _placed(label, factor, room, last_spots)
            for factor in ((1, 0.82, 0.66) if label.needed else (1,))
        )
        found = next(filter(None, attempts), [])
        marks += found
        unplaced += label.needed and not found
    return marks, unplaced


def _placed(label: _Label, factor: float, room: _Room, last_spots: dict[str, int]) -> list[Mark]:
    lines = [line._replace(size=line.size * factor) for line in label.lines]
    height = 3 + sum(line.size * 1.1 for line in lines)
    width = max(height * 0.8, *(width_of(line.text, line.size, line.bold) + 7 for line in lines))
    spots = label.spots(width, height)
    fill = Fill("paper", 1 if label.border else 0.85)
    stroke = Stroke(lines[0].colour, opacity=0.55) if label.border else None
    for choice in (min(last_spots.get(label.key, 0), len(spots) - 1), *range(len(spots))):
        x, y = spots[choice]
        box = Box(x - width / 2, y - height / 2, width, height, fill, stroke, min(6, height / 3))
        if room.is_free(box):
            break
    else:
        return []
    room.take(box)
    last_spots[label.key] = choice
    marks: list[Mark] = [box]
    top = box.top + 1.5
    for text, size, colour, bold in lines:
        marks.append(Text(x, top + size * 0.86, text, size, colour, bold, "centre"))
        top += size * 1.1
    return marks


def _vertex_labels(shot: Shot, index: int, size: float, *, named: bool) -> Iterator[_Label]:
    look, shape, zoom = shot.scene.vertices[index], shot.drawing.vertices[index], shot.camera.zoom
    style = VERTEX_STYLES[look.style]
    urgent = index in shot.scene.frame.fresh_vertices
    roomy = zoom >= 0.7 or urgent
    lines = []
    if not named:
        lines.append(_Words(shortened(shape.name, size * 11, size, True), size * 0.9, "ink", True))
    if look.badge and (roomy or (zoom >= 0.45 and len(shot.scene.vertices) <= 40)):
        lines.append(_Words(shown(look.badge), size * 0.95, style.colour, style.rank > 3))
        if look.status and roomy:
            lines.append(_Words(look.status, size * 0.8, style.colour, False))
    (x, y), radius = shot.vertex(index)
    reach = radius + 3 + 5 * min(1, zoom)

    def spots(width: float, height: float) -> list[Point]:
        found = []
        for angle in shape.directions:
            across, down = math.cos(angle), math.sin(angle)
            stretch = 1 / max(abs(across), abs(down))
            found.append(
                (
                    x + across * (stretch * width / 2 + reach * 1.1),
                    y + down * (stretch * height / 2 + reach * 1.1),
                )
            )
        return found

    if lines:
        rank = 20 if urgent else style.rank + 0.5
        yield _Label(f"v{index}", lines, spots, rank, needed=roomy or not named)


def _on_curve(curve: tuple[Point, Point, Point], shares: Sequence[float], *_: float) -> list[Point]:
    return [along(curve, share) for share in shares]


def _on_or_beside_edge(shot: Shot, index: int, width: float, height: float) -> list[Point]:
    """An edge that is too short to carry its label has it touch the middle from one side."""
    spots = _on_curve(shot.curve(index), _EDGE_SPOTS)
    start, _, end = shot.curve(index)
    if math.dist(start, end) > 4 * max(width, height):
        return spots
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    across, down = math.sin(angle), -math.cos(angle)
    reach = (abs(across) * width + abs(down) * height) / 2 + 1
    x, y = spots[0]
    return spots + [(x + side * reach * across, y + side * reach * down) for side in (1, -1)]


def _edge_labels(shot: Shot, size: float) -> Iterator[_Label]:
    zoom, fresh = shot.camera.zoom, shot.scene.frame.fresh_edges
    roomy = zoom >= (0.45 if len(shot.scene.vertices) <= 40 else 0.7)
    for index, look in shot.edges.items():
        style = EDGE_STYLES[look.style]
        urgent = len(fresh) <= 12 and index in fresh
        if not (roomy or urgent or style.rank >= _FRACTION_RANK):
            continue
        if look.label:
            colour = "shared" if look.shared and look.style == "plain" else style.text_colour
            major = style.rank > 0
            needed = major and look.style != "one"  # the legend already says that x* is 1
            words = _Words(shown(look.label), size if major else size * 0.85, colour, major)
            spots = (
                partial(_on_or_beside_edge, shot, index)
                if needed or urgent
                else partial(_on_curve, shot.curve(index), _EDGE_SPOTS)
            )
            yield _Label(f"e{index}", [words], spots, style.rank + 10 * urgent, major, needed)
        if look.ends and (zoom >= 0.45 or urgent):
            yield from _end_labels(shot, index, size)


def _end_labels(shot: Shot, index: int, size: float) -> Iterator[_Label]:
    look = shot.edges[index]
    start, _, end = shot.curve(index)
    radius = shot.vertex(shot.drawing.edges[index].u)[1]
    near = min(0.33, (radius + 12 * shot.camera.zoom + size * 1.5) / max(math.dist(start, end), 1))
    shares = [min(0.42, near + more) for more in _END_SPOTS]
    for at_v, text in enumerate(look.ends or ()):
        if text:
            words = _Words(
                shown(text), size * 0.82, "shared" if look.shared else "muted", look.shared
            )
            spots = partial(
                _on_curve, shot.curve(index), [1 - t for t in shares] if at_v else shares
            )
            rank = 4.8 if look.shared else 0.5
            yield _Label(f"{at_v}e{index}", [words], spots, rank, needed=look.shared)


def _arc_labels(shot: Shot, size: float) -> Iterator[_Label]:
    curves = [shot.arc(arc) for arc in shot.requirements]
    tracks = shapely.STRtree([shapely.LineString(_on_curve(c, _WHOLE_CURVE)) for c in curves])
    for arc, curve in zip(shot.requirements, curves, strict=True):
        # Where arcs cross, a label could be taken for the other's.
        crowding = {
            share: len(
                tracks.query(shapely.Point(along(curve, share)), "dwithin", distance=3 * size)
            )
            for share in _EDGE_SPOTS
        }
        spots = partial(_on_curve, curve, sorted(crowding, key=crowding.__getitem__))
        words = _Words(arc.label, size, "slack", True)
        yield _Label(f"p{arc.u} {arc.v}", [words], spots, 1.5, border=True, needed=True)


def _region_labels(shot: Shot, size: float) -> Iterator[_Label]:
    def on_border(anchors: Sequence[Point], *_: float) -> list[Point]:
        return [shot.camera(anchor) for anchor in anchors]

    for region in shot.regions:
        if len(region.members) > 1 and region.name:
            words = _Words(region.name, size * 0.95, region.colour, True)
            spots = partial(on_border, region.outline.anchors)
            yield _Label(f"r{region.name}", [words], spots, 0.9, border=True)
