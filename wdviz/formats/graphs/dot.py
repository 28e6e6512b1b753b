"""Graphviz's DOT. pydot takes exponential time on nested subgraphs, hence this reader."""

from __future__ import annotations

import re
from itertools import pairwise, product

from wdviz.formats.mapping.raw import RawGraph, check_depth, check_rows, clean
from wdviz.formats.text.tokens import Tokens, without_entities
from wdviz.model.errors import InputError
from wdviz.model.instance import check_size

_TOKEN = re.compile(
    r"(?P<skip>\s+|//.*|#.*|/\*(?s:.*?)\*/)"
    r'|(?P<string>"(?:[^"\\]|\\(?s:.))*+")'
    r"|(?P<html><(?:[^<>]|<[^<>]*+>)*+>)"
    r"|(?P<sign>--|->|[][{};,=:+])"
    r"|(?P<word>-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?!\w)|[\w\x80-\U0010ffff]+)"
)

Attributes = dict[str, str]


def read_dot(text: str) -> RawGraph:
    return _Parser(text).graph()


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = Tokens(text, _TOKEN, "DOT")
        self.raw = RawGraph.of("DOT")
        self.vertices: dict[str, tuple[int, Attributes]] = {}
        self.edges: dict[object, tuple[int, Attributes]] = {}
        self.strict = False
        self.written = 0

    def graph(self) -> RawGraph:
        tokens, raw = self.tokens, self.raw
        self.strict = tokens.accept("strict")
        raw.directed = tokens.accept("digraph")
        if not raw.directed:
            tokens.expect("graph")
        if tokens.text != "{" and (name := self.name()) not in ("G", "g", ""):
            raw.name = name
        self.block({}, {}, 0)
        tokens.accept(";")
        if tokens.text.lower() in ("graph", "digraph", "strict"):
            raw.notes.append("Read the first of several graphs.")
        elif tokens.kind != "end":
            raise tokens.unexpected("nothing more")
        for name, (line, cells) in self.vertices.items():
            if "label" in cells:
                label = re.sub(r"\\[nlr]", " ", cells["label"].replace("\\N", name))
                cells["label"] = label.strip()
            position = cells.pop("pos", "").rstrip("!").split(",")
            if len(position) > 1:
                cells |= {"x": position[0].strip(), "y": position[1].strip()}
            raw.vertices.add(cells | {"id": name}, line)
        for line, cells in self.edges.values():
            raw.edges.add({c: text for c, text in cells.items() if c not in ("pos", "lp")}, line)
        return raw

    def block(self, for_vertices: Attributes, for_edges: Attributes, depth: int) -> list[str]:
        """Read { … } under these defaults, and return the vertices named in it."""
        tokens = self.tokens
        check_depth(depth, f"Line {tokens.line}")
        defaults = {"node": dict(for_vertices), "edge": dict(for_edges), "graph": {}}
        members: dict[str, None] = {}
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.text.lower() in defaults:
                defaults[tokens.take().lower()].update(self.attributes())
            elif not tokens.accept(";", ","):
                members |= dict.fromkeys(self.statement(defaults["node"], defaults["edge"], depth))
        return list(members)

    def statement(self, for_vertices: Attributes, for_edges: Attributes, depth: int) -> list[str]:
        tokens, line = self.tokens, self.tokens.line
        groups: list[list[str]] = []
        while not groups or tokens.accept("--", "->"):
            if tokens.accept("subgraph") and tokens.text != "{":
                self.name()
            if tokens.text == "{":
                groups.append(self.block(for_vertices, for_edges, depth + 1))
                continue
            name = self.name()
            if not groups and tokens.accept("="):
                self.name()
                return []
            groups.append([self.vertex(name, for_vertices)])
            while tokens.accept(",") and tokens.kind in ("word", "string"):
                groups[-1].append(self.vertex(self.name(), for_vertices))
        own = self.attributes()
        if len(groups) == 1:
            for name in groups[0]:
                self.vertices[name][1].update(own)
        for tails, heads in pairwise(groups):
            self.written += len(tails) * len(heads)
            check_rows(self.written)
            for u, v in product(tails, heads):
                pair = (u, v) if self.raw.directed else frozenset((u, v))
                identity = pair if self.strict else len(self.edges)
                _, cells = self.edges.setdefault(identity, (line, dict(for_edges)))
                cells.update(own, source=u, target=v)
        return [name for group in groups for name in group]

    def vertex(self, name: str, defaults: Attributes) -> str:
        if not name:
            raise InputError(f"A vertex at line {self.tokens.line} has an empty name. Name it.")
        if name not in self.vertices:
            self.vertices[name] = (self.tokens.line, dict(defaults))
            check_size(len(self.vertices), 0)
        while self.tokens.accept(":"):
            self.name()
        return name

    def attributes(self) -> Attributes:
        found = {}
        while self.tokens.accept("["):
            while not self.tokens.accept("]"):
                name = self.name()
                found[name] = self.name() if self.tokens.accept("=") else "true"
                self.tokens.accept(",", ";")
        return found

    def name(self) -> str:
        tokens = self.tokens
        if tokens.kind == "word":
            return clean(tokens.take())
        if tokens.kind == "html":
            text = re.sub(r"<[^<>]*>", " ", tokens.take()[1:-1])
            return clean(" ".join(without_entities(text).split()))
        parts: list[str] = []
        while not parts or tokens.accept("+"):
            if tokens.kind != "string":
                raise tokens.unexpected("a name")
            parts.append(tokens.take()[1:-1].replace("\\\n", "").replace('\\"', '"'))
        return clean("".join(parts))
