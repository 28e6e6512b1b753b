"""What the list of recent graphs shows of each."""

from __future__ import annotations

from hashlib import sha256
from typing import Any

from wdviz.formats.own.link_code import decode
from wdviz.formats.own.samples import samples
from wdviz.model.errors import InputError
from wdviz.model.instance import Instance
from wdviz.model.wording import count

_MOST_DRAWN = 300
_WIDTH, _HEIGHT = 120, 80  # of the picture, as in recent.js
_MOST_BYTES_READ = 200_000  # of a record that nobody has asked to open


def card(instance: Instance, code: str, own: bool) -> dict[str, Any]:
    vertices, edges = len(instance.vertices), len(instance.edges)
    return {
        "digest": _digest(code),
        "own": own and vertices > 0,
        "name": instance.name or "Untitled",
        "size": f"{count(vertices, 'vertex', 'vertices')}, {count(edges, 'edge')}",
        "picture": _picture(instance),
    }


def card_of_code(code: str) -> dict[str, Any]:
    """For a record that was stored without a card. Opening it gives the full one, or the fault."""
    try:
        instance = decode(code, _MOST_BYTES_READ).instance
    except InputError:
        return {"digest": _digest(code), "own": True, "name": "Saved graph", "size": ""}
    return card(instance, code, own=instance not in samples().values())


def _digest(code: str) -> str:
    return sha256(code.encode("utf-8", "replace")).hexdigest()[:32]


def _picture(instance: Instance) -> dict[str, str]:
    """Two SVG paths. A dense graph would be a blot, and shows its vertices alone."""
    if not instance.vertices:
        return {"vertices": "", "edges": ""}
    xs, ys = [v.x or 0 for v in instance.vertices], [v.y or 0 for v in instance.vertices]
    scale = max((max(xs) - min(xs)) / _WIDTH, (max(ys) - min(ys)) / _HEIGHT) or 1
    mid_x, mid_y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    spots = {
        name: f"{(x - mid_x) / scale + _WIDTH / 2:.0f} {(y - mid_y) / scale + _HEIGHT / 2:.0f}"
        for name, x, y in zip(instance.ids, xs, ys, strict=True)
    }
    dots = list(spots.values())[:: len(spots) // _MOST_DRAWN + 1]
    edges = instance.edges if len(instance.edges) <= _MOST_DRAWN else ()
    return {
        "vertices": "".join(f"M{dot}h0" for dot in dots),
        "edges": "".join(f"M{spots[edge.u]}L{spots[edge.v]}" for edge in edges),
    }
