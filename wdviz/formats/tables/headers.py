"""Where the data of a table starts and ends: titles, headers, units and totals."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from wdviz.formats.mapping.columns import end_columns, key, named, names_vertices
from wdviz.formats.mapping.raw import Table
from wdviz.formats.mapping.values import whole_name
from wdviz.formats.options import ReadError
from wdviz.formats.tables.cells import Row
from wdviz.formats.tables.ends import Ends, counts_rows
from wdviz.formats.tables.weighing import CLEAR, SAMPLE
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.errors import quoted

LONGEST_PREAMBLE = 30
_TOTAL = re.compile(r"(?:grand)?totals?|sum|summe|gesamt")


def known_header(rows: list[Row]) -> int | None:
    for position, (_, cells) in enumerate(rows[:LONGEST_PREAMBLE]):
        ends = end_columns(cells)
        if ends and len(ends[0]) > 1 and not any(map(looks_numeric, cells[:3])):
            return position
        is_wordy = ends and not any(map(looks_numeric, cells))
        if is_wordy and (named("cost", cells[2:]) or not _are_ends(ends or (), cells, rows)):
            return position
    for position, (_, cells) in enumerate(rows[:LONGEST_PREAMBLE]):
        below = rows[position + 1 : position + 4]
        fits = all(len(row.cells) <= len(cells) for row in below)
        if (
            names_vertices(cells)
            and fits
            and not _are_ends([named("id", cells) or ""], cells, rows)
        ):
            return position
    return None


def commented_header(text: str, first: Row) -> Row | None:
    """NumPy writes a header as a comment. It is wanted if it says more than the order does."""
    above = text[:10_000].split("\n")[: first.number - 1]
    line = next((line for line in reversed(above) if line.strip()), "")
    names = re.split(r"[\s,;]+", line.lstrip("#% \t").strip())
    if len(names) != len(first.cells) or not any(map(looks_numeric, first.cells)):
        return None
    ends = end_columns(names)
    is_news = ends and (len(names) > 3 or list(ends) != names[:2])
    has_cost = len(names) > 3 and named("cost", names[2:])
    return Row(first.number - 1, names) if is_news or has_cost else None


def _are_ends(names: Sequence[str], header: list[str], rows: list[Row]) -> bool:
    """In “u v”, “v w”, “w u” the first line is an edge, as its names come again."""
    return any(cells != header for name in names for cells in _ending_at(name, rows))


def _ending_at(name: str, rows: Iterable[Row]) -> Iterator[list[str]]:
    return (cells for _, cells in rows if name in cells and name in cells[:2])


def after_title(rows: list[Row]) -> int:
    usual = Counter([len(cells) for _, cells in reversed(rows)]).most_common(1)[0][0]
    if len(rows[0].cells) == usual:
        return 0
    uses = Counter(cell for row in rows for cell in row.cells[:2])
    for position, (_, cells) in enumerate(rows[:LONGEST_PREAMBLE]):
        names_an_end = any(uses[cell] > (i < 2) for i, cell in enumerate(cells) if cell)
        has_numbers = all(map(looks_numeric, cells)) or any(map(looks_numeric, cells[2:3]))
        if len(cells) == usual or (len(cells) > 1 and (names_an_end or has_numbers)):
            return position
    return 0


def heads_numbered_rows(rows: list[Row]) -> bool:
    """R and pandas print no heading over their row numbers, so the header is one word short."""
    first, below = rows[0].cells, [cells for _, cells in rows[1:SAMPLE]]
    is_short = len(below) > 1 and len(first) > 2 and set(map(len, below)) == {len(first) + 1}
    if not is_short or any(map(looks_numeric, first)) or not counts_rows([c[0] for c in below]):
        return False
    ends = Ends(below, 1, 2)  # Otherwise it is a title, above vertices that count up.
    return not ends.repeats and ends.pieces == 1 and (ends.are_numbered or ends.shared > 0)


def starts_with_header(rows: list[Row], table: Table, unseen: int) -> bool:
    """Whether a first row with no familiar names is a header. `unseen` rows are like the rest."""
    (number, first), below = rows[0], rows[1:]
    if not below and (len(first) < 3 or any(map(looks_numeric, first))):
        return False

    def uses() -> Counter[str]:
        return Counter(cell for _, cells in below for cell in cells[:2])

    choices: dict[str, str | bool] = {"It is a header": True, "It is an edge": False}
    place = f"{table.unit.capitalize()} {number}, {quoted(' '.join(first))},"
    if not below:
        raise ReadError(
            f"{place} looks like a header with no data below it. Add the rows, or say that it is "
            "an edge.",
            "header",
            {"It is an edge": False},
        )
    if len(first) == 2 and all(re.fullmatch(r"\d{1,9}", cell) for cell in first):
        if int(first[1]) != len(below) + unseen or int(first[0]) < len(uses()):
            return False
        if all(len(cells) > 2 for _, cells in below):
            return True
        raise ReadError(
            f"{place} could be an edge, or the numbers of vertices and edges. Say which.",
            "header",
            choices,
        )
    if any(map(looks_numeric, first)) or any(any(_ending_at(c, below)) for c in first[:2] if c):
        return False
    for column in range(len(first)):
        cells = [row[column] for _, row in below[:100] if column < len(row)]
        if 2 * sum(map(looks_numeric, cells)) > len(cells):
            return True
    second, third = ({c[i] for _, c in below[:SAMPLE] if len(c) > i} for i in (1, 2))
    if max(uses().values()) == 1 and not second & third:
        return False
    raise ReadError(
        f"{place} could be a header, or an edge that touches no other. Say which.",
        "header",
        choices,
    )


def numbers_as_header(rows: list[Row], start: int, spaced: bool, unseen: int) -> int | None:
    """The weight of a first row of numbers as pandas' header or as counts, if it may be either."""
    first, size = rows[start].cells, len(rows) + unseen - start - 1
    if not size or not all(re.fullmatch("[0-9]{0,9}", cell) for cell in first):
        return None
    below = [cells for _, cells in rows[start + 1 : start + SAMPLE]]
    ends = {whole_name(cell) for cells in below for cell in cells[:2]}
    columns = list(map(str, range(len(below[0]))))
    if first == ["", *columns[:-1]] or (spaced and len(first) > 2 and first == columns[:-1]):
        return CLEAR
    if first == columns and len(first) > 1:
        if not any(map(looks_numeric, ends)):
            return CLEAR
        is_again = any(cells[:2] == ["0", "1"] for cells in below)
        is_path = all(cells[:2] == [str(i), str(i + 1)] for i, cells in enumerate(below, 1))
        is_leaf = "0" not in ends and not is_path and not spaced
        is_odd = is_again or is_leaf or len(first) > 2 + spaced
        return 0 if is_odd else None
    if len(first) == 3 and all(first) and all(re.fullmatch("[0-9]{1,9}", end) for end in ends):
        # OR-Library's p-median files have “n m p”, and a sparse matrix has “n n m”.
        n, m, last = map(int, first)
        if (m == size or (m, last) == (n, size)) and max(map(int, ends)) <= n <= 1.3 * len(ends):
            return CLEAR if size > max(n, 9) else 0
    return None


def starts_with_units(body: list[Row]) -> bool:
    """Words that stand only above numbers."""
    first, second = body[0].cells, body[1].cells
    units = [(unit, below) for unit, below in zip_longest(first, second, fillvalue="") if unit]
    return not first[0] and all(looks_numeric(n) and not looks_numeric(unit) for unit, n in units)


def ends_with_totals(body: list[Row], is_vertices: bool) -> bool:
    word = next(cell for cell in body[-1].cells if cell)
    is_short = sum(map(bool, body[-1].cells)) < sum(map(bool, body[-2].cells))
    return (is_short or (is_vertices and len(body[-1].cells) > 1)) and bool(
        _TOTAL.fullmatch(key(word))
    )
