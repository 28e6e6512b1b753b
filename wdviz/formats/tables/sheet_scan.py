"""A workbook's cells at a glance, for counting: openpyxl needs half a minute for a large sheet.

Only the plain XML that spreadsheets write is understood. Nothing is ever built from these rows.
"""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from html import unescape
from typing import Any

from wdviz.formats.mapping.raw import check_rows
from wdviz.formats.tables.cells import Row, numbered

_LOOK_AHEAD = 500_000
_CELL = rb"[^>/]*+(?:/>|><v>[^<]*+</v></c>|>.*?</c>)"
_CONTENT = re.compile(
    r"([^>/]*)(?:/>|>(?:<f\b[^>]*/>|<f\b[^>]*>[^<]*</f>)?"
    r"(?:<v>([^<]*)</v>|<v ?/>|<is><t\b[^>]*>([^<]*)</t></is>)?</c>)"
)


def scanned_sheets(data: bytes, text: Callable[[object], str]) -> dict[str, list[Row]] | None:
    """The sheets that are not empty, with each value as its `text`. None if in any doubt."""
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
    def cell(xml: bytes) -> str:
        return text(_value(xml.decode(), reader.shared_strings, dates)) if xml else ""

    try:
        sheets = {
            str(sheet.name): _rows(reader.archive.read(place.target), cell)
            for sheet, place in reader.parser.find_sheets()
        }
    except (_Unusual, LookupError, UnicodeError):
        return None
    return {name: rows for name, rows in sheets.items() if rows}


class _Unusual(Exception):
    pass


def _rows(xml: bytes, cell: Callable[[bytes], str]) -> list[Row]:
    if b"<sheetData" not in xml[:_LOOK_AHEAD]:
        raise _Unusual
    count = xml.count(b"<row ")
    check_rows(count)
    letters = {*re.findall(rb'<c r="([A-Z]+)', xml[:_LOOK_AHEAD]), b"A"}
    slots = b"".join(
        rb'(?><c r="%s\d++"(%s)|())' % (letter, _CELL) if letter in letters else b"()()"
        for letter in _up_to(max(letters, key=lambda letter: (len(letter), letter)))
    )
    found = re.findall(rb"(?s)<row [^>/]*+(?:/>|>%s</row>)()" % slots, xml)
    if len(found) != count or b"<row>" in xml:
        raise _Unusual
    cells = (list(map(cell, row[:-1:2])) for row in found)
    return numbered(filter(any, cells))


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
