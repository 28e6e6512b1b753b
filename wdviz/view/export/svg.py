"""A picture as SVG, in which text stays text."""

from __future__ import annotations

import math
from collections.abc import Mapping
from html import escape

from wdviz.view.export.lettering import FAMILY, SIZE_FACTOR
from wdviz.view.export.marks import Area, Box, Circle, Fill, Line, Mark, Picture, Stroke, Text
from wdviz.view.frames.drawing import Point
from wdviz.view.palette import THEMES

_ANCHORS = {"left": "", "centre": ' text-anchor="middle"', "right": ' text-anchor="end"'}


def to_svg(picture: Picture, theme: str) -> str:
    colours, width, height = THEMES[theme], picture.width, picture.height
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" stroke-linejoin="round" '
            f'font-family="{FAMILY}, Verdana, sans-serif">',
            f"<title>{escape(picture.title)}</title>",
            f'<rect width="{width}" height="{height}" fill="{colours["paper"]}"/>',
            *(_element(mark, colours) for mark in picture.marks),
            "</svg>\n",
        ]
    )


def _element(mark: Mark, colours: Mapping[str, str]) -> str:
    if isinstance(mark, Text):
        weight = ' font-weight="bold"' * mark.bold
        return (
            f'<text x="{mark.x:.1f}" y="{mark.y:.1f}" font-size="{mark.size * SIZE_FACTOR:.1f}" '
            f'fill="{colours[mark.colour]}"{weight}{_ANCHORS[mark.align]}>'
            f"{escape(mark.text, quote=False)}</text>"
        )
    fill = None if isinstance(mark, Line) else mark.fill
    return f"<{_shape(mark)} {_paint(fill, mark.stroke, colours)}/>"


def _shape(mark: Line | Area | Circle | Box) -> str:
    if isinstance(mark, Line):
        way = f"Q{_pair(mark.control)} " if mark.control else "L"
        return f'path d="M{_pair(mark.start)}{way}{_pair(mark.end)}"'
    if isinstance(mark, Area):
        rings = "".join(f"M{' '.join(map(_pair, ring))}Z" for ring in mark.rings)
        return f'path d="{rings}" fill-rule="evenodd"'
    if isinstance(mark, Box):
        return (
            f'rect x="{mark.left:.1f}" y="{mark.top:.1f}" width="{mark.width:.1f}" '
            f'height="{mark.height:.1f}" rx="{mark.corner:.1f}"'
        )
    (x, y), radius = mark.centre, mark.radius
    if mark.share >= 1:
        return f'circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"'
    # In two halves, because an arc whose ends nearly meet is ill-defined.
    halves = "".join(
        f"A{radius:.2f},{radius:.2f} 0 0 1 "
        f"{x + radius * math.sin(angle):.2f},{y - radius * math.cos(angle):.2f}"
        for angle in (math.pi * mark.share, math.tau * mark.share)
    )
    return f'path d="M{x:.2f},{y - radius:.2f}{halves}"'


def _pair(point: Point) -> str:
    return f"{point[0]:.1f},{point[1]:.1f}"


def _paint(fill: Fill | None, stroke: Stroke | None, colours: Mapping[str, str]) -> str:
    parts = [f'fill="{colours[fill.colour] if fill else "none"}"']
    if fill and fill.opacity < 1:
        parts.append(f'fill-opacity="{fill.opacity:g}"')
    if stroke:
        parts.append(f'stroke="{colours[stroke.colour]}" stroke-width="{stroke.width:.2f}"')
        if stroke.opacity < 1:
            parts.append(f'stroke-opacity="{stroke.opacity:g}"')
        if stroke.dashes:
            parts.append(f'stroke-dasharray="{" ".join(f"{d:.1f}" for d in stroke.dashes)}"')
        if stroke.round:
            parts.append('stroke-linecap="round"')
    return " ".join(parts)
