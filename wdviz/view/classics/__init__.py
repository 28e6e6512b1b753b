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
from wdviz.view.storyboard import Storyboard

BOARDS: dict[str, type[Storyboard]] = {
    "weighted": Storyboard,
    "jain": JainBoard,
    "lau-et-al": LauEtAlBoard,
    "lau-singh": LauSinghBoard,
    "singh-lau": SinghLauBoard,
    "goemans": GoemansBoard,
    "splitting-off": SplittingBoard,
}
