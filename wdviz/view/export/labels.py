"""All text on the graph. The player's own scripts word and place it, here in QuickJS."""

from __future__ import annotations

import json
from typing import Any

import quickjs

from wdviz.view.export.graph import Shot
from wdviz.view.export.lettering import width_of
from wdviz.view.export.marks import Box, Fill, Mark, Stroke, Text
from wdviz.view.frames.drawing import Point
from wdviz.view.plain_data import as_data
from wdviz.view.player.assets import label_script

_SMALLEST_TYPE = 6.5  # a picture cannot be zoomed, so a label that matters shrinks to find room


class Labeller:
    """For the steps of one film, through which each label keeps its spot if it can."""

    def __init__(self) -> None:
        self._script = quickjs.Context()
        self._script.add_callable("widthInEm", lambda text, bold: width_of(text, 1, bool(bold)))
        self._script.eval(f"{label_script()}\nconst spots = new Map();")
        self._place = self._script.eval(
            "(sheet) => JSON.stringify(placeLabels(JSON.parse(sheet), widthInEm, spots))"
        )

    def marks(self, shot: Shot) -> tuple[list[Mark], int]:
        """The labels, and how many needed ones found no room."""
        placed = json.loads(self._place(json.dumps(_sheet(shot))))
        marks: list[Mark] = []
        for label in (*placed["names"], *placed["labels"]):
            x, lines, height = label["x"], label["lines"], label["height"]
            top = label["y"] - height / 2
            if "item" in label:
                fill = Fill("paper", 1 if label["border"] or "edge" in label["item"] else 0.85)
                stroke = Stroke(lines[0]["colour"], opacity=0.55) if label["border"] else None
                left, corner = x - label["width"] / 2, min(6, height / 3)
                marks.append(Box(left, top, label["width"], height, fill, stroke, corner))
                top += 1.5
            for line in lines:
                size, bold = line["size"], bool(line.get("bold"))
                start = x - width_of(line["text"], size, bold) / 2
                for part in line.get("parts", [line]):
                    width = width_of(part["text"], size, bold)
                    text = part["text"], size, part["colour"], bold
                    marks.append(Text(start + width / 2, top + size * 0.86, *text, "centre"))
                    start += width
                top += size * 1.1
        return marks, placed["unplaced"]


def _sheet(shot: Shot) -> dict[str, Any]:
    """The sheet that `label_layout.js` describes."""
    frame, drawing, camera = shot.scene.frame, shot.drawing, shot.camera
    fresh_edges, fresh_vertices = set(frame.fresh_edges), set(frame.fresh_vertices)
    return {
        "width": camera.window.width,
        "height": camera.window.height,
        "zoom": camera.zoom,
        "size": max(13 if len(drawing.vertices) <= 60 else 10, min(22, round(15.5 * camera.zoom))),
        "smallest": _SMALLEST_TYPE,
        "costs": shot.costs,
        "taken": [],
        "vertices": [
            {
                "id": index,
                **_point(shot.vertex(index)[0]),
                "radius": shot.vertex(index)[1],
                "name": drawing.vertices[index].name,
                "root": drawing.vertices[index].root,
                "directions": drawing.vertices[index].directions,
                "look": as_data(look),
                "note": frame.notes.get(index),
                "urgent": index in fresh_vertices,
            }
            for index, look in sorted(shot.scene.vertices.items())
        ],
        "edges": [
            {
                "id": index,
                "from": shape.u,
                "to": shape.v,
                "curve": [*map(_point, shot.curve(index))],
                "shape": as_data(shape),
                "look": as_data(look),
                "was": frame.was.get(index),
                "urgent": index in fresh_edges and len(fresh_edges) <= 12,
            }
            for index, look in shot.edges.items()
            for shape in [drawing.edges[index]]
        ],
        "regions": [
            {
                "name": r.name,
                "colour": r.colour,
                "anchors": [_point(camera(a)) for a in r.outline.anchors],
            }
            for r in shot.regions
            if len(r.members) > 1 and r.name
        ],
        "arcs": [
            {"pair": (arc.u, arc.v), "label": arc.label, "curve": [*map(_point, shot.arc(arc))]}
            for arc in shot.requirements
        ],
    }


def _point(point: Point) -> dict[str, float]:
    return {"x": point[0], "y": point[1]}
