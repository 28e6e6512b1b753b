"""How wide text is. It is measured in the font that Matplotlib ships, so alike on every machine."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock

import matplotlib
from matplotlib.ft2font import FT2Font, LoadFlags

FAMILY = "DejaVu Sans"
SIZE_FACTOR = 0.86  # at this share of a size, the font looks as large as the player's

_BREAK = re.compile("(?<=[^=<>≤≥]) (?![=<>≤≥])")  # keeps "θ = 1" on one line
_font_in_use = Lock()


def font_file(bold: bool) -> str:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return str(Path(matplotlib.get_data_path(), "fonts", "ttf", name))


@cache
def _font(bold: bool) -> FT2Font:
    return FT2Font(font_file(bold))


@cache
def advance(character: str, bold: bool) -> float | None:
    """In em, or None if the font lacks the character."""
    with _font_in_use:
        font = _font(bold)
        if not font.get_char_index(ord(character)):
            return None
        return font.load_char(ord(character), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM


@lru_cache(maxsize=20_000)
def _ems(text: str, bold: bool) -> float:
    advances = (advance(character, bold) for character in text)
    return sum(1.0 if em is None else em for em in advances)


def width_of(text: str, size: float, bold: bool = False) -> float:
    return _ems(text, bold) * size * SIZE_FACTOR


def shortened(text: str, room: float, size: float, bold: bool = False) -> str:
    if width_of(text, size, bold) <= room:
        return text
    return text[: _fitting(text, room - width_of("…", size, bold), size, bold)].rstrip() + "…"


def wrapped(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Lines that fit the room. Only a word that is wider than the room is cut."""
    lines = []
    for rest in text.split("\n"):
        while (end := max(1, _fitting(rest, room, size, bold))) < len(rest):
            spaces = [found.start() for found in _BREAK.finditer(rest) if found.start() <= end]
            space = spaces[-1] if spaces else rest.rfind(" ", 1, end + 1)
            end = space if space > 0 else end
            lines.append(rest[:end])
            rest = rest[end:].lstrip(" ")
        lines.append(rest)
    return lines


def _fitting(text: str, room: float, size: float, bold: bool) -> int:
    for count, character in enumerate(text):
        room -= width_of(character, size, bold)
        if room < -1e-6:
            return count
    return len(text)
