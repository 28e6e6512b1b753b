"""An animated GIF, written frame by frame so that a long run needs no more memory than a short.

Each frame holds only the pixels that changed, in a palette of its own.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image
from scipy.spatial import KDTree

from wdviz.view.export.marks import Picture
from wdviz.view.export.painter import Painter

MILLISECONDS_A_STEP = 1600
_LAST_STEP_LASTS = 3  # times as long, before the loop starts again
_UNCHANGED = 255  # the palette's transparent entry
_SHIFTS = np.array([16, 8, 0])


def to_gif(pictures: Iterable[Picture], count: int, painter: Painter) -> bytes:
    own = _theme_colours(painter)
    parts: list[bytes] = []
    before: NDArray[np.uint32] | None = None
    for number, picture in enumerate(pictures, 1):
        image = painter.pixels(picture)
        pixels = np.frombuffer(image.tobytes("raw", "BGRX"), "<u4").reshape(image.height, -1)
        changed = np.ones(pixels.shape, bool) if before is None else pixels != before
        frame = _frame(pixels, changed, own)
        if before is None:
            parts += GifImagePlugin.getheader(frame.copy(), info={"loop": 0})[0]
        parts += GifImagePlugin.getdata(
            frame,
            (0, 0),
            duration=MILLISECONDS_A_STEP * (_LAST_STEP_LASTS if number == count else 1),
            disposal=1,
            include_color_table=True,
            **({} if before is None else {"transparency": _UNCHANGED}),
        )
        before = pixels
    return b"".join([*parts, b";"])


def _theme_colours(painter: Painter) -> NDArray[np.int64]:
    """Each colour, and its blends with the paper, however few pixels use them."""
    colours = 255 * np.array(list(painter.colours.values()))[:, :3]
    paper = 255 * np.array(painter.colours["paper"][:3])
    blends = [share * colours + (1 - share) * paper for share in (1, 0.75, 0.5, 0.25)]
    return np.unique(np.vstack(blends).round().astype(np.int64), axis=0)


def _frame(
    pixels: NDArray[np.uint32], changed: NDArray[np.bool_], own: NDArray[np.int64]
) -> Image.Image:
    packed, which, counts = np.unique(pixels[changed], return_inverse=True, return_counts=True)
    colours = packed[:, None] >> _SHIFTS & 255
    palette = np.vstack([own, colours[np.argsort(-counts, kind="stable")]])[:_UNCHANGED]
    indices = np.full(pixels.shape, _UNCHANGED, np.uint8)
    indices[changed] = np.asarray(KDTree(palette).query(colours)[1])[which]
    frame = Image.fromarray(indices)
    frame.putpalette(palette.astype(np.uint8).tobytes().ljust(768, b"\0"))
    return frame
