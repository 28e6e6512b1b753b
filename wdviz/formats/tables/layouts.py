"""Rows of cells to an edge list, a vertex table or a requirement table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from itertools import chain
from operator import itemgetter

from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.columns import named, names_vertices
from wdviz.formats.mapping.raw import RawGraph, Table, clean
from wdviz.formats.options import TooLarge
from wdviz.formats.own.csv_file import is_instance_table, read_instance_table
from wdviz.formats.tables.cells import Row, split_rows, unescape_cell
from wdviz.formats.tables.headers import (
    LONGEST_PREAMBLE,
    after_title,
    ends_with_totals,
    known_header,
    starts_with_header,
    starts_with_units,
)
from wdviz.formats.tables.matrix import read_matrix
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_VERTICES
from wdviz.model.wording import count

_CELLS = itemgetter(1)
_JOINED = re.compile(r"(\w+)(?:--?>?|–)(\w+):?")


def read_delimited(text: str, census: Census) -> RawGraph:
    rows, separator = split_rows(text, census.options.separator)
    blank = Table(points="doubtful" if separator == "semicolon" else "usually")
    return read_rows(rows, blank, census, spaced=separator == "space")


def read_rows(rows: list[Row], table: Table, census: Census, spaced: bool = False) -> RawGraph:
    """Fill the empty `table`. `spaced` rows were split at spaces, and so may be mere prose."""
    options = census.options
    if rows and is_instance_table(rows[0].cells):
        return read_instance_table(rows, table, census)
    _check_size(rows)
    rows = _trimmed(rows)
    if not rows:
        raise InputError("There is no data. Give one edge a line, such as “a, b, 3”.")
    _refuse_other_lists(rows)
    start = None if options.header is False else known_header(rows)
    is_matrix_wanted = options.layout == "matrix" or (options.layout is None and start is None)
    if is_matrix_wanted and (matrix := read_matrix(rows, table, options.layout == "matrix")):
        return matrix
    raw = RawGraph("Edge list", declared=False)
    has_header = start is not None
    if start is None:
        if spaced:
            _remove_dashes(rows)
        rows = _joined_ends(rows)
        start = after_title(rows)
        has_header = (
            starts_with_header(rows[start:], table) if options.header is None else options.header
        )
    if start:
        raw.notes.append(
            f"Skipped {count(start, table.unit)} above the table, "
            f"starting {quoted(' '.join(rows[0].cells).strip())}."
        )
    header = rows[start].cells if has_header else []
    body = [row for row in rows[start + 1 :] if row.cells != header] if header else rows[start:]
    is_vertices = options.layout == "vertices" or (not options.layout and names_vertices(header))
    if header and len(body) > 1 and starts_with_units(body):
        raw.notes.append(f"Skipped the units in {table.unit} {body.pop(0).number}.")
    if len(body) > 1 and ends_with_totals(body, is_vertices):
        raw.notes.append(f"Skipped the totals in {table.unit} {body.pop().number}.")
    if not body:
        raise InputError("There is a header but no data below it. Add the rows.")
    lines = list(map(_CELLS, body))
    _name_columns(table, header, lines, body)
    if is_vertices:
        raw.format, raw.vertex_table = "Vertex table", table
        if not header:
            roles = {2: ("bound",), 3: ("x", "y")}.get(len(table.columns), ())
            table.roles = dict(zip(("id", *roles), table.columns, strict=False))
        census.vertex_rows(table, lines)
    else:
        raw.edges = table
        if not header:
            _assign_by_position(table, lines, spaced)
        census.rows(table, lines)
    for number, cells in body:
        table.add(dict(zip(table.columns, cells, strict=False)), number)
    raw.directed = any(row.get("Type", row.get("type")) == "Directed" for row in raw.edges.rows)
    return raw


def holds_requirements(raw: RawGraph) -> bool:
    return not raw.declared and names_requirements(raw.edges.columns)


def names_requirements(columns: Collection[str]) -> bool:
    return bool(named("r", columns)) and not named("cost", columns)


def _check_size(rows: list[Row]) -> None:
    """Refuse what is surely too large before any work is spent on its cells."""
    width = max(map(len, map(_CELLS, rows)), default=0)
    if width > 2 * MAX_VERTICES:
        raise InputError(
            f"A row has {width:,} cells; the limit is {MAX_VERTICES:,} vertices. "
            "Give one edge a line."
        )
    sample = (row.cells[:20] for row in rows[LONGEST_PREAMBLE : 5 * MAX_VERTICES])
    distinct = [len(set(column)) for column in zip(*sample, strict=False)]
    if min(distinct, default=0) > 2 * MAX_VERTICES:
        raise TooLarge(
            f"There are over {2 * MAX_VERTICES:,} names; the limit is {MAX_VERTICES:,} vertices. "
            "Use a smaller graph."
        )


def _refuse_other_lists(rows: list[Row]) -> None:
    example = quoted(" ".join(rows[0].cells))
    if all(row.cells[1:2] == [":"] for row in rows):
        raise InputError(
            f"This is a list of names and values, such as {example}, not a graph. "
            "Open the file of one graph instead."
        )
    if all(re.match(r"\w+:(?: |$)", row.cells[0]) for row in rows):
        raise InputError(
            f"This is a list of names with values or neighbours, such as {example}. "
            "Give one edge a line instead, such as “a, b, 3”."
        )


def _trimmed(rows: list[Row]) -> list[Row]:
    """Clean cells, without empty rows or the empty columns left of the table."""
    texts = set(chain.from_iterable(map(_CELLS, rows)))
    odd = [text for text in texts if not (text.isascii() and text.replace(".", "").isalnum())]
    changes = {text: new for text in odd if (new := unescape_cell(clean(text))) != text}
    if changes or "" in texts:
        for _, cells in rows:
            if changes:
                cells[:] = map(changes.get, cells, cells)
            while cells and not cells[-1]:
                cells.pop()
    rows = list(filter(_CELLS, rows))
    if any("--" in text for text in odd):
        rows = [row for row in rows if not _is_rule(row.cells)]
    margin = 0
    while rows and not any(cells[margin] for _, cells in rows):
        margin += 1
    if margin:
        for _, cells in rows:
            del cells[:margin]
    return rows


def _is_rule(cells: list[str]) -> bool:
    """The line that Markdown and many programs draw under a header."""
    return "--" in cells[-1] and not "".join(cells).strip("-:+")


def _remove_dashes(rows: list[Row]) -> None:
    for _, cells in rows:
        if len(cells) > 2 and cells[1] in {"-", "–", "—"}:
            del cells[1]


def _joined_ends(rows: list[Row]) -> list[Row]:
    """People type “a-b 3” for an edge and its cost, and “a-b, b-c, c-a” for three edges."""
    if len(rows[0].cells) > 2 and all(_JOINED.fullmatch(c) for row in rows for c in row.cells):
        rows = [Row(number, [cell]) for number, cells in rows for cell in cells]
    split = []
    for number, (first, *rest) in rows:
        ends = _JOINED.fullmatch(first)
        if not ends or len(rest) > 1 or not all(map(looks_numeric, rest)):
            return rows
        split.append(Row(number, [*ends.groups(), *rest]))
    return split


def _name_columns(table: Table, header: list[str], lines: list[list[str]], body: list[Row]) -> None:
    widths = Counter(map(len, lines))
    usual = max(widths.most_common(1)[0][0], min(3, max(widths)))
    is_count_line = bool(header) and all(map(str.isdigit, header))
    width = len(header) if header and not is_count_line else usual
    names = header if header and not is_count_line else [""] * width
    if header[:1] == [""] and all(row.cells[0].isdigit() for row in body):
        names = ["index", *names[1:]]  # pandas and R write their row numbers without a heading.
    for position, name in enumerate(names, 1):
        if name in table.columns:
            raise InputError(f"Two columns are called {quoted(name)}. Rename one.")
        table.columns[name or f"column {position}"] = None
    misfits = {n for n in widths if n > width or (not header and n < width and width > 3)}
    for number, cells in body if misfits else ():
        if len(cells) in misfits:
            raise InputError(
                f"{table.unit.capitalize()} {number}, {quoted(' '.join(cells))}, has "
                f"{count(len(cells), 'cell')} where the table has {width}. Give one edge a "
                "line, and put quotation marks round a name or number that holds the separator."
            )


def _assign_by_position(table: Table, lines: list[list[str]], spaced: bool) -> None:
    columns = list(table.columns)
    roles = ["u", "v"]
    if spaced or any(looks_numeric(cells[2]) for cells in lines if len(cells) > 2):
        roles += ["cost", "wu", "wv"] if len(columns) == 5 else ["cost"]
    table.roles = dict(zip(roles, columns, strict=False))
