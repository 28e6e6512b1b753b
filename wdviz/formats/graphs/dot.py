"""Graphviz's DOT. pydot takes exponential time on nested subgraphs, hence this reader."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, product, repeat

from wdviz.formats.mapping.census import Census, Once, check_counts, column, only_counting
from wdviz.formats.mapping.columns import edge_roles
from wdviz.formats.mapping.raw import RawGraph, Table, check_depth, check_rows, clean, edge_table
from wdviz.formats.text.numerals import looks_numeric
from wdviz.formats.text.tokens import Tokens, without_entities
from wdviz.model.errors import InputError

_TOKEN = re.compile(
    r"(?P<skip>\s+|//.*|#.*|/\*(?s:.*?)\*/)"
    r'|(?P<string>"(?:[^"\\]|\\(?s:.))*+")'
    r"|(?P<html><(?:[^<>]|<[^<>]*+>)*+>)"
    r"|(?P<sign>--|->|[][{};,=:+])"
    r"|(?P<word>(?i:strict|(?:di|sub)?graph|node|edge)(?=\xa0)"  # as pasted from a web page
    r"|-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?!\w)|[\w\x80-\U0010ffff]+)"
)

# Statements as programs write them, which can be counted without being taken token by token.
_NAME = (
    r'(?:"[^"\\]*+"|(?!(?i:node|edge|graph|subgraph)\b)[A-Za-z_]\w*+|[0-9]++(?![\w.]))'
    r"(?![\x80-\U0010ffff])"
)
_LIST = r'\[(?:[^]["<#/]++|"[^"\\]*+")*+\]'
_CLOSE = r'\s*+(?:;|(?=[\w"}]))(?:\s++|//.*|#.*)*+'
_USUAL_EDGE = re.compile(rf"({_NAME})\s*+-[->]\s*+({_NAME})\s*+({_LIST})?+{_CLOSE}")
_USUAL_CHAIN = re.compile(rf"((?:{_NAME}\s*+-[->]\s*+){{2,}}+{_NAME})\s*+({_LIST})?+{_CLOSE}")
_USUAL_VERTEX = re.compile(rf"({_NAME}){_CLOSE}")

# Graphviz's numbers for laying out an edge, beyond those that no format takes for a cost.
_HINTS = {"len", "minlen", "constraint", "headport", "tailport", "samehead", "sametail", "layer"}

Attributes = dict[str, str]
# An edge's attributes that have been read, and the text of those that have not.
_Details = tuple[tuple[tuple[str, str], ...], str]


def read_dot(text: str, census: Census) -> RawGraph:
    # A name and what ends it take two characters, and any two names may be joined.
    names = len(text) // 2
    if census.may_refuse(vertices=names, edges=names * names // 2):
        with only_counting():
            _Counter(text, census).count()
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
            raw.edges.add(_undrawn(cells), line)
        _choose_cost(raw.edges)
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
            self.join(tails, heads, for_edges, own, line)
        return [name for group in groups for name in group]

    def join(
        self, tails: list[str], heads: list[str], defaults: Attributes, own: Attributes, line: int
    ) -> None:
        for u, v in product(tails, heads):
            pair = (u, v) if self.raw.directed else frozenset((u, v))
            identity = pair if self.strict else len(self.edges)
            _, cells = self.edges.setdefault(identity, (line, dict(defaults)))
            cells.update(own, source=u, target=v)

    def vertex(self, name: str, defaults: Attributes) -> str:
        if not name:
            raise InputError(f"A vertex at line {self.tokens.line} has an empty name. Name it.")
        if name not in self.vertices:
            self.vertices[name] = (self.tokens.line, dict(defaults))
            self.check_vertices()
        while self.tokens.accept(":"):
            self.name()
        return name

    def check_vertices(self) -> None:
        check_counts(len(self.vertices), 0)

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


class _Counter(_Parser):
    """Notes the ends of the edges, and builds none."""

    def __init__(self, text: str, census: Census) -> None:
        super().__init__(text)
        self.census = census
        self.tails: list[str] = []
        self.heads: list[str] = []
        self.details: list[_Details] = []
        self.names: dict[str, str] = {}

    def check_vertices(self) -> None:
        self.census.vertices(len(self.vertices))

    def count(self) -> None:
        census, directed = self.census, self.graph().directed
        once: Once = None if not self.strict else "arc" if directed else "pair"
        numbers = census.numbers(self.details, _tabled)
        census.ends(self.tails, self.heads, None, numbers, directed=directed, once=once)
        if not self.strict:
            return
        arcs = zip(self.tails, self.heads, strict=True)
        pairs = list(set(arcs) if directed else {(u, v) if u < v else (v, u) for u, v in arcs})
        census.ends(column(pairs, 0), column(pairs, 1))

    def statement(self, for_vertices: Attributes, for_edges: Attributes, depth: int) -> list[str]:
        known = tuple(for_edges.items())
        if found := self.tokens.run(_USUAL_EDGE):
            tails, heads = self.named(column(found, 0)), self.named(column(found, 1))
            self.note(tails, heads, zip(repeat(known), column(found, 2)))
            return list({*tails, *heads})
        if found := self.tokens.run(_USUAL_VERTEX):
            return self.named(column(found, 0))
        members = []
        for chain, attributes in self.tokens.run(_USUAL_CHAIN):
            members += (names := self.named(re.findall(r'"[^"]*"|\w+', chain)))
            self.note(names[:-1], names[1:], [(known, attributes)] * (len(names) - 1))
        return members or super().statement(for_vertices, for_edges, depth)

    def named(self, spellings: list[str]) -> list[str]:
        for new in set(spellings).difference(self.names):
            self.names[new] = name = clean(new.strip('"'))
            self.vertices.setdefault(name, (0, {}))
            self.check_vertices()
        return list(map(self.names.__getitem__, spellings))

    def join(
        self, tails: list[str], heads: list[str], defaults: Attributes, own: Attributes, line: int
    ) -> None:
        details = [(tuple((defaults | own).items()), "")] * len(heads)
        for tail in tails:
            self.note([tail] * len(heads), heads, details)

    def note(self, tails: list[str], heads: list[str], details: Iterable[_Details]) -> None:
        self.tails += tails
        self.heads += heads
        self.details += details
        check_rows(len(self.tails))


def _tabled(details: list[_Details]) -> Table:
    rows = (_undrawn(dict(known) | _Parser(text).attributes()) for known, text in details)
    _choose_cost(table := edge_table(rows))
    return table


def _choose_cost(table: Table) -> None:
    """Programs write costs as `weight` on every edge. People put it on some, to pull them tight."""
    hints = set(_HINTS)
    is_labelled = all(looks_numeric(row.get("label", "")) for row in table.rows)
    if is_labelled and not all("weight" in row for row in table.rows):
        hints.add("weight")
    if hints & table.columns.keys():
        others = {name: None for name in table.columns if name not in hints}
        table.roles["cost"] = edge_roles(replace(table, columns=others), {})["cost"]


def _undrawn(cells: Attributes) -> Attributes:
    return {name: text for name, text in cells.items() if name not in ("pos", "lp")}
