"""A film as the JSON that the player reads. pyvis builds the network in it."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from pyvis.edge import Edge as PyvisEdge
from pyvis.network import Network

from wdviz.explain.cards import Card
from wdviz.explain.looks import EdgeLook, VertexLook
from wdviz.view.frames.drawing import Drawing
from wdviz.view.frames.film import Film, Fold, Frame, Region
from wdviz.view.palette import EDGE_STYLES, THEMES, VERTEX_STYLES
from wdviz.view.plain_data import as_data

Item = TypeVar("Item")

_OPTIONS = {
    "physics": False,
    "layout": {"improvedLayout": False},
    "interaction": {"dragNodes": False, "selectable": False, "zoomSpeed": 0.6},
    "nodes": {"borderWidth": 2, "chosen": False},
    "edges": {"smooth": False, "chosen": False, "arrowStrikethrough": False},
}


class _Pool(Generic[Item]):
    """Numbers the distinct items, so that each is sent once."""

    def __init__(self) -> None:
        self.numbers: dict[Item, int] = {}

    def number(self, item: Item) -> int:
        return self.numbers.setdefault(item, len(self.numbers))

    def changes(self, items: Mapping[int, Item]) -> list[int]:
        return [part for key, item in items.items() for part in (key, self.number(item))]

    def data(self) -> list[dict[str, Any]]:
        return [_fields(item) for item in self.numbers]


def style_data() -> dict[str, Any]:
    return {
        "themes": THEMES,
        "edges": {name: as_data(style) for name, style in EDGE_STYLES.items()},
        "vertices": {name: as_data(style) for name, style in VERTEX_STYLES.items()},
        "options": _OPTIONS,
    }


def film_data(film: Film) -> dict[str, Any]:
    edge_looks: _Pool[EdgeLook] = _Pool()
    vertex_looks: _Pool[VertexLook] = _Pool()
    accounts: _Pool[Card | None] = _Pool()
    frames = [
        {
            **_frame_data(frame, edge_looks, vertex_looks),
            "account": accounts.number(frame.account),
            "familyCaption": film.family_caption(step),
        }
        for step, frame in enumerate(film.frames)
    ]
    return {
        "title": film.title,
        "network": network_data(film.drawing),
        "pseudocode": film.pseudocode,
        "groupsCaption": film.groups_caption,
        "hideZeroEdges": film.hide_zero_edges,
        "zeroEdges": film.zero_edges,
        "opening": film.opening,
        "requirements": [as_data(arc) for arc in film.requirements],
        "frames": frames,
        "folds": [_fold_data(fold) for fold in film.folds],
        "changes": film.changes,
        "accounts": [card and as_data(card) for card in accounts.numbers],
        "edgeLooks": edge_looks.data(),
        "vertexLooks": vertex_looks.data(),
    }


def families_data(families: Mapping[int, Sequence[Region]]) -> dict[str, Any]:
    """The families of some iterations, as `families.js` reads them. Each part is sent once."""
    # What is carried over is the very same object, and hashing it by value would be slow.
    regions = {id(region): region for family in families.values() for region in family}
    outlines = {id(region.outline): region.outline for region in regions.values()}
    places = {key: place for found in (regions, outlines) for place, key in enumerate(found)}
    lists: _Pool[tuple[int, ...]] = _Pool()
    equations: _Pool[str] = _Pool()
    terms: _Pool[str] = _Pool()
    return {
        "sets": {
            str(index): [places[id(region)] for region in family]
            for index, family in families.items()
        },
        "regions": [
            _fields(region)
            | {
                "members": lists.number(region.members),
                "edges": lists.number(region.edges),
                "equation": equations.number(region.equation),
                "outline": places[id(region.outline)],
            }
            for region in regions.values()
        ],
        "lists": list(lists.numbers),
        "equations": [[*map(terms.number, text.split(" + "))] for text in equations.numbers],
        "terms": list(terms.numbers),
        "outlines": list(map(_fields, outlines.values())),
    }


def network_data(drawing: Drawing) -> dict[str, Any]:
    network = Network()
    for position, vertex in enumerate(drawing.vertices):
        network.add_node(
            position,
            x=vertex.x,
            y=vertex.y,
            size=vertex.radius,
            name=vertex.name,
            directions=vertex.directions,
            **({"root": True} if vertex.root else {}),
        )
    # `add_edge` drops parallel edges, and is quadratic.
    for index, edge in drawing.edges.items():
        turn = "curvedCW" if edge.bend > 0 else "curvedCCW"
        smooth = bool(edge.bend) and {"enabled": True, "type": turn, "roundness": abs(edge.bend)}
        options = {"id": index, "name": edge.name, "tip": edge.tip, "smooth": smooth}
        options |= {"cost": edge.cost, "weights": edge.weights, "mu": edge.mu, "pin": edge.pin}
        options |= {"arc": True} if edge.arc else {}
        options |= {"marks": list(map(_fields, edge.marks))} if edge.marks else {}
        network.edges.append(PyvisEdge(edge.u, edge.v, **options).options)
    nodes, edges, *_ = network.get_network_data()
    # The player sets all text and colour itself, to follow the zoom and the theme.
    nodes = [{k: v for k, v in node.items() if k not in ("label", "color")} for node in nodes]
    return {
        "nodes": nodes,
        "edges": edges,
        "thickness": drawing.thickness,
        "groups": list(map(_fields, drawing.groups)),
        "gauged": drawing.gauged,
    }


def to_json(data: object) -> str:
    """Compact JSON that is safe inside a script element."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, check_circular=False)
    return text.replace("<", "\\u003c")


def _frame_data(
    frame: Frame, edge_looks: _Pool[EdgeLook], vertex_looks: _Pool[VertexLook]
) -> dict[str, Any]:
    groups = {"groups": vertex_looks.changes(frame.groups), "freshGroups": frame.fresh_groups}
    return (groups if frame.groups else {}) | {
        "phase": frame.phase,
        "title": frame.title,
        "narration": frame.narration,
        "line": frame.line,
        "iteration": frame.iteration,
        "edges": edge_looks.changes(frame.edges),
        "vertices": vertex_looks.changes(frame.vertices),
        "freshEdges": frame.fresh_edges,
        "freshVertices": frame.fresh_vertices,
        "was": frame.was,
        "notes": frame.notes,
        "card": frame.card and as_data(frame.card),
        "regions": [as_data(region) for region in frame.regions],
    }


def _fold_data(fold: Fold) -> dict[str, Any]:
    told: dict[str, Any] = {
        "title": fold.title,
        "narration": fold.narration,
        "line": None,
        "notes": {},
    }
    fresh = {"freshEdges": fold.fresh_edges, "freshVertices": fold.fresh_vertices}
    fresh |= {"freshGroups": fold.fresh_groups} if fold.fresh_groups else {}
    return {"first": fold.first, "last": fold.last, "frame": told | fresh}


def _fields(item: Any) -> dict[str, Any]:
    return {name: getattr(item, name) for name in item.__dataclass_fields__}
