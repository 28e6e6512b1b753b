"""Pictures as pixels and as PDF, through Matplotlib's renderers."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import Lock

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath
from matplotlib.transforms import Affine2D
from PIL import Image

from wdviz.view.export.fonts import Fonts
from wdviz.view.export.lettering import SIZE_FACTOR, width_of
from wdviz.view.export.marks import Area, Box, Circle, Fill, Line, Picture, Stroke, Text
from wdviz.view.palette import THEMES

_POINTS_A_PIXEL = 0.75
_SHIFTS = {"left": 0.0, "centre": 0.5, "right": 1.0}
_SQUARE = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])

_settings_in_use = Lock()  # Matplotlib's settings are global, and the app serves many people


class Painter:
    """Draws pictures in one theme. It keeps the outline of each text, as most come again."""

    def __init__(self, theme: str, fonts: Fonts) -> None:
        self.colours = {key: to_rgba(colour) for key, colour in THEMES[theme].items()}
        self.fonts = fonts
        self._outliner = TextToPath()
        self._outlines: dict[tuple[str, bool], Path] = {}
        self._faces: dict[tuple[float, bool], FontProperties] = {}

    def pixels(self, picture: Picture, scale: float = 1) -> Image.Image:
        size = round(picture.width * scale), round(picture.height * scale)
        renderer = RendererAgg(*size, 72)  # type: ignore[no-untyped-call]
        self.paint(renderer, picture, scale, outlined=True)
        painted = np.asarray(renderer.buffer_rgba())  # type: ignore[no-untyped-call]
        return Image.fromarray(painted).convert("RGB")

    def paint(
        self, renderer: RendererBase, picture: Picture, scale: float, *, outlined: bool
    ) -> None:
        place = Affine2D().translate(0, -picture.height).scale(scale, -scale).frozen()
        paper = Box(-1, -1, picture.width + 2, picture.height + 2, Fill("paper"))
        for mark in (paper, *picture.marks):
            pen = renderer.new_gc()
            pen.set_snap(False)
            pen.set_linewidth(0)
            if not isinstance(mark, Text):
                if stroke := mark.stroke:
                    pen.set_foreground(self._colour(stroke), isRGBA=True)
                    pen.set_linewidth(stroke.width * scale)
                    pen.set_capstyle("round" if stroke.round else "butt")
                    pen.set_dashes(0, stroke.dashes and [d * scale for d in stroke.dashes])
                fill = None if isinstance(mark, Line) else mark.fill
                renderer.draw_path(pen, _path(mark), place, self._colour(fill) if fill else None)
            elif mark.text.strip():
                text, size = self.fonts.drawable(mark.text), mark.size * SIZE_FACTOR * scale
                left = mark.x - _SHIFTS[mark.align] * width_of(text, mark.size, mark.bold)
                x, y = left * scale, (picture.height - mark.y) * scale
                colour = self.colours[mark.colour]
                if outlined:
                    shrink = size / self._outliner.FONT_SCALE
                    there = Affine2D.from_values(shrink, 0, 0, shrink, x, y)
                    renderer.draw_path(pen, self._outline(text, mark.bold), there, colour)
                else:
                    pen.set_foreground(colour, isRGBA=True)
                    renderer.draw_text(pen, x, y, text, self._face(size, mark.bold), 0)
            pen.restore()

    def _colour(self, paint: Fill | Stroke) -> tuple[float, float, float, float]:
        return *self.colours[paint.colour][:3], paint.opacity

    def _face(self, size: float, bold: bool) -> FontProperties:
        if (size, bold) not in self._faces:
            self._faces[size, bold] = FontProperties(
                family=list(self.fonts.families), weight=700 if bold else 400, size=size
            )
        return self._faces[size, bold]

    def _outline(self, text: str, bold: bool) -> Path:
        if len(self._outlines) > 3000:
            self._outlines.clear()
        if (text, bold) not in self._outlines:
            points, codes = self._outliner.get_text_path(self._face(10, bold), text, ismath=False)
            self._outlines[text, bold] = Path(np.reshape(points, (-1, 2)), codes)
        return self._outlines[text, bold]


def _path(mark: Line | Area | Circle | Box) -> Path:
    if isinstance(mark, Line):
        if mark.control is None:
            return Path([mark.start, mark.end])
        return Path([mark.start, mark.control, mark.end], [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    if isinstance(mark, Area):
        return Path.make_compound_path(*(Path([*r, r[0]], closed=True) for r in mark.rings))
    if isinstance(mark, Circle):
        unit = Path.unit_circle() if mark.share >= 1 else Path.arc(-90, 360 * mark.share - 90)
        return Path(np.asarray(unit.vertices) * mark.radius + mark.centre, unit.codes)
    half = np.array([mark.width, mark.height]) / 2
    corners = _SQUARE[1::2]
    # Each corner is a curve from one side to the next, pulled towards the corner itself.
    before, after = _SQUARE[::2], np.roll(_SQUARE[::2], -1, axis=0)
    ends = [corners * half - (corners - side) * mark.corner for side in (before, corners, after)]
    points = np.stack(ends, axis=1).reshape(-1, 2) + half + (mark.left, mark.top)
    codes = [Path.MOVETO, *([Path.CURVE3, Path.CURVE3, Path.LINETO] * 4)[:-1], Path.CLOSEPOLY]
    return Path(np.vstack([points, points[:1]]), codes)


def to_png(picture: Picture, painter: Painter) -> bytes:
    """At twice the picture's size, which stays sharp on a projector."""
    output = io.BytesIO()
    painter.pixels(picture, 2).save(output, "PNG", dpi=(192, 192))
    return output.getvalue()


class _Page(Artist):
    def __init__(self, picture: Picture, painter: Painter) -> None:
        super().__init__()
        self.pending = [picture]
        self._painter = painter

    def draw(self, renderer: RendererBase) -> None:
        for picture in self.pending:
            self._painter.paint(renderer, picture, _POINTS_A_PIXEL, outlined=False)


def to_pdf(pictures: Iterable[Picture], painter: Painter, title: str) -> bytes:
    """One picture a page. The text can be searched and copied."""
    output = io.BytesIO()
    with _own_settings(painter), PdfPages(output, metadata=_about(title)) as pdf:
        for picture in pictures:
            inches = _POINTS_A_PIXEL / 72
            figure = Figure((picture.width * inches, picture.height * inches), frameon=False)
            figure.add_artist(page := _Page(picture, painter))
            pdf.savefig(figure)
            page.pending.clear()  # figures are freed late, and must not hold on to the marks
    return output.getvalue()


def _about(title: str) -> dict[str, str | None]:
    """With no date, the same run gives the same file."""
    return {"Title": title or "wdviz", "Creator": "wdviz", "CreationDate": None}


@contextmanager
def _own_settings(painter: Painter) -> Iterator[None]:
    with _settings_in_use, matplotlib.rc_context():
        matplotlib.rcdefaults()
        # Publishers ask for TrueType, but other fonts may be in a form that it cannot embed.
        matplotlib.rcParams["pdf.fonttype"] = 42 if len(painter.fonts.families) == 1 else 3
        yield
