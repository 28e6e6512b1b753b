"""What the formats with an edge a line share."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import chain, compress

import numpy as np

from wdviz.formats.benchmarks.dimacs import vertex_number
from wdviz.formats.mapping.census import Census, Once, column
from wdviz.formats.mapping.raw import RawGraph, check_rows, clean, edge_table, numbered_vertex

_NO_EDGE = re.compile(r"(?i)[-+]?(?:0++\.?0*+|\.0+)(?:e[-+]?\d+)?|inf(?:inity)?|nan")


def split_lines(
    text: str, first: int = 1, split: Callable[[str], list[str]] = str.split
) -> tuple[list[int], list[list[str]]]:
    """The numbers and the words of the lines that are not blank."""
    words = list(map(split, text.split("\n")))
    return list(compress(range(first, first + len(words)), words)), list(filter(None, words))


def dense_entries(
    lines: list[int], rows: list[list[str]]
) -> tuple[list[int], list[int], list[str]]:
    """Of a matrix that runs over the lines, the entries that are edges: line, position and text."""
    cells = list(chain.from_iterable(rows))
    gaps = set(filter(_NO_EDGE.fullmatch, set(cells)))
    places = np.flatnonzero(~np.fromiter(map(gaps.__contains__, cells), bool))
    check_rows(len(places))
    found = np.repeat(lines, list(map(len, rows)))[places]
    return found.tolist(), places.tolist(), list(map(cells.__getitem__, places.tolist()))


def count_edges(
    raw: RawGraph,
    edges: Sequence[Sequence[str]],
    third: str,
    census: Census,
    size: int | None = None,
    once: Once = None,
) -> tuple[list[str], list[str], list[str]]:
    """The first half of `add_edges`. It gives their three columns."""
    tails, heads, cells = (column(edges, place) for place in range(3))
    numbers = census.numbers(cells, lambda some: edge_table({third: cell} for cell in some))
    name = clean if size is None else vertex_number
    census.ends(tails, heads, name, numbers, directed=raw.directed, once=once)
    return tails, heads, cells


def add_edges(
    raw: RawGraph,
    lines: Sequence[int],
    edges: Sequence[Sequence[str]],
    third: str,
    census: Census,
    size: int | None = None,
) -> None:
    """Count the edges, then add them. Each is two ends and perhaps a cell of the column `third`.

    With a `size`, the ends are numbers from 1 to that.
    """
    tails, heads, cells = count_edges(raw, edges, third, census, size)
    ids: dict[str, str] = {}
    for line, u, v, cell in zip(lines, tails, heads, cells, strict=True):
        for end in (u, v):
            if end not in ids:
                ids[end] = clean(end) if size is None else numbered_vertex(end, size, line)
        raw.edges.add({"source": ids[u], "target": ids[v], third: cell}, line)
