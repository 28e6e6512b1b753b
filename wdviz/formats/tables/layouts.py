"""Rows of cells to whatever they hold: a familiar header says it, or the readings are weighed."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import chain
from operator import itemgetter

from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.columns import end_columns, key, named
from wdviz.formats.mapping.raw import RawGraph, Table, clean
from wdviz.formats.options import LAYOUTS, TooLarge
from wdviz.formats.own.csv_file import is_instance_table, read_instance_table
from wdviz.formats.tables.adjacency import adjacency_list
from wdviz.formats.tables.bare_numbers import bare_numbers
from wdviz.formats.tables.cells import Row, split_rows, unescape_cell
from wdviz.formats.tables.counted import counted_edges
from wdviz.formats.tables.edge_list import Listing, edge_lists
from wdviz.formats.tables.headers import LONGEST_PREAMBLE, commented_header, known_header
from wdviz.formats.tables.matrix import is_wide_matrix, matrices
from wdviz.formats.tables.uneven import count_uneven
from wdviz.formats.tables.weighing import CLEAR, Candidate, best_reading
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_VERTICES
from wdviz.model.wording import count

_CELLS = itemgetter(1)
# networkx heads its adjacency lists with the command line and the time.
_NETWORKX = re.compile(r"#.*(?=\s+# GMT \w{3} \w{3} )")
_INTERACTION = re.compile(r"(.{1,200})\s\([^()]+\)\s(.+)")


def read_delimited(text: str, census: Census) -> RawGraph:
    if signed := _NETWORKX.match(text):
        text = text[signed.end() :]
        layout = census.options.layout or "adjacency"
        census = replace(census, options=replace(census.options, layout=layout))
    count_uneven(text, census, read_delimited)
    rows, separator = split_rows(text, census.options.separator)
    if rows and census.options.header is None and (header := commented_header(text, rows[0])):
        rows.insert(0, header)
    blank = Table(points="doubtful" if separator == "semicolon" else "usually")
    return read_rows(rows, blank, census, spaced=separator == "space")


def read_rows(rows: list[Row], table: Table, census: Census, spaced: bool = False) -> RawGraph:
    """Fill the empty `table`. `spaced` rows were split at spaces, and so may be mere prose."""
    options, layout = census.options, census.options.layout
    if rows and is_instance_table(rows[0].cells):
        return read_instance_table(rows, table, census)
    _check_size(rows)
    rows = _trimmed(rows)
    if not rows:
        raise InputError("There is no data. Give one edge a line, such as “a, b, 3”.")
    _add_cytoscape_ends(rows)
    may_list = layout in (None, "edges", "vertices")
    is_matrix = not layout and is_wide_matrix(rows, options.directed)
    if (
        may_list
        and not is_matrix
        and options.header is not False
        and (start := known_header(rows)) is not None
    ):
        return Listing(rows, start, True, table, census, spaced).read()
    if census.omission and not _is_plain_list(rows):
        census.need_all()
    found: list[Candidate] = []
    if layout not in ("edges", "vertices"):
        found += counted_edges(rows, table, census)
        found += matrices(rows, table, options)
        found += filter(None, [adjacency_list(rows, table, census)])
        found += bare_numbers(rows, table, census)
        found = [c for c in found if layout in (None, c.options["layout"])]
    if may_list:
        if not any(c.options["layout"] == "adjacency" and c.weight >= CLEAR for c in found):
            _refuse_other_lists(rows)
        # On a tie a matrix goes before a list of edges, and that before the rest.
        place = sum(c.options["layout"] in ("counted", "matrix") for c in found)
        found[place:place] = edge_lists(rows, table, census, spaced)
    if not found:
        cells = count(sum(map(len, map(_CELLS, rows))), "cell")
        raise InputError(
            f"The {cells} in {count(len(rows), table.unit)} do not make {LAYOUTS[layout or '']}. "
            "Check that the file is complete, or choose another layout."
        )
    return best_reading(found, insist=layout is not None)


def _is_plain_list(rows: list[Row]) -> bool:
    # Stand-ins with the words of a repeated header make it look like an edge.
    has_header = any(end_columns(cells) for _, cells in rows[:LONGEST_PREAMBLE])
    return not has_header and len({len(cells) for _, cells in rows[LONGEST_PREAMBLE:]}) == 1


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


def _add_cytoscape_ends(rows: list[Row]) -> None:
    """Cytoscape's table of edges has their ends only inside their names, as “a (pp) b”."""
    for start, (_, header) in enumerate(rows[:LONGEST_PREAMBLE], 1):
        keys = list(map(key, header[:100]))
        if "interaction" not in keys or "name" not in keys or end_columns(header):
            continue
        place, body = keys.index("name"), list(map(_CELLS, rows[start:]))
        found = [_INTERACTION.fullmatch("".join(cells[place : place + 1])) for cells in body]
        if 2 * sum(map(bool, found)) > len(found):
            header[:0] = "source", "target"
            for cells, ends in zip(body, found, strict=True):
                cells[:0] = ends.groups() if ends else ("", "")
        return


def _is_rule(cells: list[str]) -> bool:
    """The line that Markdown and many programs draw under a header."""
    return "--" in cells[-1] and not "".join(cells).strip("-:+")
