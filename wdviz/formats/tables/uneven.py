"""Counting a very long edge list whose lines are too unlike to be abridged.

Free text, missing costs and comments make it so. Its top and its last line are read as usual, to
learn which columns hold the ends, and of all other lines only those two cells are taken.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from sys import intern

from wdviz.formats.mapping.abridging import KEPT_BYTES, KEPT_RECORDS
from wdviz.formats.mapping.census import Census, only_counting
from wdviz.formats.mapping.raw import RawGraph
from wdviz.formats.options import SEPARATORS
from wdviz.formats.tables.cells import split_rows
from wdviz.model.limits import MAX_EDGES

_PIECE = 50_000  # characters
_COMMENT = r'[#%]++(?: [^,"\n]*+)?'


def count_uneven(text: str, census: Census, read: Callable[[str, Census], RawGraph]) -> None:
    """Whatever is in doubt passes."""
    if not census.wanted or census.omission or text.count("\n") < MAX_EDGES:
        return
    top = re.match(rf"(?:.*\n){{{KEPT_RECORDS}}}", text)
    start = text.find("\n", max(top.end() if top else 0, KEPT_BYTES)) + 1
    end = text.rfind("\n", 0, len(text.rstrip())) + 1
    if not 0 < start < end:
        return
    with only_counting():
        kept = text[:start] + text[end:]
        rows, separator = split_rows(kept, census.options.separator)
        if len(rows) < 3 or _may_count(rows[0].cells, len(rows) - 2):
            return
        raw = read(kept, replace(census, wanted=False))
        table, places = raw.edges, census.end_places(raw.edges)
        # A title, too, is known for one only among all the rows.
        is_plain = raw.format == "Edge list" and not raw.rivals and table.rows
        if not (is_plain and places) or table.numbers[0] > rows[1].number:
            return
        widths = [len(cells) for _, cells in rows[1:-1]]
        line = _line(separator, places, min(widths), max(widths))
        if ends := _captured(re.compile(rf"(?m)^(?:{line}|{_COMMENT}|)\n"), text, start, end):
            census.more_rows(table, ends[::2], ends[1::2])


def _may_count(cells: list[str], at_least: int) -> bool:
    return all(map(str.isdecimal, cells)) and max(map(float, cells)) >= at_least


def _captured(line: re.Pattern[str], text: str, start: int, end: int) -> list[str] | None:
    """None unless every line fits. In pieces, and with one copy of each name, to spare memory."""
    found: list[str] = []
    while start < end:
        stop = text.find("\n", min(start + _PIECE, end - 1)) + 1
        lines = line.findall(text, start, stop)
        if len(lines) != text.count("\n", start, stop):
            return None
        found += map(intern, filter(None, chain.from_iterable(lines)))
        start = stop
    return found


def _line(separator: str, places: tuple[int, int], fewest: int, most: int) -> str:
    """With so many cells. It captures the two at these places, if they are plain names."""
    gap = re.escape(SEPARATORS[separator])
    name, other = r"(\w[\w.]*+(?:[- ][\w.]++)*+)", rf'(?:(?:"[^"\n]*+")++|[^{gap}"\n]*+)'
    if separator == "space":
        name, other = r"(\w[\w.]*+)", r"-?[\w.]++"
    first = [name if at in places else other for at in range(max(places) + 1)]
    more = max(fewest - len(first), 0), max(most - len(first), 0)
    return rf"(?![#%/\s]){gap.join(first)}(?:{gap}{other}){{{more[0]},{more[1]}}}"
