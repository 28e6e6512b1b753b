"""Counting a graph before it is built, so that one past the limits is refused at once.

A count of lines proves nothing: loops are left out, and opposite arcs pair off. So the ends are
counted, a column at a time. Whatever is in doubt passes, and is counted again, exactly, when the
edges are about to be built. A very long file is first counted in an abridged form.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import itemgetter
from typing import IO, Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from wdviz.formats.mapping.abridging import Omission, abridged
from wdviz.formats.mapping.columns import (
    NUMERIC_SAMPLE,
    chosen_columns,
    edge_roles,
    key,
    lists_streets,
    vertex_roles,
)
from wdviz.formats.mapping.pairing import coarse_classes, most_pairs
from wdviz.formats.mapping.raw import Table, check_rows, clean
from wdviz.formats.options import EDGE_ROLES, VERTEX_ROLES, Columns, ReadOptions, TooLarge
from wdviz.model.errors import InputError
from wdviz.model.instance import check_size
from wdviz.model.limits import MAX_EDGES, MAX_VERTICES

T = TypeVar("T")
# Each edge's cell under the roles cost, wu, wv and mu, or those of them that have a column.
Numbers: TypeAlias = Callable[[], Mapping[str, Sequence[str]]]
# Whether a format leaves out an arc that comes again, or any second edge between two vertices.
Once: TypeAlias = Literal["arc", "pair"] | None

_NUMBER_ROLES = ("cost", "wu", "wv", "mu")


class _Proven(TooLarge):
    """Of the long file, though only its abridged form was read."""


@dataclass(frozen=True)
class Census:
    """It is not `wanted` of a table that goes with a graph: requirements are not edges.

    With an `omission` the file at hand is abridged, and is read only to be counted.
    """

    options: ReadOptions
    wanted: bool = True
    omission: Omission | None = None

    @property
    def unseen(self) -> int:
        """How many more records the long file has."""
        return self.omission.records - self.omission.size if self.omission else 0

    def need_all(self) -> None:
        """For a reader that comes to where the omitted records might change its mind."""
        if self.omission:
            raise InputError("The abridged file does not tell.")

    def abridge(self, file: IO[bytes], size: int, read: Callable[[bytes, Census], object]) -> None:
        """Count a long file of like records by having a short one `read`."""
        if self.may_refuse(edges=size) and (short := abridged(file, size)):
            try:
                read(short[0], replace(self, omission=short[1]))
            except InputError as error:
                if isinstance(error, _Proven):  # Any other may be the stand-ins' fault.
                    raise

    def may_refuse(self, *, vertices: int = 0, edges: int = 0) -> bool:
        """Whether a file that can name at most so many is worth a pass for counting."""
        is_large = vertices > MAX_VERTICES or edges > MAX_EDGES
        return self.wanted and (is_large or self.omission is not None)

    def vertices(self, at_least: int) -> None:
        # Among stand-ins it would prove nothing, and would keep the ends from being counted.
        if self.wanted and not self.omission:
            _check_vertices(at_least)

    def ends(
        self,
        tails: Sequence[Any],
        heads: Sequence[Any],
        name: Callable[[Any], str] | None = None,
        numbers: Numbers = dict,
        *,
        merges: bool = True,
        directed: bool = True,
        once: Once = None,
    ) -> None:
        """All edges of a format that fixes their ends. `name` tells whom a spelling means.

        `directed` is False only if the graph surely is not.
        """
        if not self.options.columns.keys() & {"u", "v"}:
            self._count(tails, heads, name, numbers, merges, directed, once)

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

        directed = lists_streets(table.columns) or "type" in map(key, table.columns)
        with self._offering(table, roles):
            tails, heads = column(rows, places["u"]), column(rows, places["v"])
            # A header that comes again is no edge, but stand-ins with its words would be.
            if not (self.omission and roles["u"] in tails):
                self._count(tails, heads, None, numbers, True, directed, None)

    def end_places(self, table: Table) -> tuple[int, int] | None:
        """The columns of the ends in a table that has been read, the left one first."""
        roles, columns = self._roles(table), list(table.columns)
        places = [at for at, name in enumerate(columns) if name in (roles["u"], roles["v"])]
        return (places[0], places[1]) if len(places) == 2 else None

    def more_rows(self, table: Table, *ends: list[str]) -> None:
        """The edges of a table that has been read, and the ends of more, in those columns."""
        names = [list(table.columns)[place] for place in self.end_places(table) or ()]
        tails, heads = ([row.get(name, "") for row in table.rows] for name in names)
        uses = Counter([*tails, *heads, *{*ends[0], *ends[1]}])
        # A header that comes again is no edge, and nor may be a first or last row with a new name.
        outer = tails[0], heads[0], tails[-1], heads[-1]
        if not (uses[names[0]] or uses[""]) and all(uses[name] > 1 for name in outer):
            with self._offering(table, self._roles(table)):
                self._count(tails + ends[0], heads + ends[1], clean, dict, True, True, None)

    @contextmanager
    def _offering(self, table: Table, roles: dict[str, str | None]) -> Iterator[None]:
        """Other columns may give a smaller graph."""
        try:
            yield
        except TooLarge as refusal:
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
        directed: bool,
        once: Once,
    ) -> None:
        omission, start = self.omission, 0
        if not self.wanted:
            return
        if omission:
            place = omission.place(tails)
            if not (place and omission.place(heads)) or "" in tails or "" in heads:
                return
            start = place.start

        def whole(values: NDArray[Any]) -> NDArray[Any]:
            return omission.restored(values, start) if omission else values

        with only_counting(), self._proving():
            check_rows(listed := len(tails) + self.unseen)
            codes, size = _numbered({*tails, *heads}, name)
            if listed <= MAX_EDGES:
                return
            us, vs = (
                whole(np.fromiter(map(codes.__getitem__, e), np.int32)) for e in (tails, heads)
            )
            kept = slice(None) if (are_edges := us != vs).all() else are_edges
            us, vs = us[kept], vs[kept]
            arcs = np.bincount(us * size + vs, minlength=size**2).reshape(size, -1).astype(np.int32)
            if once and (arcs + arcs.T if once == "pair" else arcs).max() > 1:
                return
            if self.options.directed:
                # No arc is merged, and an edge without a direction gives two.
                if len(us) > MAX_EDGES:
                    raise _at_least(len(us), "edges", MAX_EDGES)
            elif not merges or self.options.keep_both_directions:
                check_counts(0, len(us))
            elif len(us) > MAX_EDGES:
                # The ends alone may tell, and the numbers take longer to read.
                _check_pairs(len(us), int(np.minimum(arcs, arcs.T).sum()) // 2, directed)
                found = _rounded(numbers(), self.options.decimal)
                if omission and omission.is_crowded(found.values()):
                    if self.options.decimal == "comma":
                        return
                    classes = _classed({role: whole(each) for role, each in found.items()})
                else:  # This way round is quicker.
                    classes = {role: whole(each) for role, each in _classed(found).items()}
                pairs = most_pairs(us, vs, {role: each[kept] for role, each in classes.items()})
                _check_pairs(len(us), pairs, directed)

    @contextmanager
    def _proving(self) -> Iterator[None]:
        try:
            yield
        except TooLarge as refusal:
            raise (_Proven(str(refusal)) if self.omission else refusal) from None


def _numbered(spellings: set[Any], name: Callable[[Any], str] | None) -> tuple[dict[Any, int], int]:
    """The vertex of each spelling, and how many there are."""
    codes: dict[Any, int] = {}
    names: dict[Any, int] = {}
    _check_vertices(0 if name else len(spellings))
    for spelling in spellings:
        codes[spelling] = names.setdefault(name(spelling) if name else spelling, len(names))
        _check_vertices(len(names))
    return codes, len(names)


def _check_vertices(at_least: int) -> None:
    if at_least > MAX_VERTICES:
        raise _at_least(at_least, "vertices", MAX_VERTICES)


def _check_pairs(arcs: int, pairs: int, directed: bool) -> None:
    if not pairs or (not directed and 2 * pairs < arcs):
        check_counts(0, arcs)
    elif arcs - pairs > MAX_EDGES:
        raise _at_least(arcs - pairs, "edges", MAX_EDGES)


def _at_least(count: int, what: str, limit: int) -> TooLarge:
    return TooLarge(
        f"The graph has at least {count:,} {what}; the limit is {limit:,}. Use a smaller graph."
    )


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


def _classed(numbers: Mapping[str, NDArray[np.float64]]) -> dict[str, NDArray[np.uint32]]:
    classes = coarse_classes(np.concatenate([[], *numbers.values()]))
    return dict(zip(numbers, np.split(classes, len(numbers) or 1), strict=False))


def _rounded(
    cells: Mapping[str, Sequence[str]], decimal: str | None
) -> dict[str, NDArray[np.float64]]:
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
    if not np.isfinite(list(values.values())).all():
        return {}
    return {role: np.fromiter(map(values.__getitem__, each), float) for role, each in cells.items()}


def _float(text: str) -> float:
    return float(Fraction(text) if "/" in text else text.replace(",", "."))
