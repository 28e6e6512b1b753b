"""Which column plays which role, going by its name and its content."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from wdviz.formats.mapping.raw import Table, listed
from wdviz.formats.options import EDGE_ROLES, ROLES, VERTEX_ROLES, Columns, ReadOptions
from wdviz.formats.text.numerals import looks_numeric
from wdviz.model.errors import InputError, quoted

NUMERIC_SAMPLE = 1000  # the rows that tell whether a column holds numbers

_END_NAMES = (
    *(("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("src", "dest")),
    *(("source", "destination"), ("origin", "destination"), ("start", "end"), ("tail", "head")),
    *(("i", "j"), ("von", "nach"), ("sourceid", "targetid"), ("fromid", "toid")),
    *(("fromnode", "tonode"), ("sourcenode", "targetnode"), ("startnode", "endnode")),
    *(("firstend", "secondend"), ("nodea", "nodeb")),
    *((f"{word}1", f"{word}2") for word in ("node", "vertex", "end", "city", "id")),
)
_NAMES = {
    "cost": ("cost", "costs", "price", "weight", "distance", "dist", "length", "w", "c"),
    "wu": ("wu", "weightu", "sourceweight", "weightsource", "w1"),
    "wv": ("wv", "weightv", "targetweight", "weighttarget", "w2"),
    "mu": ("mu", "μ", "sharedweight"),
    "r": ("r", "requirement", "req", "connectivity", "paths"),
    "id": ("id", "nodeid", "vertexid", "node", "vertex", "name", "label", "city"),
    "label": ("label", "name"),
    "bound": ("bound", "degreebound", "maxdegree", "maxload", "bv", "b"),
    "longitude": ("longitude", "lon", "lng", "long"),
    "latitude": ("latitude", "lat"),
    "x": ("x", "posx", "xcoord"),
    "y": ("y", "posy", "ycoord"),
}
_NOT_A_COST = re.compile(
    r"^(?:s?u?id|edgeid|(?:networkx)?key|index|no|nr|r|g|b|kind|type|year|size|position|unnamed\d*)$"
    r"|speed|capacity|bandwidth|width|font|colou?r|time(?:set|stamp)|date"
    # More hints for a drawing.
    r"|thickness|opacity|^alpha$|arrow|angle|curv|smooth|roundness|style|stroke|dash|^z(?:order)?$"
    r"|^(?:label|text)(?:dist|pos|size|offset)|^(?:line|edge|pen|marker)size$|^(?:lw|lwd|lty)$"
)
# An automaton's “01” or “10/0”. Nobody writes a cost so.
_CODE = re.compile(r"0[\d/].*|.*/(?:0\d*|1|\D.*)")


def key(column: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return _key(column[:100])


@lru_cache(4096)  # Each cell in the first rows of a wide matrix is tried as a name.
def _key(column: str) -> str:
    folded = unicodedata.normalize("NFKC", column).casefold()
    return re.sub(r"(?<=\w\w)\s*[(\[].*|[\W_]", "", folded)


def named(role: str, columns: Iterable[str]) -> str | None:
    keys = _by_key(columns)
    return next((keys[name] for name in _NAMES[role] if name in keys), None)


def end_columns(columns: Iterable[str]) -> tuple[str, str] | None:
    keys = _by_key(columns)
    return next(((keys[u], keys[v]) for u, v in _END_NAMES if u in keys and v in keys), None)


def is_numeric(table: Table, column: str) -> bool:
    """Mostly numbers: a stray word among them is then an error, not a reason to ignore them."""
    rows = table.rows[:NUMERIC_SAMPLE]
    return 2 * sum(looks_numeric(row.get(column, "")) for row in rows) > len(rows)


def is_rare(table: Table, column: str) -> bool:
    rows = table.rows[:NUMERIC_SAMPLE]
    return 2 * sum(column in row for row in rows) <= len(rows)


def lists_streets(columns: Iterable[str]) -> bool:
    """OSMnx's table of arcs."""
    return "oneway" in _by_key(columns)


def chosen_columns(options: ReadOptions, columns: Columns) -> dict[str, str | None]:
    """The user's columns as the file spells them."""
    chosen: dict[str, str | None] = {}
    for role, wanted in options.columns.items():
        offered = columns.edge if role in EDGE_ROLES else columns.vertex
        matches = (
            [c for c in offered if c == wanted]
            or [c for c in offered if wanted and wanted in (c.removeprefix("column "), key(c))]
            or [c for c in offered if wanted and c.casefold() == wanted.casefold()]
        )
        if wanted and not matches:
            remedy = f"Use one of {listed(offered, 12)}." if offered else "This file has none."
            raise InputError(f"There is no column {quoted(wanted)} for the {ROLES[role]}. {remedy}")
        chosen[role] = matches[0] if matches else None
    return chosen | {"cost": None} if options.distances else chosen


def edge_roles(table: Table, chosen: Mapping[str, str | None]) -> dict[str, str | None]:
    """The user's choices, then the format's, then the names, then the one numeric column."""
    taken = set(chosen.values())
    roles = {role: column for role, column in table.roles.items() if column not in taken}
    roles |= {role: None for role, column in table.roles.items() if column is None} | dict(chosen)

    def free() -> list[str]:
        used = set(roles.values())
        return [column for column in table.columns if column not in used]

    is_by_name = False
    if ends := end_columns(table.columns):
        roles = {r: c for r, c in zip("uv", ends, strict=True) if c not in taken} | roles
    for role in ("wu", "wv", "mu", "cost"):
        if role not in roles and (column := named(role, free())):
            roles[role] = column
            is_by_name = role == "cost"
    for role in "uv":
        if role not in roles:
            candidates = [c for c in free()[:20] if not _NOT_A_COST.search(key(c))]
            candidates = candidates if len(candidates) > (role == "u") else free()[:20]
            roles[role] = min(candidates, key=lambda c: is_numeric(table, c), default=None)
    if "cost" not in roles:
        roles["cost"] = _only_numbers(table, free())
    elif is_by_name and (common := _instead_of(roles["cost"] or "", table, free())):
        roles["cost"] = common
    elif key(roles["cost"] or "") in ("cost", "costs") and not roles.keys() & {"wu", "wv", "mu"}:
        roles["wu"] = roles["wv"] = next((c for c in free() if key(c) in ("weight", "w")), None)
    roles["groups"] = _if_present(roles.get("groups"), table)
    return {role: roles.get(role) for role in EDGE_ROLES}


def _if_present(column: str | None, table: Table) -> str | None:
    return column if column in table.columns else None


def _only_numbers(table: Table, columns: list[str]) -> str | None:
    def holds_codes(column: str) -> bool:
        cells = (row.get(column, "") for row in table.rows[:NUMERIC_SAMPLE])
        return key(column).endswith("label") and any(map(_CODE.fullmatch, cells))

    possible = (c for c in columns[:50] if not _NOT_A_COST.search(key(c)))
    numeric = [c for c in possible if is_numeric(table, c) and not holds_codes(c)]
    return numeric[0] if len(numeric) == 1 else None


def _instead_of(cost: str, table: Table, columns: list[str]) -> str | None:
    """What few edges have gives way to what all have."""
    if not table.rows or not is_rare(table, cost):
        return None
    rows = table.rows[:NUMERIC_SAMPLE]
    full = [c for c in columns[:50] if all(looks_numeric(row.get(c, "")) for row in rows)]
    if key(cost) in ("cost", "costs"):
        # That name is meant, so no mere guess overrules it. Beside it, a weight is a load.
        return named("cost", (c for c in full if key(c) not in ("weight", "w")))
    return named("cost", full) or _only_numbers(table, full)


def vertex_roles(table: Table, chosen: Mapping[str, str | None]) -> dict[str, str | None]:
    roles = table.roles | dict(chosen)
    if "id" not in roles:
        roles["id"] = named("id", table.columns) or next(iter(table.columns), None)
    free = [column for column in table.columns if column not in roles.values()]
    if {"r", "g", "b"} <= set(map(key, free)):
        free = [column for column in free if key(column) != "b"]  # Blue, not a bound.
    for x, y in (("longitude", "latitude"), ("x", "y")):
        if named(x, free) and named(y, free):
            roles = {"x": named(x, free), "y": named(y, free)} | roles
    roles = {"label": named("label", free), "bound": named("bound", free)} | roles
    roles["lower"] = _if_present(roles.get("lower"), table)
    return {role: roles.get(role) for role in VERTEX_ROLES}


def names_vertices(header: list[str]) -> bool:
    """Whether this is the header of a vertex table."""
    identifier = named("id", header)
    if identifier is None or end_columns(header) or named("cost", header):
        return False
    others = [column for column in header if column != identifier]
    roles = ("label", "bound", "x", "latitude")
    return not others or key(identifier) == "id" or any(named(role, others) for role in roles)


def _by_key(columns: Iterable[str]) -> dict[str, str]:
    return {key(column): column for column in reversed(dict.fromkeys(columns))}
