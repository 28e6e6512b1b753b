"""TSPLIB 95 instances. Vertices are numbered from 1, as in the published tours."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np

from wdviz.formats.benchmarks.dimacs import vertex_number
from wdviz.formats.benchmarks.tsplib_distances import DISTANCES, Floats, degrees
from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.raw import RawGraph, listed, numbered_vertex
from wdviz.formats.options import needs_directions
from wdviz.formats.text.numerals import coordinate
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Edge, check_size
from wdviz.model.numbers import exact, whole

_KEYWORD = re.compile(r"\s*(\w+_SECTION\b|EOF\b|[A-Z_]+(?=\s*:))\s*:?(.*)", re.IGNORECASE)
_OTHER_TYPES = {
    "SOP": "a TSPLIB ordering problem (SOP), with precedences. Open a TSP or ATSP instance",
    "TOUR": "a TSPLIB tour: an order of cities, not a graph. Open the .tsp file that it solves",
}
_LAYOUTS = (
    "FULL_MATRIX",
    *(
        f"{side}{diagonal}_{order}"
        for order in ("ROW", "COL")
        for diagonal in ("", "_DIAG")
        for side in ("UPPER", "LOWER")
    ),
)
_READ = ("NODE_COORD", "DISPLAY_DATA", "EDGE_WEIGHT", "EDGE_DATA")


@dataclass
class _Section:
    words: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def read_tsplib(text: str, census: Census) -> RawGraph:
    """The header counts the cities, and a list of edges is a set."""
    header, sections = _split(text)
    directed = census.options.directed
    if header.get("TYPE", "").upper().startswith("ATSP") and not directed:
        raise needs_directions("This is an asymmetric TSPLIB instance (ATSP), so a directed graph.")
    raw = RawGraph.of("TSPLIB", "vertex")
    raw.verbatim = True
    raw.name = header.get("NAME", "").removesuffix(".tsp") or None
    if "DIMENSION" not in header:
        raise InputError("The TSPLIB header has no DIMENSION. Add the number of cities.")
    size = whole(header["DIMENSION"], "DIMENSION")
    if size == 0:
        raise InputError("DIMENSION is 0. Give the number of cities.")
    check_size(size, 0 if "EDGE_DATA" in sections else comb(size, 2) * (1 + directed))
    kind = header.get("EDGE_WEIGHT_TYPE", "").upper()
    is_unweighted = not kind and "EDGE_DATA" in sections
    if kind not in (*DISTANCES, "EXPLICIT") and not is_unweighted:
        raise InputError(
            f"The EDGE_WEIGHT_TYPE {f'{quoted(kind)} is not supported' if kind else 'is missing'}. "
            f"Use one of: EXPLICIT, {', '.join(DISTANCES)}."
        )
    points = None
    if kind in DISTANCES or "NODE_COORD" in sections:
        is_solid = "3D" in kind or "XRAY" in kind or "THREED" in header.get("NODE_COORD_TYPE", "")
        points = _points(sections, "NODE_COORD", size, 3 if is_solid else 2)
    layout = header.get("EDGE_WEIGHT_FORMAT", "").upper()
    if "EDGE_DATA" in sections:
        words, form = sections["EDGE_DATA"].words, header.get("EDGE_DATA_FORMAT", "")
        if census.omission and form.upper() != "ADJ_LIST" and "-1" not in words[:-1]:
            census.ends(words[:-1:2], words[1::2], vertex_number, once="pair")
        pairs = _listed_pairs(sections["EDGE_DATA"], size, form)
        check_size(size, len(pairs) * (1 + directed))
        rows, columns = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    elif directed and (kind, layout) == ("EXPLICIT", "FULL_MATRIX"):
        rows, columns = np.nonzero(~np.eye(size, dtype=bool))
        raw.directed = True
    else:
        rows, columns = np.triu_indices(size, 1)
    if kind == "EXPLICIT":
        matrix = _explicit(sections.get("EDGE_WEIGHT", _Section()), layout, size)
        if layout == "FULL_MATRIX" and not raw.directed:
            _check_symmetry(matrix)
        costs = matrix[rows, columns]
    elif points is not None and kind:
        lengths = DISTANCES[kind](points[rows], points[columns])
        distinct, which = np.unique(lengths, return_inverse=True)
        costs = np.array([Fraction(int(length)) for length in distinct], dtype=object)[which]
        raw.notes.append(f"Costs are TSPLIB's {kind} distances.")
    else:
        costs = np.full(len(rows), Fraction(1), dtype=object)
        raw.notes.append("No costs were read, so every edge costs 1.")
    ids = np.array([str(i + 1) for i in range(size)], dtype=object)
    raw.ready_edges = tuple(map(Edge, ids[rows], ids[columns], costs))
    if "DISPLAY_DATA" in sections:
        points = _points(sections, "DISPLAY_DATA", size, 2)
    elif points is not None and kind == "GEO":
        points, raw.geographic = degrees(points)[:, ::-1], True
    for i, name in enumerate(ids):
        position = {} if points is None else {"x": str(points[i, 0]), "y": str(points[i, 1])}
        raw.vertices.add({"id": name, **position})
    if others := [f"{name}_SECTION" for name in sections if name not in _READ]:
        raw.notes.append(f"Left out {listed(others)}.")
    return raw


def _split(text: str) -> tuple[dict[str, str], dict[str, _Section]]:
    header: dict[str, str] = {}
    sections: dict[str, _Section] = {}
    current = None
    for number, line in enumerate(text.split("\n"), 1):
        if (":" in line or "_" in line or "F" in line or "f" in line) and (
            match := _KEYWORD.match(line)
        ):
            keyword, line = match[1].upper(), match[2].strip()
            if keyword == "EOF":
                break
            if not keyword.endswith("_SECTION"):
                header[keyword], current = line, None
                _check_header(keyword, line)
                continue
            current = sections.setdefault(keyword.removesuffix("_SECTION"), _Section())
        words = line.split()
        if current:
            current.words += words
            current.lines += [number] * len(words)
        elif words and words[0][0].isdigit():
            raise InputError(
                f"Line {number}, {quoted(line.strip())}, is outside any section. "
                "Put NODE_COORD_SECTION or EDGE_WEIGHT_SECTION above the numbers."
            )
    return header, sections


def _check_header(keyword: str, value: str) -> None:
    problem = value.upper().partition(" ")[0]
    if keyword == "TYPE" and problem in _OTHER_TYPES:
        raise InputError(f"This is {_OTHER_TYPES[problem]}.")
    if keyword == "DIMENSION":
        check_size(whole(value, "DIMENSION"), 0)


def _check_length(section: _Section, name: str, needed: int) -> None:
    if len(section.words) != needed:
        end = f", up to line {section.lines[-1]}," if section.lines else ""
        raise InputError(
            f"{name}_SECTION{end} has {len(section.words):,} numbers where the header calls for "
            f"{needed:,}. Check that the file is complete and that DIMENSION is right."
        )


def _points(sections: dict[str, _Section], name: str, size: int, axes: int) -> Floats:
    section = sections.get(name, _Section())
    _check_length(section, name, size * (axes + 1))
    points = np.full((size, axes), np.nan)
    for start in range(0, len(section.words), axes + 1):
        line = section.lines[start]
        city, *values = section.words[start : start + axes + 1]
        position = int(numbered_vertex(city, size, line)) - 1
        if not np.isnan(points[position, 0]):
            raise InputError(f"Line {line} gives city {quoted(city)} a second time. Renumber it.")
        points[position] = [coordinate(value, f"A coordinate in line {line}") for value in values]
    return points


def _explicit(section: _Section, layout: str, size: int) -> np.ndarray:
    if layout not in _LAYOUTS:
        raise InputError(
            f"The EDGE_WEIGHT_FORMAT is {quoted(layout)}. Use one of: {', '.join(_LAYOUTS)}."
        )
    gap = 0 if "DIAG" in layout else 1
    if layout == "FULL_MATRIX":
        rows, columns = np.indices((size, size)).reshape(2, -1)
    elif ("UPPER" in layout) == ("ROW" in layout):
        # One triangle by rows is the other by columns.
        rows, columns = np.triu_indices(size, gap)
    else:
        rows, columns = np.tril_indices(size, -gap)
    _check_length(section, "EDGE_WEIGHT", len(rows))
    lines = dict(zip(reversed(section.words), reversed(section.lines), strict=True))
    numbers = {word: exact(word, f"A distance in line {line}") for word, line in lines.items()}
    weights = np.array([numbers[word] for word in section.words], dtype=object)
    matrix = np.zeros((size, size), dtype=object)
    matrix[columns, rows] = weights
    matrix[rows, columns] = weights
    return matrix


def _check_symmetry(matrix: np.ndarray) -> None:
    for i, j in combinations(range(len(matrix)), 2):
        if matrix[i, j] is not matrix[j, i] and matrix[i, j] != matrix[j, i]:
            raise needs_directions(
                f"The matrix is not symmetric: from {i + 1} to {j + 1} it has {matrix[i, j]}, "
                f"and back {matrix[j, i]}. Make the two equal, or keep the directions."
            )


def _listed_pairs(section: _Section, size: int, layout: str) -> Sequence[tuple[int, int]]:
    """EDGE_LIST has two cities an edge; ADJ_LIST has a city, its neighbours and −1."""
    pairs, first, is_adjacency = set(), None, layout.upper() == "ADJ_LIST"
    cities: dict[str, int] = {}
    for word, line in zip(section.words, section.lines, strict=True):
        if word == "-1":
            first = None
            continue
        if (city := cities.get(word)) is None:
            city = cities[word] = int(numbered_vertex(word, size, line)) - 1
        if first is None:
            first = city
            continue
        if first != city:
            pairs.add(first * size + city if first < city else city * size + first)
        first = first if is_adjacency else None
    check_size(size, len(pairs))
    return [divmod(pair, size) for pair in sorted(pairs)]
