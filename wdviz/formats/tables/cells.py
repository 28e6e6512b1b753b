"""Delimited text to rows of cells, and cells that a spreadsheet leaves alone."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from wdviz.formats.mapping.columns import end_columns
from wdviz.formats.mapping.raw import FRAME_ROWS, MAX_ROWS, check_rows
from wdviz.formats.options import SEPARATORS
from wdviz.model.errors import InputError

_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,10})(?:\.\d{0,3}[1-9])?", re.ASCII)
_CONVERTED = re.compile(
    r"true|false|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]*\d[-/., \d]*",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"\s*(?:[#%]+(?:\s|$)|%%|//)")
_TUPLE = re.compile(r"(?<!\S)\([^(),\n]*+,[^()\n]*+\)(?!\S)|(?<!\S)\{['}][^{\n]*")
_WORD = re.compile(rf'"([^"]*)"|({_TUPLE.pattern}|\S+)')
_ITEM = re.compile(r"""['"](\w+)['"]:[ ,]*(?:np\.\w+\()?['"]?([^,'")}]*)""")
_ARROWS = {"--", "->", "<->", "→", "↔"}
_SAMPLE = 60


class Row(NamedTuple):
    number: int
    cells: list[str]


_row = partial(tuple.__new__, Row)  # at a third of the cost of Row(…)


def numbered(rows: Iterable[list[str]]) -> list[Row]:
    return list(map(_row, enumerate(rows, 1)))


def escape_cell(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run or alter: =1+1, 007, 7/2, MAR1."""
    harmless = text[:1].isalpha() and text == text.strip() and not _CONVERTED.fullmatch(text)
    return text if harmless or not text or _PLAIN_NUMBER.fullmatch(text) else f"'{text}"


def unescape_cell(cell: str) -> str:
    """Undo `escape_cell`. A name such as 's-Hertogenbosch keeps its apostrophe."""
    return cell[1:] if cell.startswith("'") and escape_cell(cell[1:]) == cell else cell


def dictionary(cells: list[str]) -> dict[str, str]:
    """The items of a Python dictionary, which the separator may have cut up."""
    return {key: value.strip() for key, value in _ITEM.findall(",".join(cells))}


def split_rows(text: str, separator: str | None = None) -> tuple[list[Row], str]:
    """The rows that are not blank or comments, untrimmed, and the name of their separator."""
    if hint := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        text = text[hint.end() :]
        separator = separator or next((n for n, s in SEPARATORS.items() if s == hint[1]), None)
    separator = separator or _find_separator(text)
    rows = list(islice(_rows(text, separator, strict=True), MAX_ROWS + FRAME_ROWS + 1))
    check_rows(len(rows) - FRAME_ROWS)
    return rows, separator


def _find_separator(text: str) -> str:
    text = _TUPLE.sub("name", text[:100_000])  # Its commas separate nothing.
    samples = {
        name: [row.cells for row in islice(_rows(text, name, strict=False), _SAMPLE)]
        for name in SEPARATORS
    }
    split = {name: sum(len(cells) > 1 for cells in rows) for name, rows in samples.items()}
    for name, rows in samples.items():
        if name != "space" and any(end_columns(cells) for cells in rows[:10]):
            return name
    words = samples["space"]
    if all(_only_decimal_commas(cells) for cells in words):
        split["comma"] = 0
    enough = len(words) / 2 if split.pop("space") else 0
    best = max(split, key=split.__getitem__)
    return best if split[best] >= enough and split[best] else "space"


def _only_decimal_commas(words: list[str]) -> bool:
    return all(
        position > 1 and re.fullmatch(r"-?[\d.]+,\d+", word)
        for position, word in enumerate(words)
        if "," in word
    )


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    if separator == "space":
        for number, line in enumerate(lines, 1):
            if "#" in line or "%" in line or "//" in line or '"' in line or "," in line:
                if _is_comment(line):
                    continue
                words = _words(line)
            elif not (words := line.split()):
                continue
            if len(words) > 2 and words[1] in _ARROWS:
                del words[1]
            yield _row((number, words))
        return
    number, at_row_start, start = 0, True, 1

    def without_comments() -> Iterator[str]:
        nonlocal number, at_row_start, start
        for line in lines:
            number += 1
            if at_row_start and ("#" in line or "%" in line or "//" in line) and _is_comment(line):
                continue
            start, at_row_start = number if at_row_start else start, False
            yield line
        if strict and not at_row_start:
            raise InputError(f"A quotation mark in line {start} is never closed. Close it.")

    reader = csv.reader(without_comments(), delimiter=SEPARATORS[separator], skipinitialspace=True)
    try:
        for cells in reader:
            at_row_start = True
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield _row((start, cells))
    except csv.Error:
        if strict:
            raise InputError(
                f"A cell in line {start} is too long. Look for an unclosed quotation mark."
            ) from None


def _is_comment(line: str) -> bool:
    """NumPy writes its header as a comment, and that one is wanted."""
    return bool(_COMMENT.match(line)) and not ("," in line and end_columns(line.split(",")))


def _words(line: str) -> list[str]:
    line = re.split(r"\s#\s", line, maxsplit=1)[0]
    is_plain = '"' not in line and "(" not in line
    return line.split() if is_plain else [a or b for a, b in _WORD.findall(line)]
