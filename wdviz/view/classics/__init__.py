"""The pictures and the words of the earlier algorithms."""

from __future__ import annotations

from wdviz.view.classics.goemans import GoemansBoard
from wdviz.view.classics.rounding import (
    JainBoard,
    LauEtAlBoard,
    LauSinghBoard,
    SinghLauBoard,
)
from wdviz.view.classics.splitting import SplittingBoard
from wdviz.view.frames.builder import FrameBuilder

BOARDS: dict[str, type[FrameBuilder]] = {
    "weighted": FrameBuilder,
    "jain": JainBoard,
    "lau-et-al": LauEtAlBoard,
    "lau-singh": LauSinghBoard,
    "singh-lau": SinghLauBoard,
    "goemans": GoemansBoard,
    "splitting-off": SplittingBoard,
}
