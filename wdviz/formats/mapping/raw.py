"""A graph as a file gives it: text cells, before any column has a meaning."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from wdviz.formats.options import ReadError, ReadOptions, Rival, TooLarge
from wdviz.formats.text.numerals import number_text
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.errors import InputError, quoted
from wdviz.model.groups import Group
from wdviz.model.instance import Edge
from wdviz.model.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES
from wdviz.model.numbers import whole
from wdviz.model.settings import Settings
from wdviz.model.wording import count

# A file may list each edge in both directions.
MAX_ROWS = 2 * MAX_EDGES
FRAME_ROWS = 40  # of a table, beside those: its title, header, units and totals
AS_IT_STANDS = "as it stands"


@dataclass
class Table:
    """Rows of text by column name; an empty cell is absent. Row i stands at `unit` numbers[i].

    `roles` are the columns whose meaning the format fixes. `points` says what 1.234 is: always a
    decimal, a decimal unless the table has decimal commas, or in doubt.
    """

    unit: str = "line"
    rows: list[dict[str, str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    columns: dict[str, None] = field(default_factory=dict)
    roles: dict[str, str | None] = field(default_factory=dict)
    points: Literal["always", "usually", "doubtful"] = "always"
    y_down: bool = False
    file: str = ""

    def add(self, cells: Mapping[str, str], number: int | None = None) -> None:
        check_rows(len(self.rows) + 1)
        row = {column: cell for column, cell in cells.items() if cell}
        self.rows.append(row)
        self.numbers.append(len(self.rows) if number is None else number)
        if not row.keys() <= self.columns.keys():
            self.columns.update(dict.fromkeys(row))

    def place(self, position: int) -> str:
        return f"{self.unit} {self.numbers[position]}"


@dataclass
class RawGraph:
    """`declared` means that every end must be among the vertices.

    `verbatim` means that ids and edges stand as they are: no renaming, and no merging
    unless `merge_directions` asks for it.
    `directed` means that the file says it has arcs, and `ordered` that it has no way to say, but
    gives each edge a first end. It `keeps_directions`, asked or not, if wdviz wrote it so.
    `groups` are those that it declares, if it can. Their members are in the edge table.
    `ready_edges` replace the edge table where the format leaves nothing to choose.
    `rivals` become doubts if they can be read, and give another graph. `what` is this
    reading, in their words.
    """

    format: str
    vertices: Table = field(default_factory=Table)
    edges: Table = field(default_factory=Table)
    ready_edges: tuple[Edge, ...] | None = None
    vertex_table: Table | None = None
    requirements: Table | None = None
    connectivity: Connectivity | None = None
    name: str | None = None
    description: str = ""
    settings: Settings = field(default_factory=Settings)
    declared: bool = True
    directed: bool = False
    ordered: bool = False
    keeps_directions: bool = False
    root: str | None = None
    groups: tuple[Group, ...] | None = None
    geographic: bool = False
    verbatim: bool = False
    merge_directions: bool = False
    sheets: tuple[str, ...] = ()
    notes: list[str] = field(default_factory=list)
    rivals: list[Rival] = field(default_factory=list)
    what: str = AS_IT_STANDS

    @classmethod
    def of(cls, format: str, vertex_unit: str = "line", edge_unit: str = "line") -> RawGraph:
        """For a format whose vertices have an `id`, and whose edges a `source` and a `target`."""
        return cls(format, Table(vertex_unit, roles={"id": "id"}), edge_table((), edge_unit))

    def set_directions(self, is_arc: Sequence[bool]) -> None:
        self.directed = any(is_arc)
        if self.directed:
            for row, has_direction in zip(self.edges.rows, is_arc, strict=True):
                if not has_direction:
                    row["Type"] = "Undirected"

    def connect(self, terminals: Sequence[str], options: ReadOptions) -> None:
        """Require a path to each terminal from the first, or among arcs from the root."""
        start, way = terminals[0], "to terminal"
        if options.directed:
            start = self.root = clean(options.root or "") or self.root or start
            way = "from the root"
        if not options.directed or len({start, *terminals}) < len(self.vertices.rows):
            pairs = tuple(Pair(start, name, 1) for name in terminals if name != start)
            self.connectivity = Connectivity(pairs=pairs)
        self.notes.append(
            f"To connect the {count(len(terminals), 'terminal')}, each needs one path {way} "
            f"{start}."
        )


def clean(text: str) -> str:
    """Without the padding, and with one spelling for each accented letter."""
    text = text.strip().strip("\0\ufeff\u200b")
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def as_cell(value: object) -> str:
    """A parsed value as text. 3.0 and 3 name the same vertex."""
    if isinstance(value, Fraction):
        return number_text(value)
    if isinstance(value, float | Decimal) and value == value and -(10**15) < value < 10**15:
        return str(int(value)) if value == int(value) else str(value)
    return "" if value is None else clean(str(value))


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise TooLarge(
            f"There are over {MAX_ROWS:,} entries; the limit is {MAX_VERTICES:,} vertices and "
            f"{MAX_EDGES:,} edges. Use a smaller graph."
        )


def edge_table(rows: Iterable[Mapping[str, str]], unit: str = "line") -> Table:
    """For a format whose edges have a `source` and a `target`."""
    table = Table(unit, roles={"u": "source", "v": "target"})
    for cells in rows:
        table.add(cells)
    return table


def check_depth(depth: int, place: str) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"{place} is nested more than {MAX_NESTING} deep. Flatten it.")


def numbered_vertex(word: str, size: int, line: int) -> str:
    """The id of a vertex in a format that numbers them from 1."""
    number = whole(word, f"The vertex at line {line}")
    if not 1 <= number <= size:
        raise InputError(
            f"Line {line} names vertex {quoted(word)}, but the vertices run from 1 to {size}. "
            "Correct the line or the number of vertices."
        )
    return str(number)


def listed(names: Iterable[str], most: int = 4) -> str:
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest


@contextmanager
def in_file(name: str) -> Iterator[None]:
    """Give each refusal the name of the innermost file that it concerns."""
    name = "".join(c if c.isprintable() else "?" for c in name)
    try:
        yield
    except ReadError as error:
        error.file = error.file or name
        raise
    except InputError as error:
        named = ReadError(str(error))
        named.file = name
        raise named from None
