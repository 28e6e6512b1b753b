"""Edges as Python prints them: [(1, 2), (2, 3)], and the lines of networkx's `write_edgelist`."""

from __future__ import annotations

import re

from wdviz.formats.mapping.raw import RawGraph, clean
from wdviz.model.errors import InputError, quoted

PYTHON_EDGE = r"(\S+) (\S+) \{(.*)\}"

_NAME = r"""\s*+(?:'([^'\n]*)'|"([^"\n]*)"|([^\s,()'"]+))\s*+"""
_TUPLE = re.compile(rf"\({_NAME},{_NAME}(?:,\s*+(?:\{{([^{{}}]*)\}}|([^\s,()]+))\s*)?\)")
_BETWEEN_TUPLES = re.compile(r"[][\s,]*")
_ITEM = re.compile(r"""['"](\w+)['"]: *(?:np\.\w+\()?['"]?([^,'")]*)""")


def read_edge_dictionaries(text: str) -> RawGraph:
    raw = _edge_list()
    for number, line in enumerate(text.split("\n"), 1):
        if match := re.fullmatch(PYTHON_EDGE, line.strip()):
            ends = {"source": clean(match[1]), "target": clean(match[2])}
            raw.edges.add(dict(_ITEM.findall(match[3])) | ends, number)
        elif line.strip():
            raise InputError(
                f"Line {number} is {quoted(line)}. Write it like the others: a b {{'weight': 3}}."
            )
    return raw


def read_tuples(text: str) -> RawGraph:
    raw = _edge_list()
    raw.edges.unit = "tuple"
    position = 0
    while (gap := _BETWEEN_TUPLES.match(text, position)) and gap.end() < len(text):
        match = _TUPLE.match(text, gap.end())
        if not match:
            raise InputError(
                f"Tuple {len(raw.edges.rows) + 1} starts {quoted(text[gap.end() :], 20)}. "
                "Write an edge as (a, b) or (a, b, 3)."
            )
        parts = match.groups("")
        ends = {"source": clean("".join(parts[:3])), "target": clean("".join(parts[3:6]))}
        raw.edges.add({"cost": parts[7], **dict(_ITEM.findall(parts[6])), **ends})
        position = match.end()
    return raw


def _edge_list() -> RawGraph:
    raw = RawGraph.of("Edge list")
    raw.declared = False
    return raw
