"""What can be asked of an export."""

from __future__ import annotations

from dataclasses import dataclass

MEDIA_TYPES = {
    "html": "text/html",
    "pdf": "application/pdf",
    "gif": "image/gif",
    "svg": "image/svg+xml",
    "png": "image/png",
    "tex": "application/x-tex",
    "tikz": "application/x-tex",
    "lp": "application/octet-stream",
    "csv": "text/csv",
    "json": "application/json",
    "graphml": "application/graphml+xml",
}
PICTURES = ("pdf", "gif", "svg", "png", "tex", "tikz")
TABLES = ("edges", "vertices", "course", "result")


@dataclass(frozen=True, slots=True)
class ExportRequest:
    """Without a step, a PDF has them all, a page opens as the player does, and the rest show the
    first x*."""

    suffix: str  # a key of MEDIA_TYPES
    step: int | None = None  # from 0
    theme: str = "light"
    bare: bool = False  # the graph alone
    table: str = TABLES[0]
    costs: bool = False  # on the edges, at every step
    key_steps: bool = False  # of a whole run
