"""Adjacency matrices, with or without names along their sides."""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

import numpy as np

from wdviz.formats.mapping.census import check_counts
from wdviz.formats.mapping.raw import RawGraph, Table
from wdviz.formats.options import ReadError
from wdviz.formats.tables.cells import Row
from wdviz.formats.text.numerals import Numerals, looks_numeric
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_VERTICES
from wdviz.model.wording import count

_NO_EDGE = {"", "0", "-", "–", "—", ".", "x", "inf", "infinity", "∞"}
_LONGEST_TITLE = 6
_WIDEST_EDGE_LIST = 5
_MOST_ROWS = 2 * MAX_VERTICES  # a wider table has been refused


class _Matrix(NamedTuple):
    names: list[str] | None
    rows: list[Row]

    def at(self, i: int, j: int) -> str:
        """The entry, or nothing where it stands for no edge."""
        cells = self.rows[i].cells
        cell = cells[j] if j < len(cells) else ""
        return cell if _is_edge(cell) else ""


def _is_edge(cell: str) -> bool:
    is_zero = cell[:1] == "0" and not cell.lower().partition("e")[0].strip("0.,")
    return not is_zero and cell.lower() not in _NO_EDGE


def read_matrix(rows: list[Row], table: Table, insist: bool) -> RawGraph | None:
    """The graph, if the rows form a matrix. With `insist`, anything else is an error."""
    for start in range(min(_LONGEST_TITLE, len(rows))):
        matrix = _labelled(rows[start:])
        if not matrix:
            _refuse_near_miss(rows[start:])
            matrix = _unlabelled(rows[start:], insist)
        if matrix:
            raw = _graph(matrix, table)
            if start:
                raw.notes.append(f"Skipped {count(start, table.unit)} above the matrix.")
            return raw
        if sum(map(looks_numeric, rows[start].cells)) > 1:
            break
    if insist:
        raise InputError(
            f"This is not a square matrix: it has {count(len(rows), 'row')} and "
            f"{count(max(len(row.cells) for row in rows), 'column')}. Give each vertex one row "
            "and one column, under the same name."
        )
    return None


def _refuse_near_miss(rows: list[Row]) -> None:
    """Most row names are column names too, so this is no edge list."""
    corner, *names = rows[0].cells
    body = rows[1 : 2 * len(names) + 2]
    side = [row.cells[0] for row in body]
    shared = set(names) & set(side)
    if looks_numeric(corner) or len(shared) < 3 or 2 * len(shared) <= len(side):
        return
    odd = next((name for name in [*side, *names] if name not in shared), None)
    cause = "a repeated name or a row that does not fit" if odd is None else ""
    raise InputError(
        f"This looks like an adjacency matrix, but it has "
        f"{cause or f'{quoted(odd)} on one side only'}. Give each vertex one row and one column "
        "of numbers, under the same name."
    )


def _labelled(rows: list[Row]) -> _Matrix | None:
    top, body = rows[0].cells, rows[1:]
    size = len(body)
    if size < 2 or len(top) not in (size, size + 1):
        return None
    names, side = top[-size:], [row.cells[0] for row in body]
    has_corner = len(top) > size
    if len(set(names)) == size and all(names) and set(names) == set(side):
        by_name = {row.cells[0]: Row(row.number, row.cells[1:]) for row in body}
        matrix = _Matrix(names, [by_name[name] for name in names])
        is_data_corner = has_corner and looks_numeric(top[0])
        is_wide = has_corner or max(len(row.cells) for row in body) > size
        if is_wide and not is_data_corner and _has_entries(matrix):
            is_clear = size > 2 or not top[0] or not (matrix.at(0, 0) or matrix.at(1, 1))
            return matrix if is_clear else None
    matrix = _Matrix(names, body)
    if not has_corner and len(set(names)) == size and all(names) and _has_entries(matrix):
        is_hollow = not any(matrix.at(i, i) for i in range(size))
        return matrix if is_hollow and _is_symmetric(matrix) else None
    return None


def _unlabelled(rows: list[Row], insist: bool) -> _Matrix | None:
    size = len(rows)
    if size > _MOST_ROWS:
        return None
    matrix = _Matrix(None, rows)
    if not any(looks_numeric(row.cells[0]) or row.cells[0] in _NO_EDGE for row in rows):
        matrix = _Matrix([row.cells[0] for row in rows], [Row(n, c[1:]) for n, c in rows])
    if size < 2 or max(len(row.cells) for row in matrix.rows) != size or not _has_entries(matrix):
        return None
    if insist or size > _WIDEST_EDGE_LIST:
        return matrix
    is_hollow = not any(matrix.at(i, i) for i in range(size))
    if is_hollow and _is_symmetric(matrix):
        return matrix
    if size == 2 or matrix.names or (size == 3 and not is_hollow and not _is_symmetric(matrix)):
        return None
    raise ReadError(
        f"These {size} rows of {size} numbers could be a list of edges or an adjacency matrix. "
        "Say which, or add a header.",
        "layout",
        {"One edge a row": "edges", "A matrix": "matrix"},
    )


def _has_entries(matrix: _Matrix) -> bool:
    """Square and numeric, but for a stray word that deserves a message of its own."""
    if any(len(row.cells) > len(matrix.rows) for row in matrix.rows):
        return False
    cells = [cell for row in matrix.rows[:20] for cell in row.cells]
    words = sum(not looks_numeric(cell) and cell.lower() not in _NO_EDGE for cell in cells)
    return 8 * words <= len(cells)


def _is_symmetric(matrix: _Matrix) -> bool:
    """One triangle may be left empty."""
    pairs = combinations(range(min(len(matrix.rows), 50)), 2)
    entries = [(matrix.at(i, j), matrix.at(j, i)) for i, j in pairs]
    return all(a == b for a, b in entries) or not all(map(any, zip(*entries, strict=True)))


def _graph(matrix: _Matrix, table: Table) -> RawGraph:
    size = len(matrix.rows)
    check_counts(size, 0)
    names = matrix.names or [str(i + 1) for i in range(size)]
    raw = RawGraph.of("Adjacency matrix", table.unit)
    table.roles = {"u": "row", "v": "column", "cost": "entry"}
    raw.edges = table
    for name, row in zip(names, matrix.rows, strict=True):
        raw.vertices.add({"id": name}, row.number)
    pairs = _pairs(matrix)
    for i, j in pairs:
        above, below = matrix.at(i, j), matrix.at(j, i)
        if above and below and above != below and _differ(above, below):
            raise InputError(
                f"The matrix is not symmetric: from {quoted(names[i])} to {quoted(names[j])} it "
                f"has {quoted(above)}, and back {quoted(below)}. Make the two equal."
            )
        entry = {"row": names[i], "column": names[j], "entry": above or below}
        table.add(entry, matrix.rows[i if above else j].number)
    one_way = {bool(matrix.at(i, j)) - bool(matrix.at(j, i)) for i, j in pairs}
    raw.directed = len(one_way) > 1
    if len(pairs) < size * (size - 1) // 2:
        raw.notes.append("An entry that is 0, empty, a dash or infinite means no edge.")
    if any(matrix.at(i, i) for i in range(size)):
        raw.notes.append("Left out the diagonal, since a loop crosses no cut.")
    return raw


def _pairs(matrix: _Matrix) -> list[tuple[int, int]]:
    """Those with an entry on either side of the diagonal."""
    size = len(matrix.rows)
    texts = set[str]().union(*(row.cells for row in matrix.rows))
    gaps = {text for text in texts if not ("1" <= text < ":" or _is_edge(text))}
    absent = np.ones((size, size), dtype=bool)
    for i, (_, cells) in enumerate(matrix.rows):
        absent[i, : len(cells)] = np.frombuffer(bytes(map(gaps.__contains__, cells)), dtype=bool)
    present = np.triu(~(absent & absent.T), 1)
    check_counts(size, int(present.sum()))
    return [(i, j) for i, j in np.argwhere(present).tolist()]


def _differ(first: str, second: str) -> bool:
    numerals = Numerals((), "always", "point")
    try:
        return float(numerals.plain(first, "")) != float(numerals.plain(second, ""))
    except ValueError:
        return True
