"""Symmetric TSPLIB 95 instances, as complete graphs."""

from __future__ import annotations

import re
from itertools import combinations

import numpy as np

from wdviz.formats.tsplib_distances import DISTANCES, degrees
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.numbers import exact


def read_tsplib(text: str) -> Instance:
    header, sections, current = {}, {}, []
    for line in text.splitlines():
        if match := re.match(r"\s*([A-Z_]{3,})\s*:?(.*)", line):
            header[match[1]] = match[2].strip()
            current = sections[match[1]] = []
        else:
            current += line.split()
    n = int(header["DIMENSION"])
    points = sections.get("NODE_COORD_SECTION") or sections.get("DISPLAY_DATA_SECTION")
    xy = np.array(points, dtype=float).reshape(n, -1)[:, 1:] if points else None
    kind = header["EDGE_WEIGHT_TYPE"]
    i, j = np.triu_indices(n, 1)
    if kind == "EXPLICIT":
        layout = header["EDGE_WEIGHT_FORMAT"]
        gap = 0 if "DIAG" in layout else 1
        matrix = np.zeros((n, n), dtype=object)
        if layout == "FULL_MATRIX":
            matrix.flat = sections["EDGE_WEIGHT_SECTION"]
        elif ("UPPER" in layout) == ("ROW" in layout):
            matrix[np.triu_indices(n, gap)] = sections["EDGE_WEIGHT_SECTION"]
        else:
            matrix.T[np.tril_indices(n, -gap)] = sections["EDGE_WEIGHT_SECTION"]
        costs = matrix[i, j].tolist()
    else:
        costs = DISTANCES[kind](xy[i], xy[j]).tolist()
    if kind == "GEO":
        xy = degrees(xy)[:, ::-1]
    shared = {cost: exact(cost, "A distance") for cost in set(costs)}
    ids = [str(k + 1) for k in range(n)]
    return Instance(
        tuple(
            Vertex(v) if xy is None else Vertex(v, None, float(xy[k, 0]), 0 - float(xy[k, 1]))
            for k, v in enumerate(ids)
        ),
        tuple(Edge(u, v, shared[c]) for (u, v), c in zip(combinations(ids, 2), costs, strict=True)),
        name=header.get("NAME", ""),
    )
