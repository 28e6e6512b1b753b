"""A workbook's cells at a glance, for counting: openpyxl needs half a minute for a large sheet.

Only the plain XML that spreadsheets write is understood. Nothing is ever built from these rows.
"""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import cache
from html import unescape
from typing import Any

from wdviz.formats.mapping.raw import check_rows

_LOOK_AHEAD = 500_000
_CELL = rb"[^>/]*+(?:/>|><v>[^<]*+</v></c>|>.*?</c>)"
_CONTENT = re.compile(
    r"([^>/]*)(?:/>|>(?:<f\b[^>]*/>|<f\b[^>]*>[^<]*</f>)?"
    r"(?:<v>([^<]*)</v>|<v ?/>|<is><t\b[^>]*>([^<]*)</t></is>)?</c>)"
)


def scanned_sheets(data: bytes, text: Callable[[object], str], abridged: Mapping[str, bytes]) -> dict[str, list[list[str]]] | None:
    """The columns of each sheet that has any, with each value as its `text`. None if in doubt.

    `abridged` is XML to take in place of the archive's.
    """
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import Stylesheet
    from openpyxl.xml.functions import fromstring

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    dates: Container[int] = ()
    if "xl/styles.xml" in reader.valid_files:
        tree: Any = fromstring(reader.archive.read("xl/styles.xml"))
        styles: Any = Stylesheet.from_tree(tree)  # Its stubs lack date_formats.
        dates = styles.date_formats

    @cache
    def cell(xml: bytes | None) -> str:
        return text(_value(xml.decode(), reader.shared_strings, dates)) if xml else ""

    try:
        sheets = {
            str(sheet.name): _columns(abridged.get(place.target) or reader.archive.read(place.target), cell)
            for sheet, place in reader.parser.find_sheets()
        }
    except (_Unusual, LookupError, UnicodeError):
        return None
    return {name: columns for name, columns in sheets.items() if any(map(any, columns))}


class _Unusual(Exception):
    pass


def _columns(xml: bytes, cell: Callable[[bytes], str]) -> list[list[str]]:
    if b"<sheetData" not in xml[:_LOOK_AHEAD]:
        raise _Unusual
    count = xml.count(b"<row ")
    check_rows(count)
    letters = {*re.findall(rb'<c r="([A-Z]+)', xml[:_LOOK_AHEAD]), b"A"}
    places = list(_up_to(max(letters, key=lambda letter: (len(letter), letter))))
    slots = b"".join(
        rb'(?>(?:<c r="%s\d++"(%s))?)' % (letter, _CELL) if letter in letters else b"()"
        for letter in places
    )
    # One flat list: what lies between the rows, and then each row's cells.
    found = re.split(rb"(?s)<row [^>/]*+(?:/>|>%s</row>)" % slots, xml)
    step = len(places) + 1
    if len(found) != count * step + 1 or b"<row>" in b"".join(found[::step]):
        raise _Unusual
    return [list(map(cell, found[place::step])) for place in range(1, step)]


def _up_to(last: bytes) -> Iterator[bytes]:
    from openpyxl.utils import column_index_from_string, get_column_letter

    for number in range(1, column_index_from_string(last.decode()) + 1):
        yield get_column_letter(number).encode()


def _value(xml: str, strings: Sequence[str], dates: Container[int]) -> object:
    match = _CONTENT.fullmatch(xml)
    if not match:
        raise _Unusual
    kind, style = _attributes(match[1])
    value = match[2] or match[3]
    if not value:
        return None
    try:
        if kind == "s":
            return strings[int(value)]
        if kind == "n":
            number = int(value) if value.lstrip("-").isdigit() else float(value)
            return f"day {number}" if style in dates else number
    except ValueError:
        raise _Unusual from None
    return value != "0" if kind == "b" else unescape(value)


@cache
def _attributes(xml: str) -> tuple[str, int]:
    kind, style = re.search(r' t="(\w+)"', xml), re.search(r' s="(\d{1,9})"', xml)
    return kind[1] if kind else "n", int(style[1]) if style else 0
