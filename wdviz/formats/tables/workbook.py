"""Excel workbooks. The edges, the vertices and the requirements may each have a sheet."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from wdviz.formats.mapping.census import Census, only_counting
from wdviz.formats.mapping.columns import NUMERIC_SAMPLE, end_columns
from wdviz.formats.mapping.raw import FRAME_ROWS, RawGraph, Table, check_rows, listed
from wdviz.formats.options import ReadError, ReadOptions, TooLarge
from wdviz.formats.tables.cells import Row, numbered
from wdviz.formats.tables.layouts import holds_requirements, read_rows
from wdviz.formats.tables.sheet_scan import scanned_sheets
from wdviz.formats.tables.weighing import SAMPLE
from wdviz.formats.text.numerals import StoredNumber
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_UNPACKED_BYTES

_MOST_CELLS = 10_000_000
_UNCOMPUTED = re.compile(rb'<c r="(\w+)"[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(data: bytes, census: Census, most_rows: int | None = None) -> RawGraph:
    options = census.options
    sheets = _sheets(data, census, most_rows)
    if not sheets:
        raise InputError("The workbook is empty. Give one edge a row.")
    if options.sheet is not None and options.sheet not in sheets:
        raise InputError(f"There is no sheet {quoted(options.sheet)}. Use: {listed(sheets, 10)}.")
    guesses = {
        name: _attempt(name, rows, options.directed)
        for name, rows in sheets.items()
        if len(sheets) > 1
    }
    main = options.sheet or _main_sheet(list(sheets), guesses)
    try:
        raw = _read_sheet(main, sheets[main], census, named=len(sheets) > 1)
    except InputError as error:
        refusal = error if isinstance(error, ReadError) else ReadError(str(error))
        refusal.columns = replace(refusal.columns, sheets=tuple(sheets))
        raise refusal from None
    raw.format += " in a workbook"
    raw.sheets = tuple(sheets)
    unused = []
    for name, other in guesses.items():
        if name == main:
            continue
        if other and other.vertex_table and not raw.vertex_table:
            raw.vertex_table = other.vertex_table
        elif other and holds_requirements(other) and not raw.requirements:
            raw.requirements = other.edges
        else:
            unused.append(name)
    if unused:
        raw.notes.append(f"Read the sheet {quoted(main)}, and left out {listed(unused)}.")
    return raw


def _main_sheet(names: list[str], guesses: dict[str, RawGraph | None]) -> str:
    clear = [name for name, guess in guesses.items() if _is_clearly_a_graph(guess)]
    if clear or len(names) == 1:
        return (clear or names)[0]
    raise ReadError(
        "No sheet has a header such as “source, target, cost”. Say which one holds the edges.",
        "sheet",
        {f"Sheet {name}": name for name in names},
    )


def _is_clearly_a_graph(raw: RawGraph | None) -> bool:
    if not raw or not raw.edges.rows or holds_requirements(raw):
        return False
    return raw.declared or bool(end_columns(raw.edges.columns))


def _count_abridged(data: bytes, census: Census) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        largest = max(archive.infolist(), key=lambda member: member.file_size)

        def count(xml: bytes, census: Census) -> None:
            _count(scanned_sheets(data, _cell, {largest.filename: xml}) or {}, census)

        with archive.open(largest) as sheet:
            census.abridge(sheet, largest.file_size, count)


def _count(scanned: dict[str, list[list[str]]], census: Census) -> None:
    """Count the sheet that will be read as the graph, if its first rows show which that is."""
    sheets = {name: _rows(c[:SAMPLE] for c in columns) for name, columns in scanned.items()}
    main = census.options.sheet or (next(iter(sheets)) if len(sheets) == 1 else None)
    if main is None:
        directed = census.options.directed
        heads = {
            name: _attempt(name, rows[:NUMERIC_SAMPLE], directed) for name, rows in sheets.items()
        }
        main = next((name for name in sheets if _is_clearly_a_graph(heads[name])), None)
        # A long sheet before it may be a matrix, which its first rows do not show.
        before = list(sheets)[: list(sheets).index(main)] if main else []
        if any(len(scanned[name]) >= NUMERIC_SAMPLE // 2 for name in before):
            return
    if main in sheets:
        try:
            with only_counting():
                read_rows(_rows(scanned[main]), Table("row", points="doubtful"), census)
        except TooLarge as refusal:
            # Without its columns it was a rough refusal, after which another sheet is read.
            if refusal.columns.edge or census.options.sheet or len(sheets) == 1:
                refusal.columns = replace(refusal.columns, sheets=tuple(sheets))
                raise


def _rows(columns: Iterable[list[str]]) -> list[Row]:
    return numbered(map(list, filter(any, zip(*columns, strict=True))))


def _attempt(name: str, rows: list[Row], directed: bool) -> RawGraph | None:
    try:
        return _read_sheet(
            name, rows, Census(ReadOptions(directed=directed), wanted=False), named=True
        )
    except InputError:
        return None


def _read_sheet(name: str, rows: list[Row], census: Census, named: bool) -> RawGraph:
    table = Table(f"sheet {quoted(name)}, row" if named else "row", points="doubtful")
    return read_rows([Row(number, list(cells)) for number, cells in rows], table, census)


def _sheets(data: bytes, census: Census, most_rows: int | None) -> dict[str, list[Row]]:
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):
            if census.wanted:
                _count_abridged(data, census)
                _count(scanned_sheets(data, _cell, {}) or {}, census)
            if most_rows is None:
                _check_formulas(data)
            return _load(data, most_rows)
    except InputError:
        raise
    except Exception:
        # A damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl.
        raise InputError(
            "The workbook is damaged. Save it again from the spreadsheet, as xlsx or CSV."
        ) from None


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"Unpacked, this is larger than the limit of {MAX_UNPACKED_BYTES >> 20} MB. "
                "Keep only the sheets of the graph."
            )
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError(
                "This is a zip archive or a document, not an xlsx workbook. "
                "Unpack it, or save the graph as xlsx, CSV or GraphML."
            )


def _check_formulas(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and (f := _UNCOMPUTED.search(archive.read(name))):
                raise InputError(
                    f"The formula in cell {f[1].decode()} has no stored value. "
                    "Open the workbook in a spreadsheet and save it again."
                )


def _load(data: bytes, most_rows: int | None) -> dict[str, list[Row]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets: dict[str, list[Row]] = {}
    cells = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        for number, values in enumerate(islice(sheet.iter_rows(values_only=True), most_rows), 1):
            check_rows(number - FRAME_ROWS)
            cells += len(values)
            if cells > _MOST_CELLS:
                raise InputError(f"The workbook has over {_MOST_CELLS:,} cells. Use a smaller one.")
            if any(value is not None for value in values):
                sheets.setdefault(sheet.title, []).append(Row(number, list(map(_cell, values))))
    return sheets


def _cell(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 15 digits: what it stores as 0.30000000000000004 is 0.3.
        return StoredNumber(f"{value:.15g}")
    return "" if value is None else str(value)
