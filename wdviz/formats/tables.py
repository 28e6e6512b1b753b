"""Rows of cells to an edge list, a vertex table or a requirement table."""

from __future__ import annotations

import re
from collections import Counter

from wdviz.formats.cells import Row, split_rows, unescape_cell
from wdviz.formats.columns import end_columns, key, named, names_vertices
from wdviz.formats.csv_file import is_instance_table, read_instance_table
from wdviz.formats.matrix import read_matrix
from wdviz.formats.numerals import StoredNumber, looks_numeric
from wdviz.formats.options import ReadError, ReadOptions
from wdviz.formats.raw import RawGraph, Table, clean, counted
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_VERTICES

_LONGEST_PREAMBLE = 30
_TOTAL = re.compile(r"(?:grand)?totals?|sum|summe|gesamt")


def read_delimited(text: str, options: ReadOptions) -> RawGraph:
    rows, separator = split_rows(text, options.separator)
    blank = Table(points="doubtful" if separator == "semicolon" else "usually")
    return read_rows(rows, blank, options, spaced=separator == "space")


def read_rows(
    rows: list[Row], table: Table, options: ReadOptions, spaced: bool = False
) -> RawGraph:
    """Fill the empty `table`. `spaced` rows were split at spaces, and so may be mere prose."""
    if rows and is_instance_table(rows[0].cells):
        return read_instance_table(rows, table)
    rows = _trimmed(rows)
    if not rows:
        raise InputError("There is no data. Give one edge a line, such as “a, b, 3”.")
    if spaced and all(row.cells[1:2] == [":"] for row in rows):
        raise InputError(
            f"This is a list of names and values, such as {quoted(' '.join(rows[0].cells))}, "
            "not a graph. Open the file of one graph instead."
        )
    start = None if options.header is False else _known_header(rows)
    is_matrix_wanted = options.layout == "matrix" or (options.layout is None and start is None)
    if is_matrix_wanted and (matrix := read_matrix(rows, table, options.layout == "matrix")):
        return matrix
    raw = RawGraph("Edge list", declared=False)
    has_header = start is not None
    if start is None:
        rows = [_without_dash(row) for row in rows] if spaced else rows
        rows = _joined_ends(rows)
        start = _after_title(rows)
        has_header = _has_header(rows[start:], table) if options.header is None else options.header
    if start:
        raw.notes.append(
            f"Skipped {counted(start, table.unit)} above the table, "
            f"starting {quoted(' '.join(rows[0].cells).strip())}."
        )
    header = rows[start].cells if has_header else []
    body = [row for row in rows[start + has_header :] if row.cells != header]
    if len(body) > 1 and _is_total(body):
        raw.notes.append(f"Skipped the totals in {table.unit} {body.pop().number}.")
    if not body:
        raise InputError("There is a header but no data below it. Add the rows.")
    _fill(table, header, body)
    if options.layout == "vertices" or (options.layout is None and names_vertices(header)):
        raw.format, raw.vertex_table = "Vertex table", table
        if not header:
            roles = {2: ("bound",), 3: ("x", "y")}.get(len(table.columns), ())
            table.roles = dict(zip(("id", *roles), table.columns, strict=False))
    else:
        raw.edges = table
        raw.directed = any(row.get("Type", row.get("type")) == "Directed" for row in table.rows)
        if not header:
            _assign_by_position(table, spaced)
    return raw


def holds_requirements(raw: RawGraph) -> bool:
    columns = raw.edges.columns
    return not raw.declared and bool(named("r", columns)) and not named("cost", columns)


def _trimmed(rows: list[Row]) -> list[Row]:
    """Clean cells, without empty rows or the empty columns left of the table."""
    for _, cells in rows:
        cells[:] = [c if isinstance(c, StoredNumber) else unescape_cell(clean(c)) for c in cells]
        while cells and not cells[-1]:
            cells.pop()
    rows = [row for row in rows if row.cells]
    margin = min((next(i for i, c in enumerate(row.cells) if c) for row in rows), default=0)
    return [Row(number, cells[margin:]) for number, cells in rows] if margin else rows


def _known_header(rows: list[Row]) -> int | None:
    for position, (_, cells) in enumerate(rows[:_LONGEST_PREAMBLE]):
        ends = end_columns(cells)
        if ends and len(ends[0]) > 1 and not any(map(looks_numeric, cells[:3])):
            return position
        if ends and not any(map(looks_numeric, cells)):
            # In “u v”, “v w”, “w u” the first line is an edge.
            others = {c for row in rows if row.cells != cells for c in row.cells[:2]}
            if named("cost", cells[2:]) or not others & set(ends):
                return position
    for position, (_, cells) in enumerate(rows[:_LONGEST_PREAMBLE]):
        below = rows[position + 1 : position + 4]
        if names_vertices(cells) and all(len(row.cells) <= len(cells) for row in below):
            return position
    return None


def _without_dash(row: Row) -> Row:
    if len(row.cells) > 2 and row.cells[1] in ("-", "–", "—"):
        del row.cells[1]
    return row


def _joined_ends(rows: list[Row]) -> list[Row]:
    """People type “a-b 3” for an edge and its cost."""
    split = []
    for number, (first, *rest) in rows:
        ends = re.fullmatch(r"(\w+)(?:--?>?|–)(\w+):?", first)
        if not ends or len(rest) > 1 or not all(map(looks_numeric, rest)):
            return rows
        split.append(Row(number, [*ends.groups(), *rest]))
    return split


def _after_title(rows: list[Row]) -> int:
    usual = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    uses = Counter(cell for row in rows for cell in row.cells[:2])
    for position, (_, cells) in enumerate(rows[:_LONGEST_PREAMBLE]):
        is_data = any(uses[cell] > 1 for cell in cells[:2] if cell) and len(cells) > 1
        has_cost = len(cells) > 2 and looks_numeric(cells[2])
        if len(cells) == usual or is_data or has_cost or all(map(looks_numeric, cells)):
            return position
    return 0


def _has_header(rows: list[Row], table: Table) -> bool:
    """Whether a first row with no familiar names is a header."""
    (number, first), below = rows[0], [row.cells for row in rows[1:]]
    if not below:
        return False
    uses = Counter(cell for cells in below for cell in cells[:2])
    choices: dict[str, str | bool] = {"It is a header": True, "It is an edge": False}
    place = f"{table.unit.capitalize()} {number}, {quoted(' '.join(first))},"
    if len(first) == 2 and all(re.fullmatch(r"\d{1,9}", cell) for cell in first):
        if int(first[1]) != len(below) or int(first[0]) < len(uses):
            return False
        if all(len(cells) > 2 for cells in below):
            return True
        raise ReadError(
            f"{place} could be an edge, or the numbers of vertices and edges. Say which.",
            "header",
            choices,
        )
    if any(uses[cell] for cell in first[:2] if cell) or any(map(looks_numeric, first)):
        return False
    for column in range(len(first)):
        cells = [row[column] for row in below[:100] if column < len(row)]
        if 2 * sum(map(looks_numeric, cells)) > len(cells):
            return True
    if max(uses.values()) == 1:
        return False
    raise ReadError(
        f"{place} could be a header, or an edge that touches no other. Say which.",
        "header",
        choices,
    )


def _is_total(body: list[Row]) -> bool:
    word = next(cell for cell in body[-1].cells if cell)
    is_short = sum(map(bool, body[-1].cells)) < sum(map(bool, body[-2].cells))
    return is_short and bool(_TOTAL.fullmatch(key(word)))


def _fill(table: Table, header: list[str], body: list[Row]) -> None:
    widths = Counter(len(row.cells) for row in body)
    usual = max(widths.most_common(1)[0][0], min(3, max(widths)))
    is_count_line = bool(header) and all(map(str.isdigit, header))
    width = len(header) if header and not is_count_line else usual
    if width > MAX_VERTICES:
        raise InputError(f"The table has {width:,} columns; the limit is {MAX_VERTICES:,}.")
    names = header if header and not is_count_line else [""] * width
    for position, name in enumerate(names, 1):
        if name in table.columns:
            raise InputError(f"Two columns are called {quoted(name)}. Rename one.")
        table.columns[name or f"column {position}"] = None
    if header and not header[0] and width > 2 and not end_columns(header):
        table.roles = dict(zip("uv", list(table.columns)[1:], strict=False))
    for number, cells in body:
        if len(cells) > width or (not header and len(cells) < width and width > 3):
            raise InputError(
                f"{table.unit.capitalize()} {number}, {quoted(' '.join(cells))}, has "
                f"{counted(len(cells), 'cell')} where the table has {width}. Give one edge a "
                "line, and put quotation marks round a name or number that holds the separator."
            )
        table.add(dict(zip(table.columns, cells, strict=False)), number)


def _assign_by_position(table: Table, spaced: bool) -> None:
    columns = list(table.columns)
    roles = ["u", "v"]
    if spaced or any(looks_numeric(row.get("column 3", "")) for row in table.rows):
        roles += ["cost", "wu", "wv"] if len(columns) == 5 else ["cost"]
    table.roles = dict(zip(roles, columns, strict=False))
