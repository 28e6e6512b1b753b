"""Adjacency lists: a vertex and its neighbours in one line, or over several as networkx has it."""

from __future__ import annotations

from collections import Counter
from functools import partial

from wdviz.formats.mapping.census import Census, column
from wdviz.formats.mapping.raw import RawGraph, Table, check_rows
from wdviz.formats.tables.cells import Row, dictionary
from wdviz.formats.tables.headers import heads_numbered_rows
from wdviz.formats.tables.weighing import CLEAR, SAMPLE, Candidate
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.errors import InputError, quoted


def adjacency_list(rows: list[Row], table: Table, census: Census) -> Candidate | None:
    if _is_multiline(rows):
        return Candidate.of("adjacency", 2 * CLEAR, partial(_read_multiline, rows, table, census))
    weight = _weight(rows[:SAMPLE])
    if weight is None and not census.options.layout:
        return None
    return Candidate.of("adjacency", weight or 0, partial(_read, rows, table, census))


def _names(cells: list[str]) -> list[str]:
    """Without the marks of “a: b, c”."""
    head, colon, first = cells[0].partition(": ")
    if not colon and not head.endswith(":") and cells[1:2] != [":"]:
        return list(filter(None, cells))
    rest = (cell.rstrip(",") for cell in (first, *cells[1:]))
    return [head.removesuffix(":"), *(name for name in rest if name not in ("", ":"))]


def _weight(rows: list[Row]) -> int | None:
    if len({cells[0] for _, cells in rows} - {""}) < len(rows) or heads_numbered_rows(rows):
        return None
    lists = {head: rest for head, *rest in (_names(cells[:100]) for _, cells in rows)}
    arcs = {(head, name) for head, rest in lists.items() for name in rest}
    size = sum(map(len, lists.values()))
    if len(lists) < 2 or not arcs or 4 * sum(a != b for a, b in arcs) < 3 * size:
        return None
    lengths = set(map(len, lists.values()))
    listed = sum(name in lists for _, name in arcs) / len(arcs)
    if all(cells[0] not in lists or cells[1:2] == [":"] for _, cells in rows):
        return CLEAR if listed >= 0.5 else None
    if max(lengths) > 1 and all((b, a) in arcs for a, b in arcs):
        return CLEAR - (lengths == {2})
    if listed == 1 and len(lengths) > 1 and (max(lengths) > 1 or not lists[[*lists][-1]]):
        return 1 if all(lists.values()) or len(lists) < 3 else CLEAR + 1
    # What would be costs or remarks must be vertices that are also met elsewhere.
    later = [name for rest in lists.values() for name in rest[1:]]
    early = {*lists, *(rest[0] for rest in lists.values() if rest)}
    if not later or 3 * sum(name in early for name in later) < len(later):
        return None
    if any(map(looks_numeric, later)):
        return 0 if len(lengths) > 1 and listed >= 0.5 else None
    return 0 if listed else None


def _read(rows: list[Row], table: Table, census: Census) -> RawGraph:
    check_rows(sum(len(cells) - 1 for _, cells in rows))
    lists = [Row(number, _names(cells)) for number, cells in rows]
    if census.may_refuse(edges=sum(len(cells) - 1 for _, cells in lists)):
        tails = [cells[0] for _, cells in lists for _ in cells[1:]]
        census.ends(tails, [name for _, cells in lists for name in cells[1:]])
    arcs = [Row(number, [cells[0], name]) for number, cells in lists for name in cells[1:]]
    return _graph(lists, arcs, table, census)


def _is_multiline(rows: list[Row]) -> bool:
    first = next((i for i, (_, cells) in enumerate(rows[:SAMPLE]) if cells[1:] != ["0"]), 0)
    head, below = rows[first].cells, rows[first + 1 : first + 2]
    is_head = len(head) == 2 and head[1].isdigit()
    return is_head and any("".join(cells[1:2]).startswith("{") for _, cells in below)


def _read_multiline(rows: list[Row], table: Table, census: Census) -> RawGraph:
    heads: list[Row] = []
    arcs, due = [], 0
    for number, cells in rows:
        if due and "".join(cells[1:2]).startswith("{"):
            arcs.append(Row(number, [heads[-1].cells[0], *cells]))
            due -= 1
        elif not due and len(cells) == 2 and cells[1].isdecimal() and len(cells[1]) < 9:
            heads.append(Row(number, cells))
            due = int(cells[1])
        else:
            wanted = "a neighbour, as in “b {}”" if due else "a vertex and its degree"
            raise InputError(f"Line {number} is {quoted(' '.join(cells))}. It should be {wanted}.")
    if due:
        raise InputError(f"Line {heads[-1].number} announces more neighbours than follow it.")
    return _graph(heads, arcs, table, census)


def _graph(heads: list[Row], arcs: list[Row], table: Table, census: Census) -> RawGraph:
    raw = RawGraph.of("Adjacency list", table.unit, table.unit)
    raw.declared, raw.ordered = False, True
    keeps_all = census.options.keep_both_directions or census.options.directed
    if not keeps_all and len(once := _each_once(arcs)) < len(arcs):
        raw.notes.append("An edge that is listed at both its ends is taken once.")
        arcs = once
    lines = [cells for _, cells in arcs]
    census.ends(column(lines, 0), column(lines, 1))
    for name, number in {cells[0]: number for number, cells in heads}.items():
        raw.vertices.add({"id": name}, number)
    for number, (u, v, *rest) in arcs:
        raw.edges.add(dictionary(rest) | {"source": u, "target": v}, number)
    return raw


def _each_once(arcs: list[Row]) -> list[Row]:
    awaited: Counter[tuple[str, ...]] = Counter()
    once = []
    for arc in arcs:
        u, v, *rest = arc.cells
        if awaited[u, v, *rest]:
            awaited[u, v, *rest] -= 1
        else:
            awaited[v, u, *rest] += 1
            once.append(arc)
    return once
