"""Which format a file is in, going by its content. A suffix only settles what that leaves open."""

from __future__ import annotations

import gc
import io
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from traceback import clear_frames
from typing import TypeAlias

from wdviz.formats.benchmarks.dimacs import read_dimacs
from wdviz.formats.benchmarks.sndlib import read_sndlib_native, read_sndlib_xml
from wdviz.formats.benchmarks.steinlib import read_steinlib
from wdviz.formats.benchmarks.tsplib import read_tsplib
from wdviz.formats.foreign import refuse_foreign, refuse_metis
from wdviz.formats.graphs.dot import read_dot
from wdviz.formats.graphs.gexf import read_gexf
from wdviz.formats.graphs.gml import read_gml
from wdviz.formats.graphs.graph6 import is_graph6, read_graph6
from wdviz.formats.graphs.graphml import read_graphml
from wdviz.formats.graphs.matrix_market import read_matrix_market
from wdviz.formats.graphs.node_link import read_json_graph
from wdviz.formats.graphs.pajek import read_pajek
from wdviz.formats.graphs.python_text import PYTHON_EDGE, read_edge_dictionaries, read_tuples
from wdviz.formats.graphs.unmarked import (
    is_lgl,
    is_sif,
    is_tgf,
    lookalike,
    read_lgl,
    read_sif,
    read_tgf,
)
from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.columns import end_columns
from wdviz.formats.mapping.raw import RawGraph, Table, as_cell
from wdviz.formats.options import LAYOUTS, ReadOptions, Rival, TooLarge
from wdviz.formats.own.recognise import read_own_json
from wdviz.formats.tables.cells import numbered
from wdviz.formats.tables.layouts import read_delimited, read_rows
from wdviz.formats.tables.workbook import read_workbook
from wdviz.formats.text.decoding import decode, is_packed, unpacked
from wdviz.formats.text.json_text import parse_json
from wdviz.formats.text.xml_text import parse_xml
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_FILE_BYTES

_Reader: TypeAlias = Callable[[str, Census], RawGraph]

_LOOK_AHEAD = 50_000
_LARGE = 1_000_000  # bytes
_DIMACS_PROBLEMS = "edges?|col|sp|max|min|tw|td|ds|cep|w?cnf|sat"
_COMMENTS = r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+"


def parse(data: bytes, options: ReadOptions, name: str = "", *, as_graph: bool = True) -> RawGraph:
    """Only what is read `as_graph` is held to a graph's limits."""
    data = unpacked(data)
    suffix = name.lower().removesuffix(".gz").rpartition(".")[2]
    # The collector would search a million new rows for cycles again and again. It serves the whole
    # process, so only one thread may pause it, and that is none of a server's sessions.
    is_main = threading.current_thread() is threading.main_thread()
    if pauses := len(data) > _LARGE and is_main and gc.isenabled():
        gc.disable()
    try:
        return _parse(data, suffix, Census(options, as_graph))
    except TooLarge as refusal:
        clear_frames(refusal.__traceback__)  # They hold those rows.
        raise
    finally:
        if pauses:
            gc.enable()


def _parse(data: bytes, suffix: str, census: Census) -> RawGraph:
    refuse_foreign(data[:1000])
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, census)
    notes: list[str] = []
    text = decode(data, census.options.encoding, notes)
    if not text.strip():
        raise InputError("The file is empty. Save or export the graph again.")
    if census.may_refuse(edges=len(text)) and len(data) <= MAX_FILE_BYTES:
        data = text.encode()
        census.abridge(io.BytesIO(data), len(data), lambda s, c: _parse_text(s.decode(), suffix, c))
    raw = _parse_text(text, suffix, census)
    raw.notes[:0] = notes
    return raw


def _parse_text(text: str, suffix: str, census: Census) -> RawGraph:
    unix_text = text.replace("\r\n", "\n").replace("\r", "\n")
    start = unix_text.lstrip()[:_LOOK_AHEAD]
    if re.match(r"wdviz\W", start):
        # Its cells may quote any other format, and their line ends must survive.
        return read_delimited(text, census)
    return _read_text(unix_text, start, suffix, census)


def _read_text(text: str, start: str, suffix: str, census: Census) -> RawGraph:
    options = census.options
    # Whoever says how to read a table has a table.
    may_guess = census.wanted and not (options.layout or options.separator)
    if may_guess and is_graph6(text, suffix in ("g6", "s6", "d6", "graph6", "sparse6")):
        return read_graph6(text, census)
    if raw := _table_inside(text, start, census):
        return raw
    refuse_foreign(start)
    if re.match(r"\[\s*\[", start) and "{" not in text:
        return _read_nested_lists(text, census)
    if reader := _reader(start):
        return reader(text, census)
    if may_guess:
        refuse_metis(text, suffix in ("graph", "metis", "chaco"))
    for usual, fits, reader in _UNMARKED:
        is_said = usual in (suffix, options.layout)
        if (may_guess or usual == options.layout) and fits(text, is_said):
            raw = reader(text, census)
            if reader is read_lgl and not is_said and _has_only_digits(raw):
                raw.rivals.append(Rival("as an edge list with comments", {"layout": "edges"}))
            return raw
    raw = read_delimited(text, census)
    if may_guess and (layout := lookalike(text)):
        raw.rivals.append(Rival(f"as {LAYOUTS[layout]}", {"layout": layout}))
    return raw


def _has_only_digits(raw: RawGraph) -> bool:
    return all(cell.isdigit() for row in raw.edges.rows for cell in row.values())


def _table_inside(text: str, start: str, census: Census) -> RawGraph | None:
    """The simplest DL and VNA files are one table below a few lines of title."""
    dl = re.match(
        r"(?i)dl[\s,]+n[\s=]+(\d++)(?!(?s:.*)(?:(?:edge|node)list|\bnm[\s=]+[2-9]))", start
    )
    if dl or (re.match(r"(?i)\*(?:node|tie) data", start) and "*tie prop" not in text.lower()):
        with suppress(InputError):
            raw = read_delimited(text, census)
            size = str(len(raw.vertices.rows)) if raw.format == "Adjacency matrix" else None
            if size == dl[1] if dl else end_columns(raw.edges.columns):
                return raw
    return None


def may_be_table(data: bytes) -> bool:
    """A quick look, which spares a large graph file a second parse."""
    return _reader(data[:_LOOK_AHEAD].decode("utf-8", "replace").lstrip()) is None


def may_expand(data: bytes) -> bool:
    """Whether a few kilobytes of it could stand for a large graph: packed, DOT, TSPLIB, graph6."""
    text = data[:_LOOK_AHEAD].decode("utf-8-sig", "replace").replace("\r", "\n").lstrip()
    is_dense = "\0" in text or is_packed(data) or is_graph6(text, by_suffix=False)
    return is_dense or _reader(text) in (read_dot, read_tsplib)


def _reader(start: str) -> _Reader | None:
    return next((read for sign, read in _SIGNS if re.search(sign, start)), None)


def _read_json(text: str, census: Census) -> RawGraph:
    data = parse_json(text)
    if census.omission and isinstance(data, dict) and "vertices" in data:
        with suppress(LookupError, TypeError):  # It may be no instance file.
            tails, heads = ([edge[end] for edge in data["edges"]] for end in "uv")
            census.ends(tails, heads, str, merges=False)
    return read_own_json(data) or read_json_graph(data, census)


def _read_nested_lists(text: str, census: Census) -> RawGraph:
    """Each list is an edge, or a row of a matrix."""
    lists = (item if isinstance(item, list) else [item] for item in parse_json(text))
    digits = cache(str)
    rows = numbered([digits(c) if type(c) is int else as_cell(c) for c in row] for row in lists)
    return read_rows(rows, Table("list"), census)


def _read_xml(text: str, census: Census) -> RawGraph:
    root = parse_xml(text)
    readers = {"graphml": read_graphml, "gexf": read_gexf, "network": read_sndlib_xml}
    if root.tag not in readers:
        raise InputError(
            f"This is XML of the kind {quoted(root.tag)}, not GraphML, GEXF or an SNDlib network. "
            "Export the graph in one of those."
        )
    return readers[root.tag](root, census)


# The first sign that is found decides.
_SIGNS: tuple[tuple[str, _Reader], ...] = (
    (r"(?i)\A%+[^\S\n]*MatrixMarket\s+(?:matrix|vector)\b", read_matrix_market),
    (r"(?i)\A(?:%.*\n\s*)*+\*(?:vertices|network)\b", read_pajek),
    (r"\A<(?:[?!]|[\w:]+(?:\s+[\w:]+\s*=|>\s*<)|graphml|gexf)", _read_xml),
    (r"\A(?://.*\n\s*)?(?:\{\s*(?:[\"'}/]|\w+\s*:|\Z)|\[\s*(?:[][{]|\Z))", _read_json),
    (r"\A\[?\s*\([^(),\n]+,[^()\n]+\)\s*(?:,\s*\(|\]|\n\s*\(|\Z)", read_tuples),
    (rf"(?i)\A{_COMMENTS}(?:strict\s+)?(?:di)?graph\b[^{{\[\n,;]*+\s*\{{", read_dot),
    (r"(?im)(?:^|[\"\d] )[ \t]*graph\s*\[", read_gml),
    (r"(?im)\A33D32945|^[ \t]*SECTION[ \t]+Graph[ \t]*$", read_steinlib),
    (r"(?im)\A\?SNDlib|^NODES[ \t]*\([ \t]*$", read_sndlib_native),
    (
        r"(?im)^[ \t]*(?:(?:DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:|(?:NODE_COORD|TOUR)_SECTION)",
        read_tsplib,
    ),
    (rf"(?i)\A(?:[c%#].*\n\s*)*+p[ \t]+(?:{_DIMACS_PROBLEMS})[ \t]+\S+[ \t]+\d", read_dimacs),
    (rf"\A{PYTHON_EDGE} *(?:\n|\Z)", read_edge_dictionaries),
    (r"(?im)^[ \t]*\*(?:vertices|network)\b", read_pajek),
)
_UNMARKED = (("tgf", is_tgf, read_tgf), ("sif", is_sif, read_sif), ("lgl", is_lgl, read_lgl))
