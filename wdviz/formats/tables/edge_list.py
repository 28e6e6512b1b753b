"""Rows as a table with one edge, vertex or requirement in each."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from operator import itemgetter

from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.columns import edge_roles, end_columns, named, names_vertices
from wdviz.formats.mapping.raw import RawGraph, Table
from wdviz.formats.mapping.values import whole_name
from wdviz.formats.options import ReadError, Rival
from wdviz.formats.tables.cells import Row, dictionary
from wdviz.formats.tables.ends import Ends, counts_rows, other_ends
from wdviz.formats.tables.headers import (
    after_title,
    ends_with_totals,
    heads_numbered_rows,
    numbers_as_header,
    starts_with_header,
    starts_with_units,
)
from wdviz.formats.tables.weighing import CLEAR, SAMPLE, Candidate, refuse
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.errors import InputError, quoted
from wdviz.model.wording import count

_CELLS = itemgetter(1)
_JOINED = re.compile(r"(\w+)(?:--?>?|–)(\w+):?")
_INDEXED = re.compile(r"\((\d+), (\d+)\)")  # as SciPy prints a sparse matrix


@dataclass(frozen=True)
class Listing:
    """The table begins at `start`. `spaced` rows were split at spaces, and so may be mere prose."""

    rows: list[Row]
    start: int
    has_header: bool
    table: Table
    census: Census
    spaced: bool

    @cached_property
    def sample(self) -> list[list[str]]:
        first = self.start + self.has_header
        body = self.rows[first : first + SAMPLE]
        if self.has_header and len(body) > 1 and starts_with_units(body):
            del body[0]
        if len(body) > 1 and ends_with_totals(body, False):
            del body[-1]
        return list(map(_CELLS, body))

    @cached_property
    def header(self) -> list[str]:
        """Nothing for a line of counts, or for the 0, 1, 2 of pandas."""
        cells = self.rows[self.start].cells
        if not self.has_header or all(map(str.isdigit, cells)):
            return []
        is_short = self.spaced and {len(line) for line in self.sample} == {len(cells) + 1}
        # pandas and R write their row numbers without a heading.
        if is_short and len(self.sample) > 1 and counts_rows([line[0] for line in self.sample]):
            return ["index", *cells]
        if not cells[0] and all(line[0].isdigit() for line in self.sample):
            return ["index", *cells[1:]]
        return cells

    def columns(self, widths: Counter[int]) -> list[str]:
        usual = max(widths.most_common(1)[0][0], min(3, max(widths)))
        return [name or f"column {i}" for i, name in enumerate(self.header or [""] * usual, 1)]

    def misfits(self, widths: Counter[int]) -> set[int]:
        width = len(self.columns(widths))
        return {n for n in widths if n > width or (not self.has_header and n < width > 3)}

    def read(
        self, roles: Mapping[str, str | None] | None = None, *, vertices: bool = False
    ) -> RawGraph:
        rows, start, table, layout = self.rows, self.start, self.table, self.census.options.layout
        raw = RawGraph("Edge list", declared=False, ordered=True)
        if start:
            raw.notes.append(
                f"Skipped {count(start, table.unit)} above the table, "
                f"starting {quoted(' '.join(rows[0].cells).strip())}."
            )
        top, body = rows[start].cells, rows[start + self.has_header :]
        if self.header:
            body = [row for row in body if row.cells != top]
        elif self.has_header:
            raw.notes.append(f"Took {quoted(' '.join(top))} for a header, not an edge.")
        elif top == ["0", "1"] and not self.spaced and self.census.options.header is None:
            raw.notes.append("Took “0 1” for an edge, though pandas writes such a header.")
        vertices |= layout == "vertices" or (not layout and names_vertices(self.header))
        if self.has_header and len(body) > 1 and starts_with_units(body):
            raw.notes.append(f"Skipped the units in {table.unit} {body.pop(0).number}.")
        if len(body) > 1 and ends_with_totals(body, vertices):
            raw.notes.append(f"Skipped the totals in {table.unit} {body.pop().number}.")
        if not body:
            raise InputError("There is a header but no data below it. Add the rows.")
        lines = list(map(_CELLS, body))
        self._name_columns(lines, body)
        columns = list(table.columns)
        if vertices:
            raw.format, raw.vertex_table = "Vertex table", table
            if not self.header:
                rest = {2: ("bound",), 3: ("x", "y")}.get(len(columns), ())
                table.roles = dict(zip(("id", *rest), columns, strict=False))
            self.census.vertex_rows(table, lines)
        else:
            raw.edges = table
            table.roles = dict(roles or self.by_position(columns, 0, 1))
            self.census.rows(table, lines)
            raw.rivals += self._other_costs(columns)
        for number, cells in body:
            table.add(dict(zip(columns, cells, strict=False)), number)
        raw.directed = any(r.get("Type", r.get("type")) == "Directed" for r in raw.edges.rows)
        return raw

    def by_position(self, columns: list[str], u: int, v: int) -> dict[str, str | None]:
        """The roles in a table whose columns have no names."""
        if not self.is_nameless:
            return {}
        roles, rest = ["u", "v"], columns[v + 1 :]
        if self.spaced or any(looks_numeric(c[v + 1]) for c in self.sample if len(c) > v + 1):
            roles += ["cost", "wu", "wv"] if len(rest) == 3 else ["cost"]
        return dict(zip(roles, [columns[u], *columns[v:]], strict=False))

    @property
    def is_nameless(self) -> bool:
        return all(name in ("index", str(i)) for i, name in enumerate(self.header, -1))

    def _other_costs(self, columns: list[str]) -> list[Rival]:
        """Two numbers after the ends, with nothing to say which is the cost."""
        is_open = self.is_nameless and not self.census.options.columns
        if not is_open or self.table.roles.get("cost") not in columns[-2:-1]:
            return []
        cost = {"cost": columns[-1].removeprefix("column ")}
        return [Rival("with the last column as the cost", {"columns": cost})]

    def _name_columns(self, lines: list[list[str]], body: list[Row]) -> None:
        table, widths = self.table, Counter(map(len, lines))
        for name in self.columns(widths):
            if name in table.columns:
                raise InputError(f"Two columns are called {quoted(name)}. Rename one.")
            table.columns[name] = None
        misfits = self.misfits(widths)
        for number, cells in body if misfits else ():
            if len(cells) in misfits:
                raise InputError(
                    f"{table.unit.capitalize()} {number}, {quoted(' '.join(cells))}, has "
                    f"{count(len(cells), 'cell')} where the table has {len(table.columns)}. Give "
                    "one edge a line, and put quotation marks round a name or number that holds "
                    "the separator."
                )


def edge_lists(rows: list[Row], table: Table, census: Census, spaced: bool) -> Iterator[Candidate]:
    """The readings of a table that has no familiar header, the usual one first."""
    if spaced:
        _remove_dashes(rows)
    if all("".join(cells[2:3]).startswith("{") for _, cells in rows):
        listed = Listing(_with_header(rows), 0, True, table, census, spaced)
        yield Candidate.of("edges", 2 * CLEAR, listed.read)
        return
    whole, rows = rows, _joined_ends(rows)
    start, said = after_title(rows), census.options.header
    if spaced and said is not False and heads_numbered_rows(rows):
        start, said = 0, True
    elif spaced and said is None and len(rows) == 1:
        said = False  # It may be prose, and is refused if its third word is no cost.
    listing = partial(Listing, rows, start, table=table, census=census, spaced=spaced)
    try:
        has_header = (
            starts_with_header(rows[start:], table, census.unseen) if said is None else said
        )
    except ReadError as error:
        usual, *others = _readings(listing(False))
        yield usual._replace(read=partial(refuse, error), faulty=True)
        yield from (other for other in others if other.options["layout"] != "edges")
        return
    is_open = not has_header and said is None and rows is whole
    odds = numbers_as_header(rows, start, spaced, census.unseen) if is_open else None
    if odds is None or odds < CLEAR:
        yield from _readings(listing(has_header))
    if odds is not None:
        for other in _readings(listing(True)):
            usual_ends = other.what == "as an edge list"
            what = f"without its first {table.unit}" + ("" if usual_ends else f", {other.what}")
            yield other._replace(what=what, weight=other.weight + odds)


def _readings(listing: Listing) -> Iterator[Candidate]:
    lines, options = listing.sample, listing.census.options
    asked = {"layout": "edges", "header": listing.has_header}
    plain = Candidate("as an edge list", asked, 0, listing.read)
    if not lines or options.layout == "vertices":
        yield plain
        return
    widths = Counter(map(len, lines))
    columns = listing.columns(widths)
    if listing.misfits(widths) or len(columns) < 2 or any(len(c) < 2 for c in lines[1:]):
        yield plain._replace(weight=-2 * CLEAR, faulty=True)
        return
    if options.columns.keys() & {"u", "v"}:
        yield plain
        return
    if end_columns(columns):
        yield plain._replace(weight=CLEAR)
        return
    usual = Ends(lines, *_usual_ends(listing, columns), directed=options.directed)
    for ends, merit in [(usual, 0), *other_ends(lines, usual)]:
        u, v = (columns[place] for place in ends.places)
        roles = listing.by_position(columns, *ends.places) or {"u": u, "v": v}
        if not listing.is_nameless and ends is not usual and named("cost", [u, v]):
            continue
        against = list(ends.objections())
        if _has_diagonal(lines):
            against.append(
                (2 * CLEAR, "it has zeros in every row, like a matrix that is not square")
            )
        if listing.is_nameless and (spare := len(columns) - len(roles) - ends.places[0]) > 0:
            weight = 1 if spare < 3 or not all(map(looks_numeric, lines[0])) else 2 + (spare > 4)
            against.append((weight, f"{count(spare, 'column')} would be left over"))
        if listing.is_nameless and ends.places[0]:
            is_cost = ends.places[0] == 1 and _are_costs([cells[0] for cells in lines])
            roles.setdefault("cost", columns[0] if is_cost else None)
        chosen = {role: name and name.removeprefix("column ") for role, name in roles.items()}
        yield Candidate(
            plain.what if ends is usual else f"with the ends in {quoted(u)} and {quoted(v)}",
            asked if ends is usual else {**asked, "columns": chosen},
            merit - sum(weight for weight, _ in against),
            partial(listing.read, None if ends is usual and not listing.is_nameless else roles),
            ", and ".join(reason for _, reason in against),
        )
    if not options.layout and (odds := _as_points(listing, columns, usual)) is not None:
        read = partial(listing.read, vertices=True)
        yield Candidate("as a table of points", {**asked, "layout": "vertices"}, odds, read)


def _are_costs(cells: list[str]) -> bool:
    """Numbers that are neither a constant nor an index, in whatever order."""
    is_index = counts_rows(sorted(cells, key=lambda cell: (len(cell), cell)))
    return all(map(looks_numeric, cells)) and len(set(cells)) > 1 and not is_index


def _has_diagonal(lines: list[list[str]]) -> bool:
    if not 4 <= len(lines) < len(lines[0]):
        return False
    zeros = [{i for i, cell in enumerate(cells) if whole_name(cell) == "0"} for cells in lines]
    return all(zeros) and len(set[int]().union(*zeros)) >= len(lines)


def _usual_ends(listing: Listing, columns: list[str]) -> tuple[int, int]:
    if listing.is_nameless:
        return (1, 2) if columns[0] == "index" and len(columns) > 2 else (0, 1)
    rows = [dict(zip(columns, cells, strict=False)) for cells in listing.sample[:100]]
    roles = edge_roles(replace(listing.table, rows=rows, columns=dict.fromkeys(columns)), {})
    u, v = roles["u"], roles["v"]
    return (columns.index(u), columns.index(v)) if u and v else (0, 1)


def _as_points(listing: Listing, columns: list[str], usual: Ends) -> int | None:
    """The weight of a name, x and y in each row, or None if that is not plausible."""
    lines = listing.sample
    names = [cells[0] for cells in lines]
    if len(columns) < 3 or len(set(names)) < len(lines) or len(lines) < 3:
        return None
    if not all(len(cells) > 2 and all(map(looks_numeric, cells[-2:])) for cells in lines):
        return None
    if listing.header:
        axes = (("x", "y"), ("longitude", "latitude"))
        has_axes = any(named(x, columns[1:]) and named(y, columns[1:]) for x, y in axes)
        return 2 * (not usual.are_numbered) if has_axes and not named("cost", columns) else None
    if len(columns) > 3:
        return None
    options = listing.census.options
    if options.distances and not options.vertex_table:
        return CLEAR
    strangers = len(usual.heads - usual.tails)
    is_matching = usual.are_numbered and not usual.shared
    is_apart = (strangers > max(2, len(usual.heads) / 6) or usual.are_haphazard) and not is_matching
    return 0 if not usual.numeric[0] or (is_apart and counts_rows(names)) else None


def _remove_dashes(rows: list[Row]) -> None:
    dashes = {"-", "–", "—"}
    for cells in [cells for _, cells in rows if len(cells) > 2 and cells[1] in dashes]:
        del cells[1]


def _joined_ends(rows: list[Row]) -> list[Row]:
    """People type “a-b 3” for an edge and its cost, and “a-b, b-c, c-a” for three edges."""
    if len(rows[0].cells) > 2 and all(_JOINED.fullmatch(c) for row in rows for c in row.cells):
        rows = [Row(number, [cell]) for number, cells in rows for cell in cells]
    split = []
    for number, (first, *rest) in rows:
        ends = _JOINED.fullmatch(first) or _INDEXED.fullmatch(first)
        if not ends or len(rest) > 1 or not all(map(looks_numeric, rest)):
            return rows
        split.append(Row(number, [*ends.groups(), *rest]))
    return split


def _with_header(rows: list[Row]) -> list[Row]:
    """networkx puts a dictionary after the ends. Its keys become a header."""
    items = [dictionary(cells[2:]) for _, cells in rows]
    keys = [*dict.fromkeys(k for item in items for k in item if k not in ("source", "target"))][:50]
    return [Row(0, ["source", "target", *keys])] + [
        Row(number, [*cells[:2], *(item.get(key, "") for key in keys)])
        for (number, cells), item in zip(rows, items, strict=True)
    ]
