"""A workbook's cells at a glance, for counting: openpyxl needs half a minute for a large sheet.

Only the plain XML that spreadsheets write is understood. Nothing is ever built from these rows.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import cache, partial
from html import unescape
from itertools import product
from string import ascii_uppercase
from typing import Any
from xml.etree.ElementTree import Element

from wdviz.formats.mapping.raw import FRAME_ROWS, check_rows
from wdviz.formats.text.xml_text import parse_xml
from wdviz.model.errors import InputError

_LOOK_AHEAD = 500_000
_STYLES = "xl/styles.xml"
_CELL = rb"[^>/]*+(?:/>|><v>[^<]*+</v></c>|>.*?</c>)"
_CONTENT = re.compile(
    r"([^>/]*)(?:/>|>(?:<f\b[^>]*/>|<f\b[^>]*>[^<]*</f>)?"
    r"(?:<v>([^<]*)</v>|<v ?/>|<is><t\b[^>]*>([^<]*)</t></is>)?</c>)"
)


def scanned_sheets(
    data: bytes, text: Callable[[object], str], abridged: Mapping[str, bytes]
) -> dict[str, list[list[str]]] | None:
    """The columns of each sheet that has any, with each value as its `text`. None if in doubt.

    `abridged` is XML to take in place of the archive's.
    """
    archive = zipfile.ZipFile(io.BytesIO(data))
    try:
        links = _part(archive, "xl/_rels/workbook.xml.rels")
        paths = {link.get("Id"): _path(link.get("Target", "")) for link in links}
        kinds = {link.get("Type", "").rpartition("/")[2]: link.get("Id") for link in links}
        shared = _part(archive, paths[kinds["sharedStrings"]]) if "sharedStrings" in kinds else ()
        strings = list(map(_string, shared))
        dates = cache(partial(_date_styles, archive))
        styles = _part(archive, _STYLES).iterfind("cellXfs/xf") if "styles" in kinds else ()
        plain = {i for i, style in enumerate(styles) if style.get("numFmtId", "0") == "0"}

        def is_date(style: int) -> bool:
            return "styles" in kinds and style not in plain and style in dates()

        @cache
        def cell(xml: bytes | None) -> str:
            return text(_value(xml.decode(), strings, is_date)) if xml else ""

        sheets = {}
        for sheet in _part(archive, "xl/workbook.xml").iterfind("sheets/sheet"):
            path = paths[{name.rpartition("}")[2]: x for name, x in sheet.items()}["id"]]
            sheets[sheet.get("name", "")] = _columns(abridged.get(path) or archive.read(path), cell)
    except (_Unusual, LookupError, UnicodeError):
        return None
    return {name: columns for name, columns in sheets.items() if any(map(any, columns))}


def _part(archive: zipfile.ZipFile, path: str) -> Element:
    try:
        return parse_xml(archive.read(path).decode("utf-8-sig"))
    except InputError:
        raise _Unusual from None


def _path(target: str) -> str:
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _string(item: Element) -> str:
    runs = (*item.findall("t"), *item.findall("r/t"))
    return "".join(run.text or "" for run in runs).replace("x005F_", "")


def _date_styles(archive: zipfile.ZipFile) -> Container[int]:
    from openpyxl.styles.stylesheet import Stylesheet
    from openpyxl.xml.functions import fromstring

    tree: Any = fromstring(archive.read(_STYLES))
    styles: Any = Stylesheet.from_tree(tree)  # Its stubs lack date_formats.
    return set(styles.date_formats)


class _Unusual(Exception):
    pass


def _columns(xml: bytes, cell: Callable[[bytes], str]) -> list[list[str]]:
    if b"<sheetData" not in xml[:_LOOK_AHEAD]:
        raise _Unusual
    count = xml.count(b"<row ")
    check_rows(count - FRAME_ROWS)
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
    for letters in (each for n in (1, 2, 3) for each in product(ascii_uppercase, repeat=n)):
        yield (name := "".join(letters).encode())
        if name == last:
            return


def _value(xml: str, strings: Sequence[str], is_date: Callable[[int], bool]) -> object:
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
            return f"day {number}" if is_date(style) else number
    except ValueError:
        raise _Unusual from None
    return value != "0" if kind == "b" else unescape(value)


@cache
def _attributes(xml: str) -> tuple[str, int]:
    kind, style = re.search(r' t="(\w+)"', xml), re.search(r' s="(\d{1,9})"', xml)
    return kind[1] if kind else "n", int(style[1]) if style else 0
