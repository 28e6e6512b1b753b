"""The distance functions of TSPLIB 95. Each takes two arrays of points, row against row."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

# TSPLIB's published optima depend on these two values, rough as they are.
_PI = 3.141592
_EARTH_RADIUS = 6378.388


def degrees(points: Floats) -> Floats:
    """GEO writes 16 degrees 47 minutes as 16.47."""
    whole = np.trunc(points)
    return np.asarray(whole + 5 * (points - whole) / 3)


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _squared(a: Floats, b: Floats) -> Floats:
    return np.asarray(((a - b) ** 2).sum(axis=1))


def _euclidean(a: Floats, b: Floats) -> Floats:
    return _nearest(np.sqrt(_squared(a, b)))


def _manhattan(a: Floats, b: Floats) -> Floats:
    return _nearest(np.abs(a - b).sum(axis=1))


def _maximum(a: Floats, b: Floats) -> Floats:
    return _nearest(np.abs(a - b).max(axis=1))


def _geographical(a: Floats, b: Floats) -> Floats:
    a, b = _PI * degrees(a) / 180, _PI * degrees(b) / 180
    across = np.cos(a[:, 1] - b[:, 1])
    apart, together = np.cos(a[:, 0] - b[:, 0]), np.cos(a[:, 0] + b[:, 0])
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return np.asarray(np.floor(_EARTH_RADIUS * np.arccos(np.clip(cosine, -1, 1)) + 1))


def _diffractometer(*speeds: float) -> Callable[[Floats, Floats], Floats]:
    """The time that the slowest of three motors needs. The first one turns a full circle."""

    def distance(a: Floats, b: Floats) -> Floats:
        turns = np.abs(a - b)
        turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
        return _nearest(100 * (turns / speeds).max(axis=1))

    return distance


DISTANCES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "EUC_2D": _euclidean,
    "EUC_3D": _euclidean,
    "MAN_2D": _manhattan,
    "MAN_3D": _manhattan,
    "MAX_2D": _maximum,
    "MAX_3D": _maximum,
    "CEIL_2D": lambda a, b: np.ceil(np.sqrt(_squared(a, b))),
    "ATT": lambda a, b: np.ceil(np.sqrt(_squared(a, b) / 10)),
    "GEO": _geographical,
    "XRAY1": _diffractometer(1, 1, 1),
    "XRAY2": _diffractometer(1.25, 1.5, 1.15),
}
