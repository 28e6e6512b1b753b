"""Outlines of vertex sets.

A region is the padded hull of its members, less a berth round every other vertex. Where the hulls
of two sets meet, both are confined to their members' Voronoi cells. So a region holds no other
vertex, disjoint sets never touch, and a set lies inside every set above it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import shapely
from shapely.geometry.base import BaseGeometry

from wdviz.view.frames.drawing import Drawing, Point

_BERTH = 40
_DISC = 34  # a set of one vertex must show beyond that vertex's load ring


@dataclass(frozen=True, slots=True)
class Outline:
    rings: tuple[tuple[Point, ...], ...]  # filled by the even-odd rule
    tethers: tuple[tuple[Point, Point], ...]  # join the pieces of a set that other vertices split
    anchors: tuple[Point, ...]  # places on the border for the set's name, best first


class Outlines:
    """Outlines on one drawing. Most sets last for many iterations, so each is made once."""

    def __init__(self, drawing: Drawing) -> None:
        self._vertices = drawing.vertices
        self._points = [shapely.Point(v.x, v.y) for v in drawing.vertices]
        self._made: dict[tuple[tuple[int, ...], int, bool], Outline] = {}
        self._hulls: dict[tuple[tuple[int, ...], int], BaseGeometry] = {}

    def of(self, members: tuple[int, ...], height: int, confined: bool = False) -> Outline:
        """A set of greater `height` gets more room, which is what nests the outlines."""
        key = members, height, confined
        if key not in self._made:
            self._made[key] = _outline(self._pieces(*key))
        return self._made[key]

    def colliding(self, sets: Sequence[tuple[tuple[int, ...], int]]) -> set[int]:
        """The positions of the sets, given with their heights, whose hull meets another's."""
        hulls = [self._hull(*key) for key in sets]
        if len(hulls) < 2:
            return set()
        first, second = shapely.STRtree(hulls).query(hulls, "dwithin", distance=4)
        return set(first[first != second].tolist())

    def _hull(self, members: tuple[int, ...], height: int) -> BaseGeometry:
        if (members, height) not in self._hulls:
            hull = shapely.MultiPoint([self._points[i] for i in members]).convex_hull
            padding = max(_DISC, 29 + 90 * (1 - 0.86**height))
            self._hulls[members, height] = hull.buffer(padding, quad_segs=10)
        return self._hulls[members, height]

    @cached_property
    def _cells(self) -> list[BaseGeometry]:
        everything = shapely.MultiPoint(self._points)
        frame = everything.envelope.buffer(400).envelope
        if len(self._points) == 1:
            return [frame]
        return list(shapely.voronoi_polygons(everything, extend_to=frame, ordered=True).geoms)

    @cached_property
    def _berths(self) -> shapely.STRtree:
        discs = shapely.buffer(self._points, _BERTH, quad_segs=6)
        return shapely.STRtree(shapely.intersection(discs, self._cells))

    def _pieces(
        self, members: tuple[int, ...], height: int, confined: bool
    ) -> list[shapely.Polygon]:
        points = [self._points[i] for i in members]
        gap = 2 + 15 * 0.65**height
        hull = self._hull(members, height)
        if confined:
            # The slight growth closes the seams that rounding leaves between neighbouring cells.
            cells = shapely.union_all([self._cells[i] for i in members]).buffer(0.01, quad_segs=1)
            body = hull.intersection(cells.buffer(-gap, quad_segs=6))
        else:
            near = set(self._berths.query(hull, "dwithin", distance=gap).tolist()) - set(members)
            berths = shapely.union_all(self._berths.geometries[sorted(near)])
            body = hull.difference(berths.buffer(gap, quad_segs=6))
        rounded = body.buffer(-14, quad_segs=4).buffer(14, quad_segs=6)
        discs = [
            self._points[i].buffer(self._vertices[i].radius * 1.2, quad_segs=6) for i in members
        ]
        whole = shapely.union_all([rounded, *discs]).simplify(0.25)
        centres = shapely.MultiPoint(points)
        return [
            piece
            for piece in shapely.get_parts(whole)
            if isinstance(piece, shapely.Polygon) and piece.intersects(centres)
        ]


def _outline(pieces: list[shapely.Polygon]) -> Outline:
    rings = tuple(_points(ring) for piece in pieces for ring in (piece.exterior, *piece.interiors))
    gaps: nx.Graph[int] = nx.Graph()
    for i, piece in enumerate(pieces):
        distances = shapely.distance(piece, pieces[:i])
        gaps.add_weighted_edges_from((i, j, gap) for j, gap in enumerate(distances))
    bridges = [
        _points(shapely.shortest_line(pieces[i], pieces[j]))
        for i, j in nx.minimum_spanning_tree(gaps).edges
    ]
    border = max(pieces, key=lambda piece: piece.area).exterior
    spots = shapely.line_interpolate_point(border, [i / 12 for i in range(12)], normalized=True)
    anchors = sorted(_points(shapely.MultiPoint(list(spots))), key=lambda spot: spot[1])
    return Outline(rings, tuple((start, end) for start, end in bridges), tuple(anchors))


def _points(geometry: BaseGeometry) -> tuple[Point, ...]:
    return tuple(map(tuple, shapely.get_coordinates(geometry).round(1).tolist()))
