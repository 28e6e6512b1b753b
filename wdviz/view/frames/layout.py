"""Where the vertices are."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree

from wdviz.model.instance import Instance

Points: TypeAlias = NDArray[np.float64]

STAGE = np.array([700.0, 440.0])  # the room that a small graph fills, in drawing units
SPACING = 72.0  # the usual distance between neighbours in a large one
_CLOSEST = 26.0
_STRESS_LAYOUT_UP_TO = 300


def placed(instance: Instance) -> Instance:
    """The instance with a position for every vertex. Those that it has are kept."""
    known = {i: (v.x, v.y) for i, v in enumerate(instance.vertices) if v.x is not None}
    if len(known) == len(instance.vertices):
        return instance
    if not known:
        return laid_out(instance)
    return _moved(instance, _beside_neighbours(instance, known))


def laid_out(instance: Instance) -> Instance:
    """The instance with new positions, the same each time."""
    size = len(instance.vertices)
    if size < 3:
        return _moved(instance, np.array([[300.0 * i, 0.0] for i in range(size)]))
    distances = _distances(instance)
    points = _classical_scaling(distances)
    if size <= _STRESS_LAYOUT_UP_TO:
        start = points + np.random.default_rng(0).normal(scale=0.05, size=points.shape)
        wanted = {i: dict(enumerate(row)) for i, row in enumerate(distances)}
        found = nx.kamada_kawai_layout(nx.empty_graph(size), wanted, dict(enumerate(start)))
        points = np.array([found[i] for i in range(size)])
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T  # the long way across
    points *= (
        STAGE
        * max(1.0, (size / 25) ** 0.5)
        / np.maximum(np.ptp(points, axis=0), 1e-9).clip(np.ptp(points) / 2)
    )
    return _moved(instance, np.round(_apart(points, 0.8 * SPACING)))


def drawing_scale(instance: Instance) -> float:
    """Drawing units to one unit of a placed instance's coordinates."""
    points = np.unique(_points(instance), axis=0)
    if len(points) < 2:
        return 1.0
    extent = np.ptp(points, axis=0)
    filling = float(np.min(STAGE / np.maximum(extent, extent.max() * 1e-6)))
    spaced = SPACING / max(float(np.median(nearest_distances(points))), 1e-300)
    return max(filling, min(spaced, filling * len(points) ** 0.5))


def drawn_points(instance: Instance, scale: float) -> Points:
    """The positions in drawing units, with vertices that would hide each other moved apart."""
    return _apart(_points(instance) * scale, _CLOSEST)


def nearest_distances(points: Points) -> Points:
    if len(points) < 2:
        return np.full(len(points), 4 * SPACING)
    return np.asarray(KDTree(points).query(points, k=2)[0])[:, 1]


def _points(instance: Instance) -> Points:
    return np.array([(v.x, v.y) for v in instance.vertices], dtype=float).reshape(-1, 2)


def _moved(instance: Instance, points: Points) -> Instance:
    pairs = zip(instance.vertices, points.tolist(), strict=True)
    return replace(instance, vertices=tuple(replace(v, x=x, y=y) for v, (x, y) in pairs))


def _distances(instance: Instance) -> Points:
    """Hops, or costs in a dense graph, where hops say nothing."""
    size, index = len(instance.vertices), instance.index
    dense = len(instance.edges) > size * (size - 1) / 3 and size > 8
    by_cost = dense and all(edge.cost >= 0 for edge in instance.edges)
    lengths = {
        (index[e.u], index[e.v]): float(e.cost) + 1e-9 if by_cost else 1.0 for e in instance.edges
    }
    ends = np.array(list(lengths), dtype=np.int32).reshape(-1, 2)
    graph = coo_array((list(lengths.values()), (ends[:, 0], ends[:, 1])), shape=(size, size))
    distances = np.asarray(shortest_path(graph.tocsr(), directed=False), dtype=float)
    longest = distances[np.isfinite(distances)].max() or 1.0
    distances = np.where(np.isfinite(distances), distances / longest, 1.0).clip(0.02)
    np.fill_diagonal(distances, 0)
    return distances


def _classical_scaling(distances: Points) -> Points:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return np.asarray(vectors[:, -2:] * np.sqrt(values[-2:].clip(1e-9)))


def _beside_neighbours(instance: Instance, known: dict[int, tuple[float, float | None]]) -> Points:
    """Put each vertex without a position at the freest spot near its placed neighbours."""
    points = np.full((len(instance.vertices), 2), np.nan)
    points[list(known)] = np.array(list(known.values()), dtype=float)
    given = np.unique(points[list(known)], axis=0)
    step = float(np.ptp(given, axis=0).max()) / len(given) ** 0.5 / 2 or SPACING
    graph: nx.Graph[int] = nx.empty_graph(len(points))
    graph.add_edges_from((instance.index[e.u], instance.index[e.v]) for e in instance.edges)
    reached = [i for layer in nx.bfs_layers(graph, list(known)) for i in layer]
    angles = np.arange(24) * 2.4
    ring = np.column_stack([np.cos(angles), np.sin(angles)]) * step
    for vertex in dict.fromkeys([*reached, *graph]):
        if vertex in known:
            continue
        done = ~np.isnan(points[:, 0])
        beside = [other for other in graph[vertex] if done[other]]
        centre = points[beside].mean(axis=0) if beside else given.max(axis=0) + step
        spots = centre + ring * np.linspace(0.6, 1.3, len(ring))[:, None]
        room = np.asarray(KDTree(points[done]).query(spots)[0])
        points[vertex] = spots[np.argmax(room)]
    return points


def _apart(points: Points, least: float) -> Points:
    points = points.copy()
    random = np.random.default_rng(0)
    for _ in range(60 if len(points) > 1 else 0):
        pairs = KDTree(points).query_pairs(least * 0.95, output_type="ndarray")
        if not len(pairs):
            break
        gap = points[pairs[:, 0]] - points[pairs[:, 1]] + random.normal(0, 0.01, (len(pairs), 2))
        length = np.linalg.norm(gap, axis=1, keepdims=True)
        push = gap / length * (least - length) / 2
        np.add.at(points, pairs[:, 0], push)
        np.add.at(points, pairs[:, 1], -push)
    return points
