"""GML. networkx refuses most published files, for a repeated edge or label, hence this reader."""

from __future__ import annotations

import re
from typing import NamedTuple

from wdviz.formats.mapping.raw import RawGraph, check_depth, clean
from wdviz.formats.text.tokens import Tokens, without_entities
from wdviz.model.errors import InputError

_TOKEN = re.compile(r'(?P<skip>\s+|#.*)|(?P<string>"[^"]*")|(?P<bracket>[][])|(?P<word>[^][\s"]+)')


class _Entry(NamedTuple):
    key: str
    line: int
    text: str
    entries: list[_Entry]


def read_gml(text: str) -> RawGraph:
    tokens = Tokens(text, _TOKEN, "GML")
    graphs = [entry for entry in _entries(tokens, 0) if entry.key.lower() == "graph"]
    if tokens.kind != "end":
        raise tokens.unexpected("a key")
    if not graphs:
        raise InputError("This GML file holds no graph. Export the graph again.")
    raw = RawGraph.of("GML")
    for entry in graphs[0].entries:
        match entry.key.lower():
            case "node":
                cells = _cells(entry)
                for graphics in (e for e in entry.entries if e.key.lower() == "graphics"):
                    cells |= {a: text for a, text in _cells(graphics).items() if a in ("x", "y")}
                    raw.vertices.y_down = True
                raw.vertices.add(cells, entry.line)
            case "edge":
                raw.edges.add(_cells(entry), entry.line)
            case "directed":
                raw.directed = entry.text == "1"
            case "name" | "label":
                raw.name = entry.text or None
    if graphs[1:]:
        raw.notes.append(f"Read the first of {len(graphs)} graphs.")
    return raw


def _cells(entry: _Entry) -> dict[str, str]:
    cells = {}
    for key, _, text, _ in entry.entries:
        cells[key.lower() if key.lower() in ("id", "source", "target") else key] = text
    position = [e.text for e in entry.entries if e.key == "pos"]
    return cells | dict(zip("xy", position, strict=True)) if len(position) == 2 else cells


def _entries(tokens: Tokens, depth: int) -> list[_Entry]:
    check_depth(depth, f"Line {tokens.line}")
    entries = []
    while tokens.kind == "word":
        if not tokens.text[0].isalpha() and tokens.text[0] != "_":
            raise tokens.unexpected("a key")
        line, key = tokens.line, tokens.take()
        if tokens.accept("["):
            entries.append(_Entry(key, line, "", _entries(tokens, depth + 1)))
            tokens.expect("]")
        elif tokens.kind in ("word", "string"):
            value = without_entities(tokens.take().strip('"'))
            entries.append(_Entry(key, line, clean(value), []))
        else:
            raise tokens.unexpected("a value")
    return entries
