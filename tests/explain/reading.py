"""Reads a card's formulas back as a reader would, from the instance alone."""

import re
from collections import Counter
from fractions import Fraction

from tests.films import film_of
from wdviz.explain.cards import Paragraph, Table
from wdviz.model.wording import in_full
from wdviz.view.frames.family import Families
from wdviz.view.player.answers import subject_of


def subject_for(trace):
    film = film_of(trace)
    return subject_of(trace, film, Families(trace, film.drawing))


def plain(text):
    return in_full(text).replace("\u00a0", " ").replace("\u2060", "")


def value(text):
    return Fraction(plain(text).replace("−", "-").strip("()"))


def paragraphs(card):
    return [plain(block.text) for block in card.blocks if isinstance(block, Paragraph)]


def tables(card):
    found = (block for block in card.blocks if isinstance(block, Table))
    return {t.header[0]: [[*map(plain, row.cells)] for row in t.rows] for t in found}


def edges_that(instance, kind, side):
    """As a vector: those of E, in, out or δ of the set."""
    wanted = {"E": [(1, 1)], "in": [(0, 1)], "out": [(1, 0)], "δ": [(0, 1), (1, 0)]}[kind]
    return Counter(i for i, e in enumerate(instance.edges) if (e.u in side, e.v in side) in wanted)


def left_side(trace, text, sets):
    """The coefficients of a row such as x(out(U)) − x(in(U)), load(a), count(g) or x(a→b)."""
    instance, edges = trace.instance, trace.instance.edges
    if found := re.fullmatch(r"(?:load|count)\((\w+)\)", text):
        key, tails_only = found[1], instance.root is not None
        if key in instance.group:
            return Counter(instance.group[key].edges)
        at_heads = {i: e.wv for i, e in enumerate(edges) if e.v == key and not tails_only}
        return Counter({i: e.wu for i, e in enumerate(edges) if e.u == key} | at_heads)
    if text == "x(E)":
        return Counter(range(len(edges)))
    if parts := re.findall(r"x\((E|in|out|δ)\(([^)]+)\)\)", text):
        first, *less = (edges_that(instance, kind, sets.get(s, {s})) for kind, s in parts)
        first.subtract(*less)
        return first
    return Counter([[f"x({instance.names.edge(i)})" for i in range(len(edges))].index(text)])


def written_row(instance, text):
    """The coefficients, sense and right side of a row like "a: x(a→b) − 2·x(c→a) ≥ 1"."""
    left, sense, rhs = re.fullmatch(r"[^:]+: (.*) ([≤≥=]) (\S+)", text).groups()
    edges = {instance.names.edge(i): i for i in range(len(instance.edges))}
    terms = re.findall(r"(− ?)?(?:(\S+)·)?x\(([^)]+)\)", left)
    row = {edges[name]: value(size or "1") * (-1 if minus else 1) for minus, size, name in terms}
    return row, sense, value(rhs)
