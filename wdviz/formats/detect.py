"""Which format a file is in, going by its content alone."""

from __future__ import annotations

import gc
import re
from collections.abc import Callable
from functools import cache
from traceback import clear_frames
from typing import TypeAlias

from wdviz.formats.benchmarks.dimacs import read_dimacs
from wdviz.formats.benchmarks.sndlib import read_sndlib_native, read_sndlib_xml
from wdviz.formats.benchmarks.steinlib import read_steinlib
from wdviz.formats.benchmarks.tsplib import read_tsplib
from wdviz.formats.graphs.dot import read_dot
from wdviz.formats.graphs.gexf import read_gexf
from wdviz.formats.graphs.gml import read_gml
from wdviz.formats.graphs.graphml import read_graphml
from wdviz.formats.graphs.node_link import read_json_graph
from wdviz.formats.graphs.python_text import PYTHON_EDGE, read_edge_dictionaries, read_tuples
from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.raw import RawGraph, Table, as_cell
from wdviz.formats.options import ReadOptions, TooLarge
from wdviz.formats.own.extras import as_raw
from wdviz.formats.own.instance_file import instance_from_dict
from wdviz.formats.tables.cells import numbered
from wdviz.formats.tables.layouts import read_delimited, read_rows
from wdviz.formats.tables.workbook import read_workbook
from wdviz.formats.text.decoding import decode, is_packed, unpacked
from wdviz.formats.text.json_text import parse_json
from wdviz.formats.text.xml_text import parse_xml
from wdviz.model.errors import InputError, quoted

INSTANCE_FILE = "Instance file"
SAVED_RUN = "Saved run"

_Reader: TypeAlias = Callable[[str, Census], RawGraph]

_LOOK_AHEAD = 50_000
_DIMACS_PROBLEMS = "edges?|col|sp|max|min|tw|td|ds|cep|w?cnf|sat"
_COMMENTS = r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+"


def parse(data: bytes, options: ReadOptions, *, as_graph: bool = True) -> RawGraph:
    """Only what is read `as_graph` is held to a graph's limits."""
    # The collector would search a million new rows for cycles again and again.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return _parse(unpacked(data), Census(options, as_graph))
    except TooLarge as refusal:
        clear_frames(refusal.__traceback__)  # They hold those rows.
        raise
    finally:
        if was_collecting:
            gc.enable()


def _parse(data: bytes, census: Census) -> RawGraph:
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, census)
    notes: list[str] = []
    text = decode(data, census.options.encoding, notes)
    if not text.strip():
        raise InputError("The file is empty. Save or export the graph again.")
    unix_text = text.replace("\r\n", "\n").replace("\r", "\n")
    start = unix_text.lstrip()[:_LOOK_AHEAD]
    if re.match(r"wdviz\W", start):
        # Its cells may quote any other format, and their line ends must survive.
        raw = read_delimited(text, census)
    elif re.match(r"\[\s*\[", start) and "{" not in text:
        raw = _read_nested_lists(unix_text, census)
    else:
        raw = (_reader(start) or read_delimited)(unix_text, census)
    raw.notes[:0] = notes
    return raw


def may_be_table(data: bytes) -> bool:
    """A quick look, which spares a large graph file a second parse."""
    return _reader(data[:_LOOK_AHEAD].decode("utf-8", "replace").lstrip()) is None


def may_expand(data: bytes) -> bool:
    """Whether a few kilobytes of it could stand for a large graph: a packed file, DOT or TSPLIB."""
    text = data[:_LOOK_AHEAD].decode("utf-8-sig", "replace").replace("\r", "\n").lstrip()
    return "\0" in text or is_packed(data) or _reader(text) in (read_dot, read_tsplib)


def _reader(start: str) -> _Reader | None:
    return next((read for sign, read in _SIGNS if re.search(sign, start)), None)


def _read_json(text: str, census: Census) -> RawGraph:
    data = parse_json(text)
    if isinstance(data, dict):
        if data.get("format") == "wdviz-run":
            if "instance" not in data:
                raise InputError("This saved run has no “instance”. Save the run again.")
            return as_raw(instance_from_dict(data["instance"]), SAVED_RUN)
        if "vertices" in data or str(data.get("format")).startswith("wdviz"):
            return as_raw(instance_from_dict(data), INSTANCE_FILE)
    return read_json_graph(data, census)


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


def _refusal(what: str) -> _Reader:
    def refuse(text: str, census: Census) -> RawGraph:
        raise InputError(f"This is {what}. Save the graph as an edge list or as GraphML.")

    return refuse


# The first sign that is found decides.
_SIGNS: tuple[tuple[str, _Reader], ...] = (
    (r"(?i)\A<(?:!doctype html|html)", _refusal("a web page, not a graph file")),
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
    (r"(?im)^\*(?:vertices|network)\b", _refusal("a Pajek network, which is not read")),
    (r"(?i)\A%%MatrixMarket", _refusal("a Matrix Market file, which is not read")),
)
