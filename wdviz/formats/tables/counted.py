"""Whole numbers under a line of counts: edges, with degree bounds or with Steiner terminals.

These are OR-Library's Steiner files, and the degree-constrained spanning tree benchmarks ANDINST,
DE and DR. The counts leave only one way to cut the numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, chain
from typing import NamedTuple

from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.raw import RawGraph, Table, numbered_vertex
from wdviz.formats.tables.cells import Row
from wdviz.formats.tables.weighing import CLEAR, Candidate
from wdviz.model.errors import InputError


class _Parts(NamedTuple):
    size: int
    edges: list[Row]
    bounds: dict[str, str]
    terminals: list[str]


def counted_edges(rows: list[Row], table: Table, census: Census) -> Iterator[Candidate]:
    for size, edges, body in _counts(rows):
        if not size or (edges is not None and len(body) + census.unseen > edges + 2 * size + 1):
            continue
        widths = [len(cells) for _, cells in body]
        if census.omission:
            is_bare = set(widths) == {3} and edges == len(body) + census.unseen
            if not is_bare and any(width % 3 == 0 for width in widths):
                census.need_all()
            continue
        starts = {total: i for i, total in enumerate(accumulate(widths, initial=0))}
        total = sum(widths)
        length = total - 2 * size if edges is None else 3 * edges
        for start in dict.fromkeys((0, total - length)):
            first, last = starts.get(start), starts.get(start + length)
            if first is None or last is None or last <= first or length == total:
                continue
            rest = [*body[:first], *body[last:]]
            if not any(width % 3 for width in widths[first:last]) and (
                parts := _parts(size, body[first:last], rest)
            ):
                yield Candidate.of("counted", 2 * CLEAR, partial(_read, parts, table, census))
                return
        is_cut = edges and set(widths[:edges]) == {3} and edges < len(body)
        if edges and is_cut and 2 < size <= edges + 1 and widths[edges] < 3:
            yield Candidate.of("counted", CLEAR, partial(_refuse, body[edges], size), faulty=True)
            return


def _counts(rows: list[Row]) -> Iterator[tuple[int, int | None, list[Row]]]:
    """The numbers of vertices and edges that the first lines may give, and the other lines."""
    head: list[int] = []
    for position, (_, cells) in enumerate(rows[:3], 1):
        if len(cells) > 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
            return
        head += map(int, cells)
        if len(head) == 1:
            yield head[0], None, rows[position:]
        elif len(head) == 2 or (len(head) == 3 and head[0] == 1):  # one problem in the file
            yield head[-2], head[-1], rows[position:]


def _parts(size: int, edges: list[Row], rest: list[Row]) -> _Parts | None:
    cells = [cell for _, line in rest for cell in line]
    if len(cells) > 2 * size:
        return None
    names = cells[1:]
    if rest[0].cells == [str(len(names))] and len(set(names)) == len(names) > 1:
        return _Parts(size, edges, {}, names) if rest[0].number > edges[0].number else None
    is_even = all(len(line) <= len(rest[0].cells) for _, line in rest)
    if len(cells) not in (size, 2 * size) or not is_even:
        return None
    ids = [str(i + 1) for i in range(size)]
    if len(cells) == size:
        # Two edges that lack a cost would look the same.
        is_pairs = size > 2 and all(len(line) == 2 for _, line in rest)
        return None if is_pairs else _Parts(size, edges, dict(zip(ids, cells, strict=True)), [])
    bounds = dict(zip(cells[::2], cells[1::2], strict=True))
    return _Parts(size, edges, bounds, []) if bounds.keys() == set(ids) else None


def _read(parts: _Parts, table: Table, census: Census) -> RawGraph:
    size, rows, bounds, terminals = parts
    census.vertices(size)
    cells = list(chain.from_iterable(cells for _, cells in rows))
    census.ends(cells[::3], cells[1::3], numbers=lambda: {"cost": cells[2::3]})
    raw = RawGraph.of("Edges with " + ("bounds" if bounds else "terminals"), "vertex", table.unit)
    raw.edges.points = raw.vertices.points = table.points
    for name in map(str, range(1, size + 1)):
        raw.vertices.add({"id": name, "bound": bounds.get(name, "")})
    for number, line in rows:
        for i in range(0, len(line), 3):
            u, v = (numbered_vertex(word, size, number) for word in line[i : i + 2])
            raw.edges.add({"source": u, "target": v, "cost": line[i + 2]}, number)
    if terminals:
        ids = [numbered_vertex(name, size, rows[-1].number + 2) for name in terminals]
        raw.connect(ids, census.options)
    return raw


def _refuse(row: Row, size: int) -> RawGraph:
    raise InputError(
        f"The edges that the counts announce end before line {row.number}. What follows is "
        f"neither a bound for each of the {size:,} vertices, nor a count and that many terminals. "
        "Check that the file is complete."
    )
