"""Matrix Market. scipy would round the numbers and forget their lines, hence this reader."""

from __future__ import annotations

import re

import numpy as np

from wdviz.formats.benchmarks.dimacs import check_count
from wdviz.formats.graphs.lines import add_edges, dense_entries, split_lines
from wdviz.formats.mapping.census import Census, check_counts
from wdviz.formats.mapping.raw import RawGraph
from wdviz.model.errors import InputError, quoted
from wdviz.model.numbers import whole

_BANNER = re.compile(
    r"(?i)\s*%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+"
    r"(?:real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric)\b"
)


def read_matrix_market(text: str, census: Census) -> RawGraph:
    if not (banner := _BANNER.match(text)):
        kind = " ".join(text.lstrip().partition("\n")[0].split()[1:])
        raise InputError(
            f"This Matrix Market file holds {quoted(kind, 60)}. A graph needs a matrix that is "
            "real, integer or a pattern, and general or symmetric."
        )
    is_dense = banner[1].lower() == "array"
    raw = RawGraph.of("Matrix Market", "vertex")
    raw.directed = banner[2].lower() == "general"
    lines, rows = split_lines(re.sub("%.*", "", text))
    if not rows or len(rows[0]) != 3 - is_dense:
        form = "ROWS COLUMNS" if is_dense else "ROWS COLUMNS ENTRIES"
        raise InputError(f"The comments of this Matrix Market file need “{form}” below them.")
    line = lines.pop(0)
    size, width, *promised = (whole(word, f"A count in line {line}") for word in rows.pop(0))
    if size != width:
        raise InputError(
            f"This Matrix Market matrix has {size:,} rows and {width:,} columns. Save the square "
            "adjacency matrix, with a row and a column for each vertex."
        )
    check_counts(size, 0)
    ids = [str(i + 1) for i in range(size)]
    if is_dense:
        lines, rows = _dense(lines, rows, ids, raw)
        if census.options.directed and raw.directed:
            rows = [[row, column, cell] for column, row, cell in rows]
    elif set(map(len, rows)) - {2, 3}:
        line, words = next(x for x in zip(lines, rows, strict=True) if len(x[1]) not in (2, 3))
        raise InputError(
            f"Line {line} is {quoted(' '.join(words))}. Write an entry as “ROW COLUMN VALUE”."
        )
    else:
        check_count(promised[0], len(rows) + census.unseen, "edge", raw.notes)
    add_edges(raw, lines, rows, "entry", census, size)
    if "entry" in raw.edges.columns:
        raw.edges.roles["cost"] = "entry"
    for name in ids:
        raw.vertices.add({"id": name})
    return raw


def _dense(
    lines: list[int], rows: list[list[str]], ids: list[str], raw: RawGraph
) -> tuple[list[int], list[list[str]]]:
    """The entries run down the columns; in a symmetric matrix, from the diagonal."""
    columns, heights = np.triu_indices(len(ids), -len(ids) if raw.directed else 0)
    if (found := sum(map(len, rows))) != len(columns):
        raise InputError(
            f"The matrix needs {len(columns):,} entries and has {found:,}. Check that it is "
            "complete, or correct its size."
        )
    lines, places, cells = dense_entries(lines, rows)
    if len(places) < len(columns) - len(ids):
        raw.notes.append("An entry that is 0, infinite or nan means no edge.")
    entries = zip(columns[places].tolist(), heights[places].tolist(), cells, strict=True)
    return lines, [[ids[j], ids[i], cell] for j, i, cell in entries]
