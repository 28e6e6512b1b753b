"""Pair requirements as arcs over the graph."""

from __future__ import annotations

from dataclasses import dataclass

import networkx as nx
import numpy as np

from wdviz.model.instance import Instance
from wdviz.view.frames.drawing import Drawing

MOST_ARCS = 30
_BENDS = (0.3, -0.3, 0.45, -0.45, 0.18, -0.18)
_SHARES = np.linspace(0.2, 0.8, 7)[:, None]
_ROOM = 45.0
_SHORT = 240.0


@dataclass(frozen=True, slots=True)
class Arc:
    """A quadratic curve. Its control point is the middle of uv plus `bend` · (−Δy, Δx)."""

    u: int
    v: int
    label: str
    bend: float


def requirement_arcs(instance: Instance, drawing: Drawing) -> tuple[Arc, ...]:
    """One arc a pair; of many pairs, only a maximum spanning forest, which implies the rest."""
    graph: nx.Graph[int] = nx.Graph()
    for pair in sorted(instance.connectivity.pairs, key=lambda pair: pair.r):
        if pair.r:
            graph.add_edge(instance.index[pair.u], instance.index[pair.v], weight=pair.r)
    if graph.number_of_edges() > MOST_ARCS:
        graph = nx.maximum_spanning_tree(graph)
    points = np.array([(vertex.x, vertex.y) for vertex in drawing.vertices])
    return tuple(
        Arc(u, v, f"r = {data['weight']}", _clearest_bend(points, u, v))
        for u, v, data in graph.edges(data=True)
    )


def _clearest_bend(points: np.ndarray, u: int, v: int) -> float:
    """The first bend that passes no other vertex closely, with the inward side tried first."""
    start, span = points[u], points[v] - points[u]
    normal = np.array([-span[1], span[0]])
    inward = 1 if normal @ (points.mean(axis=0) - start) >= 0 else -1
    others = np.delete(points, [u, v], axis=0)

    def room(bend: float) -> float:
        curve = start + _SHARES * span + 2 * _SHARES * (1 - _SHARES) * bend * normal
        return float(np.linalg.norm(curve[:, None] - others, axis=2).min(initial=_ROOM))

    # A short arc bends more, to leave room for its label beside an edge's.
    stretch = min(2.0, max(1.0, _SHORT / (float(np.linalg.norm(span)) or 1)))
    return max((round(inward * stretch * bend, 2) for bend in _BENDS), key=room)
