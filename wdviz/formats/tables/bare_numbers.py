"""Numbers that run over the lines: points, or the costs of a matrix or one of its triangles."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, chain, combinations, permutations
from math import isqrt

from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.columns import named
from wdviz.formats.mapping.raw import RawGraph, Table
from wdviz.formats.tables.cells import Row
from wdviz.formats.tables.ends import Ends
from wdviz.formats.tables.matrix import Matrix, is_edge, read_matrix
from wdviz.formats.tables.weighing import CLEAR, SAMPLE, Candidate
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.limits import MAX_VERTICES

_WIDEST_EDGE_LIST = 5


def bare_numbers(rows: list[Row], table: Table, census: Census) -> Iterator[Candidate]:
    """A first line may hold the number of vertices, or head the columns x and y."""
    first = rows[0].cells
    axes = len(first) == 2 and named("x", first[:1]) and named("y", first[1:])
    rows = rows[1:] if axes else rows
    if not rows or not all(looks_numeric(c) for _, cells in rows[:20] for c in cells[:50] if c):
        return
    widths = {len(cells) for _, cells in rows[:SAMPLE]}
    is_table = len(widths) == 1 and 1 < min(widths) <= _WIDEST_EDGE_LIST
    if len(rows) > SAMPLE and widths <= {2, 3, 4, 5} and not census.options.layout:
        return
    if census.omission:
        total = sum(len(cells) for _, cells in rows) + census.unseen * len(rows[-1].cells)
        is_figurate = any(isqrt(n) ** 2 == n for n in (total, 8 * total + 1))
        if is_figurate or census.options.layout or len(first) == 1 or not all(rows[-1].cells):
            census.need_all()
        return
    stairs = _stairs(rows, table, census)
    if stairs and census.options.layout in (None, stairs.options["layout"]):
        yield stairs
        return
    lines = [r if all(r.cells) else Row(r.number, list(filter(None, r.cells))) for r in rows]
    for skip in (0, 1) if len(first) == 1 else (0,):
        body = lines[skip:]
        for size, found in (*_costs(body, table, census, is_table), *_points(body, table, census)):
            if not skip or first[0] == str(size):
                yield found._replace(weight=found.weight + CLEAR * skip + 2 * bool(axes))


def _stairs(rows: list[Row], table: Table, census: Census) -> Candidate | None:
    """A triangle in its own shape, where an empty cell may stand for no edge."""
    for below in (rows, rows[1:]) if len(rows[0].cells) == 1 else (rows,):
        size, widths = len(below), [len(cells) for _, cells in below]
        if size < 3 or max(widths) != size:
            continue
        if widths == list(range(size, 0, -1)):
            below = [Row(number, [""] * i + cells) for i, (number, cells) in enumerate(below)]
        if all(width <= i + 1 for i, width in enumerate(widths)):
            layout = "lower"
        elif not any(any(cells[:i]) for i, (_, cells) in enumerate(below)):
            layout = "upper"
        else:
            continue
        matrix = Matrix(None, below, census.options.no_edge)
        matrix = matrix if matrix.is_hollow else _with_diagonal(matrix, layout)
        return Candidate.of(layout, CLEAR + 1, partial(_read, matrix, layout, table))
    return None


def _read(matrix: Matrix, layout: str, table: Table, directed: bool = False) -> RawGraph:
    raw = read_matrix(matrix, table, directed)
    part = "a matrix" if layout == "matrix" else f"the {layout} triangle of a matrix"
    raw.notes.insert(0, f"The numbers are taken as {part}, row by row.")
    return raw


def _points(rows: list[Row], table: Table, census: Census) -> Iterator[tuple[int, Candidate]]:
    widths = [len(cells) for _, cells in rows]
    size, odd = divmod(sum(widths), 2)
    if odd or size < 2 or (size > MAX_VERTICES and census.options.layout != "points"):
        return
    census.vertices(size)
    cells = [(number, cell) for number, line in rows for cell in line]
    points = [(x, y) for (_, x), (_, y) in zip(cells[::2], cells[1::2], strict=True)]
    is_regular = widths[0] % 2 == 0 and set(widths[:-1]) <= {widths[0]} and widths[-1] <= widths[0]
    if not is_regular or 10 * len(set(points)) < 9 * size:
        weight = -CLEAR
    elif widths[0] > _WIDEST_EDGE_LIST:
        # Lines that are all full may as well be a table of something else.
        weight = 0 if widths[-1] < widths[0] or len(rows) != widths[0] else -CLEAR
    else:
        ends = Ends([cells for _, cells in rows], 0, 1, directed=census.options.directed)
        is_odd = any(ends.objections()) and not ends.are_numbered
        weight = 0 if is_odd or (widths[0] == 2 and ends.are_haphazard) else -CLEAR
    if census.options.distances and not census.options.vertex_table:
        weight += CLEAR

    def read() -> RawGraph:
        raw = RawGraph.of("Points", table.unit)
        raw.vertices.points = table.points
        for i, (x, y) in enumerate(points):
            raw.vertices.add({"id": str(i + 1), "x": x, "y": y}, cells[2 * i][0])
        raw.notes.append("The numbers are taken in pairs, as x and y.")
        return raw

    yield size, Candidate.of("points", weight, read)


def _costs(
    rows: list[Row], table: Table, census: Census, is_table: bool
) -> Iterator[tuple[int, Candidate]]:
    widths = [len(cells) for _, cells in rows]
    total = sum(widths)
    side, root = (isqrt(8 * total + 1) - 1) // 2, isqrt(total)
    is_triangle = side * (side + 1) == 2 * total
    is_wrapped_square = root**2 == total and widths != [root] * root
    if total < 3 or not (is_triangle or is_wrapped_square):
        return
    cells = list(chain.from_iterable(cells for _, cells in rows))
    ends = list(accumulate(widths))

    def cut(lengths: range | list[int], upper: bool = False) -> Matrix:
        lines, start = [], 0
        for i, length in enumerate(lengths):
            number = rows[bisect_right(ends, start)].number
            lines.append(Row(number, [""] * (i * upper) + cells[start : start + length]))
            start += length
        return Matrix(None, lines, census.options.no_edge)

    if is_wrapped_square:
        square = cut([root] * root)
        directed = census.options.directed
        if square.is_typical(directed and not is_table):
            read = partial(_read, square, "matrix", table, directed)
            yield root, Candidate.of("matrix", CLEAR, read)
    if not is_triangle:
        return
    for layout, lengths in (("lower", range(1, side + 1)), ("upper", range(side, 0, -1))):
        matrix = cut(lengths, layout == "upper")
        has_diagonal = side > 2 and matrix.is_hollow
        if has_diagonal:  # Among many gaps these may be chance.
            gaps = sum(not is_edge(cell) for cell in cells) - side
            has_diagonal = 5 * gaps < total - side
        if not has_diagonal:
            matrix = _with_diagonal(matrix, layout)
        if is_table or (1 < max(widths) <= 3 and len(rows) > 1) or side < 3:
            weight = -CLEAR
        else:
            # The benchmarks wrap a lower triangle; SciPy's pdist gives an upper one, unwrapped.
            is_usual = layout == "lower" or len(rows) in (1, total)
            is_telling = len(matrix.rows) > 5 and (has_diagonal or _is_metric(matrix))
            weight = CLEAR if is_telling else 0 if is_usual or has_diagonal else -CLEAR
        yield len(matrix.rows), Candidate.of(layout, weight, partial(_read, matrix, layout, table))


def _with_diagonal(matrix: Matrix, layout: str) -> Matrix:
    rows = matrix.rows
    if layout == "lower":
        return matrix._replace(rows=[Row(rows[0].number, []), *rows])
    shifted = [Row(number, ["", *cells]) for number, cells in rows]
    return matrix._replace(rows=[*shifted, Row(rows[-1].number, [])])


def _is_metric(matrix: Matrix) -> bool:
    """Distances keep to the triangle inequality only if they are put in the right places."""
    some = range(min(len(matrix.rows), 12))
    try:
        far = {p: float(matrix.at(*p) or matrix.at(*p[::-1])) for p in combinations(some, 2)}
    except ValueError:
        return False
    far |= {(j, i): length for (i, j), length in far.items()}
    if max(far.values()) <= 3 * min(far.values()):
        return False  # Nearly any order would pass.
    return all(far[a, c] <= 1.02 * (far[a, b] + far[b, c]) for a, b, c in permutations(some, 3))
