"""Adjacency matrices, with or without names along their sides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from wdviz.formats.mapping.census import check_counts
from wdviz.formats.mapping.raw import RawGraph, Table
from wdviz.formats.options import ReadError, ReadOptions, Rival, needs_directions
from wdviz.formats.tables.cells import Row
from wdviz.formats.tables.ends import counts_rows
from wdviz.formats.tables.weighing import CLEAR, Candidate, refuse
from wdviz.formats.text.numerals import Numerals, looks_numeric
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_VERTICES
from wdviz.model.wording import count

_NO_EDGE = {"", "0", "-", "–", "—", ".", "x", "inf", "infinity", "∞", "nan", "na", "n/a", "none"}
_STAND_IN = re.compile(
    r"(?:-1|9{3,15}|10{3,18}|2147483647|9223372036854775807)(?:\.0*)?(?:e\+00)?"
    r"|(?:9\.9{2,}0*|1(?:\.0*)?)[eE]\+?(?:0?[2-9]|[1-9]\d)"
)
_LONGEST_TITLE = 6
_WIDEST_EDGE_LIST = 5
_MOST_ROWS = 2 * MAX_VERTICES  # a wider table has been refused


class Matrix(NamedTuple):
    """`no_edge` is the entry that means no edge, if that is not 0."""

    names: list[str] | None
    rows: list[Row]
    no_edge: str | None = None

    def at(self, i: int, j: int) -> str:
        """The entry, or nothing where it stands for no edge."""
        cells = self.rows[i].cells
        cell = cells[j] if j < len(cells) else ""
        return cell if is_edge(cell, self.no_edge) else ""

    @property
    def diagonal(self) -> set[str]:
        return {"".join(cells[i : i + 1]) for i, (_, cells) in enumerate(self.rows)}

    @property
    def is_hollow(self) -> bool:
        return all(not is_edge(cell) or _STAND_IN.fullmatch(cell) for cell in self.diagonal)

    @property
    def is_symmetric(self) -> bool:
        """One triangle may be left empty."""
        pairs = combinations(range(min(len(self.rows), 50)), 2)
        entries = [(self.at(i, j), self.at(j, i)) for i, j in pairs]
        return all(a == b for a, b in entries) or not all(map(any, zip(*entries, strict=True)))

    def is_typical(self, directed: bool) -> bool:
        """Among arcs, a diagonal that is all one mark must make up for the lack of symmetry."""
        may_differ = directed and len(self.rows) > 2 and len(self.diagonal) == 1
        return self.is_hollow and (may_differ or self.is_symmetric)


def is_edge(cell: str, no_edge: str | None = None) -> bool:
    if cell[:1] == "0" and not cell.lower().partition("e")[0].strip("0.,"):
        return no_edge is not None and _differ("0", no_edge)
    return cell.lower() not in _NO_EDGE and (no_edge is None or _differ(cell, no_edge))


def matrices(rows: list[Row], table: Table, options: ReadOptions) -> Iterator[Candidate]:
    """The rows as a matrix, if they have its shape or narrowly miss it."""
    insist, directed = options.layout == "matrix", options.directed

    def read(matrix: Matrix, start: int) -> RawGraph:
        raw = read_matrix(matrix._replace(no_edge=options.no_edge), table, directed)
        raw.ordered = True
        if start:
            raw.notes.append(f"Skipped {count(start, table.unit)} above the matrix.")
        elif matrix.names and bare and len(bare.diagonal) == 1 and not counts_rows(matrix.names):
            raw.rivals.append(Rival("with no names along its sides", {"header": False}))
        return raw

    try:
        for start in range(min(_LONGEST_TITLE, len(rows))):
            below = rows[start : start + _MOST_ROWS + 2]
            bare = _surely(Matrix(None, below), directed)
            matrix = (
                (bare if options.header is False else None) or _labelled(below, directed) or bare
            )
            if not matrix:
                _refuse_near_miss(below)
                matrix = _unlabelled(below, insist, directed)
            if matrix:
                yield Candidate.of(
                    "matrix", _weight(matrix, directed), partial(read, matrix, start)
                )
                return
            if sum(map(looks_numeric, rows[start].cells)) > 1:
                break
        if insist:
            raise InputError(
                f"This is not a square matrix: it has {count(len(rows), 'row')} and "
                f"{count(max(len(row.cells) for row in rows), 'column')}. Give each vertex one "
                "row and one column, under the same name."
            )
    except InputError as error:
        yield Candidate.of("matrix", -1, partial(refuse, error), faulty=True)


def is_wide_matrix(rows: list[Row], directed: bool) -> bool:
    """Its names may run through the alphabet, past the “i” and “j” that head an edge list."""
    if not _WIDEST_EDGE_LIST < len(rows) <= _MOST_ROWS:
        return False
    matrix = _labelled(rows, directed)
    return matrix is not None and matrix.is_typical(directed)


def _weight(matrix: Matrix, directed: bool) -> int:
    if not any(cells for _, cells in matrix.rows):
        return 0
    if matrix.is_hollow and matrix.is_symmetric:
        return 3 * CLEAR if len(matrix.diagonal) == 1 else CLEAR + 1
    if matrix.is_typical(directed) and (matrix.names or len(matrix.rows) > 3):
        return 2 * CLEAR
    return 1 if matrix.is_symmetric or len(matrix.diagonal) == 1 else -CLEAR


def _surely(matrix: Matrix, directed: bool) -> Matrix | None:
    """The matrix, if it could hardly be anything else."""
    size = len(matrix.rows)
    is_square = 1 < size == max(len(cells) for _, cells in matrix.rows) and _has_entries(matrix)
    return matrix if is_square and matrix.is_typical(directed) else None


def _refuse_near_miss(rows: list[Row]) -> None:
    """Most row names are column names too, so this is no edge list."""
    corner, *names = rows[0].cells
    body = rows[1 : 2 * len(names) + 2]
    side = [row.cells[0] for row in body]
    shared = set(names) & set(side)
    is_list = len(body) > 2 * len(names)
    if looks_numeric(corner) or is_list or len(shared) < 3 or 2 * len(shared) <= len(side):
        return
    odd = next((name for name in [*side, *names] if name not in shared), None)
    cause = "a repeated name or a row that does not fit" if odd is None else ""
    raise InputError(
        f"This looks like an adjacency matrix, but it has "
        f"{cause or f'{quoted(odd)} on one side only'}. Give each vertex one row and one column "
        "of numbers, under the same name."
    )


def _labelled(rows: list[Row], directed: bool) -> Matrix | None:
    top, body = rows[0].cells, rows[1:]
    size = len(body)
    if len(top) == size + 2 > 3 and counts_rows(first := [cells[0] for _, cells in rows]):
        return _surely(Matrix(first, [Row(number, cells[1:]) for number, cells in rows]), directed)
    if size < 2 or len(top) not in (size, size + 1):
        return None
    names, side = top[-size:], [row.cells[0] for row in body]
    has_corner = len(top) > size
    if len(set(names)) == size and all(names) and set(names) == set(side):
        by_name = {row.cells[0]: Row(row.number, row.cells[1:]) for row in body}
        matrix = Matrix(names, [by_name[name] for name in names])
        is_data_corner = has_corner and (
            looks_numeric(top[0]) or top[0].lower() in ("nan", "na", "inf")
        )
        is_data_corner |= all(looks_numeric(name) and "." in name for name in names) and not top[0]
        is_wide = has_corner or max(len(row.cells) for row in body) > size
        if is_wide and not is_data_corner and _has_entries(matrix):
            is_clear = size > 2 or not top[0] or not (matrix.at(0, 0) or matrix.at(1, 1))
            return matrix if is_clear else None
    if len(set(names)) < size or not all(names):
        return None
    is_odd = size < 3 or any(len(cells) < size for _, cells in body)
    if directed and is_odd and all(map(looks_numeric, top)):
        return None  # Arcs both ways, as in “0 1” and “1 0”, put zeros on a diagonal too.
    ways = [] if has_corner else [Matrix(names, body)]
    has_sides = counts_rows(side) or not any(looks_numeric(n) or not is_edge(n) for n in names)
    if size > 2 and has_sides and not (has_corner and top[0]):
        # R and pandas number the rows, and R calls the columns V1, V2, … for want of names.
        own = side if names == [f"{names[0][0]}{name}" for name in side] else names
        ways.append(Matrix(own, [Row(number, cells[1:]) for number, cells in body]))
    return next((m for m in ways if _has_entries(m) and m.is_typical(directed)), None)


def _unlabelled(rows: list[Row], insist: bool, directed: bool) -> Matrix | None:
    size = len(rows)
    if size > _MOST_ROWS:
        return None
    matrix = Matrix(None, rows)
    side = [row.cells[0] for row in rows]
    if all(side) and not any(map(looks_numeric, side)) and any(map(is_edge, side)):
        matrix = Matrix(side, [Row(n, c[1:]) for n, c in rows])
    if size < 2 or max(len(row.cells) for row in matrix.rows) != size or not _has_entries(matrix):
        return None
    if insist or size > _WIDEST_EDGE_LIST:
        return matrix
    if matrix.is_typical(directed):
        return matrix
    is_list = (size == 3 or counts_rows(side)) and not (matrix.is_hollow or matrix.is_symmetric)
    if size == 2 or matrix.names or is_list:
        return None
    raise ReadError(
        f"These {size} rows of {size} numbers could be a list of edges or an adjacency matrix. "
        "Say which, or add a header.",
        "layout",
        {"One edge a row": "edges", "A matrix": "matrix"},
    )


def _has_entries(matrix: Matrix) -> bool:
    """Square and numeric, but for a stray word that deserves a message of its own."""
    if any(len(row.cells) > len(matrix.rows) for row in matrix.rows):
        return False
    cells = [cell for row in matrix.rows[:20] for cell in row.cells]
    words = sum(not looks_numeric(cell) and cell.lower() not in _NO_EDGE for cell in cells)
    return 8 * words <= len(cells)


def read_matrix(matrix: Matrix, table: Table, directed: bool = False) -> RawGraph:
    """If `directed`, an entry is an arc from its row to its column."""
    size = len(matrix.rows)
    check_counts(size, 0)
    names = matrix.names or [str(i + 1) for i in range(size)]
    raw = RawGraph.of("Adjacency matrix", table.unit)
    table.roles = {"u": "row", "v": "column", "cost": "entry"}
    raw.edges = table
    for name, row in zip(names, matrix.rows, strict=True):
        raw.vertices.add({"id": name}, row.number)
    pairs = _pairs(matrix, directed)
    for i, j in pairs:
        above, below = matrix.at(i, j), "" if directed else matrix.at(j, i)
        if above and below and above != below and _differ(above, below):
            raise needs_directions(
                f"The matrix is not symmetric: from {quoted(names[i])} to {quoted(names[j])} it "
                f"has {quoted(above)}, and back {quoted(below)}. Make the two equal, or keep the "
                "directions."
            )
        entry = {"row": names[i], "column": names[j], "entry": above or below}
        table.add(entry, matrix.rows[i if above else j].number)
    one_way = {bool(matrix.at(i, j)) - bool(matrix.at(j, i)) for i, j in pairs}
    raw.directed = directed or len(one_way) > 1
    if directed and len({i < j for i, j in pairs}) == 1:
        raw.notes.append("Only one triangle of the matrix has entries, so all arcs run one way.")
    if len(pairs) < size * (size - 1) // (1 if directed else 2):
        mark = "0" if matrix.no_edge is None else quoted(matrix.no_edge)
        raw.notes.append(f"An entry that is {mark}, empty, a dash, NaN or infinite means no edge.")
    if matrix.no_edge is None and (gap := _stand_in({row["entry"] for row in table.rows})):
        raw.rivals.append(Rival(f"with {gap} as “no edge”", {"no_edge": gap}))
    if any(matrix._replace(no_edge=None).at(i, i) and matrix.at(i, i) for i in range(size)):
        raw.notes.append("Left out the diagonal, since a loop crosses no cut.")
    return raw


def _stand_in(entries: set[str]) -> str | None:
    """Programs put -1 for no edge, or 999…, 1000… or the largest integer, far above the rest."""
    for mark in sorted(filter(_STAND_IN.fullmatch, entries)):
        with suppress(ValueError):
            value = float(mark)
            rest = {float(entry.replace(",", ".")) for entry in entries} - {value}
            if rest and (min(rest) >= 0 if value < 0 else value > max(2 * max(rest), 100)):
                return f"{value:.0f}"
    return None


def _pairs(matrix: Matrix, directed: bool) -> list[tuple[int, int]]:
    """Those with an entry: on either side of the diagonal, unless `directed`."""
    size = len(matrix.rows)
    texts = set[str]().union(*(row.cells for row in matrix.rows))
    odd = texts if matrix.no_edge else (text for text in texts if not "1" <= text < ":")
    gaps = {text for text in odd if not is_edge(text, matrix.no_edge)}
    absent = np.ones((size, size), dtype=bool)
    for i, (_, cells) in enumerate(matrix.rows):
        absent[i, : len(cells)] = np.frombuffer(bytes(map(gaps.__contains__, cells)), dtype=bool)
    present = ~absent if directed else np.triu(~(absent & absent.T), 1)
    np.fill_diagonal(present, False)
    check_counts(size, int(present.sum()))
    return [(i, j) for i, j in np.argwhere(present).tolist()]


@lru_cache(10_000)
def _differ(first: str, second: str) -> bool:
    numerals = Numerals((), "always", "point")
    try:
        return float(numerals.plain(first, "")) != float(numerals.plain(second, ""))
    except ValueError:
        return first != second
