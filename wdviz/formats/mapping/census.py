"""Counting a graph before it is built, so that one past the limits is refused at once.

A count of lines proves nothing: loops are left out, and opposite arcs merge if every arc has a
mirror image. So the ends are counted, a column at a time. Whatever is in doubt passes, and is
counted again, exactly, when the edges are about to be built.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import compress, repeat
from operator import itemgetter, ne
from typing import Any, TypeAlias, TypeVar

import numpy as np

from wdviz.formats.mapping.columns import NUMERIC_SAMPLE, chosen_columns, edge_roles, vertex_roles
from wdviz.formats.mapping.raw import Table, check_rows
from wdviz.formats.options import EDGE_ROLES, VERTEX_ROLES, Columns, ReadOptions, TooLarge
from wdviz.model.errors import InputError
from wdviz.model.instance import check_size
from wdviz.model.limits import MAX_EDGES, MAX_VERTICES

T = TypeVar("T")
# Each edge's cell under the roles cost, wu, wv and mu, or those of them that have a column.
Numbers: TypeAlias = Callable[[], Mapping[str, Sequence[str]]]

_NUMBER_ROLES = ("cost", "wu", "wv", "mu")


@dataclass(frozen=True)
class Census:
    """It is not `wanted` of a table that goes with a graph: requirements are not edges."""

    options: ReadOptions
    wanted: bool = True

    def vertices(self, at_least: int) -> None:
        if self.wanted and at_least > MAX_VERTICES:
            raise TooLarge(
                f"The graph has at least {at_least:,} vertices; the limit is {MAX_VERTICES:,}. "
                "Use a smaller graph."
            )

    def ends(
        self,
        tails: Sequence[Any],
        heads: Sequence[Any],
        name: Callable[[Any], str] | None = None,
        numbers: Numbers = dict,
        *,
        merges: bool = True,
    ) -> None:
        """All edges of a format that fixes their ends. `name` tells whom a spelling means."""
        if not self.options.columns.keys() & {"u", "v"}:
            self._count(tails, heads, name, numbers, merges)

    def rows(self, table: Table, rows: Sequence[Sequence[str]]) -> None:
        """All edges, as cells under the columns of `table`, which is still empty."""
        head = replace(table, rows=[], numbers=[])
        for cells in rows[:NUMERIC_SAMPLE]:
            head.add(dict(zip(table.columns, cells, strict=False)))
        roles = self._roles(head)
        places = {role: list(table.columns).index(c) for role, c in roles.items() if c}
        if "u" not in places or "v" not in places:
            return

        def numbers() -> dict[str, Sequence[str]]:
            return {role: column(rows, places[role]) for role in _NUMBER_ROLES if role in places}

        try:
            self._count(column(rows, places["u"]), column(rows, places["v"]), None, numbers, True)
        except TooLarge as refusal:
            # Other columns may give a smaller graph.
            refusal.columns = Columns(tuple(table.columns), mapping=roles)
            raise

    def vertex_rows(self, table: Table, rows: Sequence[Sequence[str]]) -> None:
        """Likewise for a table of vertices."""
        if self.options.columns.keys() & VERTEX_ROLES.keys():
            return
        if ids := vertex_roles(table, {})["id"]:
            try:
                self.vertices(len(set(column(rows, list(table.columns).index(ids)))))
            except TooLarge as refusal:
                refusal.columns = Columns(vertex=tuple(table.columns))
                raise

    def numbers(self, details: Sequence[T], tabled: Callable[[list[T]], Table]) -> Numbers:
        """From what each edge says beside its ends. `tabled` reads some of these, a row each."""

        def numbers() -> dict[str, Sequence[str]]:
            some = [*details[:NUMERIC_SAMPLE], *dict.fromkeys(details[NUMERIC_SAMPLE:])]
            table = tabled(some)
            found: dict[str, Sequence[str]] = {}
            for role, name in self._roles(table).items():
                if name and role in _NUMBER_ROLES:
                    cells = dict(zip(some, (row.get(name, "") for row in table.rows), strict=True))
                    found[role] = list(map(cells.__getitem__, details))
            return found

        return numbers

    def _roles(self, table: Table) -> dict[str, str | None]:
        wishes = {role: c for role, c in self.options.columns.items() if role in EDGE_ROLES}
        try:
            chosen = chosen_columns(
                replace(self.options, columns=wishes), Columns(tuple(table.columns))
            )
        except InputError:
            return dict.fromkeys(EDGE_ROLES)
        return edge_roles(table, chosen)

    def _count(
        self,
        tails: Sequence[Any],
        heads: Sequence[Any],
        name: Callable[[Any], str] | None,
        numbers: Numbers,
        merges: bool,
    ) -> None:
        if not self.wanted:
            return
        check_rows(len(tails))
        with only_counting():
            spellings = {*tails, *heads}
            if name:
                meant, names = {}, set()
                for spelling in spellings:
                    meant[spelling] = name(spelling)
                    names.add(meant[spelling])
                    self.vertices(len(names))
                if len(names) < len(spellings):
                    tails, heads = (list(map(meant.__getitem__, ends)) for ends in (tails, heads))
            else:
                self.vertices(len(spellings))
            merges = merges and not self.options.keep_both_directions
            check_edges(tails, heads, merges, lambda: _rounded(numbers(), self.options.decimal))


def check_edges(
    tails: Sequence[Hashable],
    heads: Sequence[Hashable],
    merges: bool,
    numbers: Callable[[], Mapping[str, Sequence[Hashable]]],
) -> None:
    """Refuse too many edges, not counting loops, unless each may have a mirror image."""
    if len(tails) <= MAX_EDGES:
        return
    kept = list(map(ne, tails, heads))
    count = sum(kept)

    def differ(forth: Iterable[Iterable[Hashable]], back: Iterable[Iterable[Hashable]]) -> bool:
        """The same arcs in any order have the same hashes, so a difference is a proof."""
        arcs = (compress(zip(*columns, strict=False), kept) for columns in (forth, back))
        first, second = (np.sort(np.fromiter(map(hash, each), np.int64, count)) for each in arcs)
        return not np.array_equal(first, second)

    if count <= MAX_EDGES:
        return
    if merges and count % 2 == 0 and not differ((tails, heads), (heads, tails)):
        found = numbers()
        alike = [found[role] for role in ("cost", "mu") if role in found]
        weights = [found.get(role, repeat(1)) for role in ("wu", "wv")]
        weights = weights if found.keys() & {"wu", "wv"} else []
        if not differ((tails, heads, *alike, *weights), (heads, tails, *alike, *weights[::-1])):
            return
    check_counts(0, count)


def check_counts(vertices: int, edges: int) -> None:
    try:
        check_size(vertices, edges)
    except InputError as error:
        raise TooLarge(str(error)) from None


@contextmanager
def only_counting() -> Iterator[None]:
    """Any other fault ends the count, and is left to the reader, which knows its place."""
    try:
        yield
    except TooLarge:
        raise
    except InputError:
        pass


def column(rows: Sequence[Sequence[T]], place: int) -> list[T | str]:
    try:
        return list(map(itemgetter(place), rows))
    except IndexError:
        return [cells[place] if place < len(cells) else "" for cells in rows]


def _rounded(cells: Mapping[str, Sequence[str]], decimal: str | None) -> dict[str, list[float]]:
    """Equal numbers give equal floats, however spelt. Nothing, if a mark may group thousands."""
    texts = set[str]().union(*cells.values()) - {""}
    signs = "".join(texts)
    if ("." in signs and ("," in signs or decimal == "comma")) or (
        "," in signs and decimal == "point"
    ):
        return {}
    try:
        values = {text: _float(text) for text in texts} | {"": 1.0}
    except (ValueError, ArithmeticError):
        return {}
    return {role: list(map(values.__getitem__, each)) for role, each in cells.items()}


def _float(text: str) -> float:
    return float(Fraction(text) if "/" in text else text.replace(",", "."))
