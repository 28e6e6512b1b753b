"""Installed fonts for the letters that the shipped font lacks, such as Chinese and Japanese."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from matplotlib.ft2font import FT2Font

from wdviz.model.wording import listing
from wdviz.view.export.lettering import FAMILY, advance

if TYPE_CHECKING:
    from matplotlib.font_manager import FontEntry

_PLACEHOLDER_FONTS = ("last resort", "lastresort", "blank")  # these claim every character


@dataclass(frozen=True, slots=True)
class Fonts:
    families: tuple[str, ...]  # to try in this order, the shipped one first
    missing: frozenset[str]  # the characters that none of them has

    def drawable(self, text: str) -> str:
        """The text with a question mark in a diamond for each missing character."""
        return "".join("\ufffd" if c in self.missing else c for c in text) if self.missing else text

    @property
    def notes(self) -> tuple[str, ...]:
        if not self.missing:
            return ()
        letters = listing([f"{c} ({code_point(c)})" for c in sorted(self.missing)])
        return (
            f"No installed font has {letters}, so PNG, GIF and PDF show \ufffd instead. Install "
            "one, such as Noto Sans, or export SVG or HTML, which keep the text.",
        )


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def fonts_for(text: str) -> Fonts:
    return _covering(frozenset(c for c in set(text) if c != "\n" and not _is_shipped(c)))


def _is_shipped(character: str) -> bool:
    return advance(character, False) is not None and advance(character, True) is not None


def _face(entry: FontEntry) -> int:
    """Its place in a file of several fonts. Before 3.11, Matplotlib knows only the first."""
    return getattr(entry, "index", 0)


@lru_cache(maxsize=256)
def _covering(wanted: frozenset[str]) -> Fonts:
    families = [FAMILY]
    for entry in installed() if wanted else ():
        try:
            face = _face(entry)
            font = FT2Font(entry.fname, face_index=face) if face else FT2Font(entry.fname)
        except (OSError, RuntimeError):
            continue
        if font.scalable and (found := {c for c in wanted if font.get_char_index(ord(c))}):
            families.append(entry.name)
            wanted -= found
        if not wanted:
            break
    return Fonts(tuple(families), wanted)


@cache
def installed() -> tuple[FontEntry, ...]:
    """One upright face of each other family, sans-serif ones first."""
    from matplotlib import font_manager

    manager = font_manager.fontManager
    # Matplotlib's list is a cache, which would miss a font installed on our own advice.
    for path in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        try:
            manager.addfont(path)
        except (OSError, RuntimeError, ValueError):
            continue
    faces: dict[str, FontEntry] = {}
    for entry in sorted(manager.ttflist, key=lambda e: (e.weight not in (400, "normal"), e.fname)):
        placeholder = any(word in entry.name.lower() for word in _PLACEHOLDER_FONTS)
        if entry.style == "normal" and entry.name != FAMILY and not placeholder:
            faces.setdefault(entry.name, entry)
    order = sorted(faces, key=lambda n: ("Sans" not in n, "Mono" in n, _face(faces[n]), n))
    return tuple(faces[name] for name in order)
