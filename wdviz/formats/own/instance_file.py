"""The instance file: wdviz's own format, which holds everything about an instance."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import fields
from fractions import Fraction
from typing import Any

from wdviz.formats.own.plain_records import plain_edges, plain_vertices
from wdviz.formats.text.json_text import parse_json
from wdviz.formats.text.numerals import coordinate, number_text
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.errors import InputError, quoted
from wdviz.model.groups import Group
from wdviz.model.instance import USES, Edge, Instance, Vertex, check_size
from wdviz.model.numbers import ONE, exact, non_negative, whole
from wdviz.model.settings import ALGORITHMS, CITED_ALGORITHMS, Choice, Settings

__all__ = [
    "instance_from_dict",
    "instance_to_dict",
    "instance_to_json",
    "parse_json",
    "settings_from_dict",
    "settings_to_dict",
]

FORMAT = "wdviz-instance"
VERSION = 2  # the newest; a file that needs nothing new is written as version 1

_TOP_KEYS = (
    *("format", "version", "name", "description"),
    *("vertices", "edges", "connectivity", "settings"),
    *("directed", "root", "groups"),
)
_VERTEX_KEYS = ("id", "bound", "x", "y", "label", "lower")
_EDGE_KEYS = ("u", "v", "cost", "wu", "wv", "mu", "use")
_SETTINGS = tuple(field.name for field in fields(Settings))
_MOST_EDGES_LAID_OUT = 100_000  # past this, the spaces could push a file over the size limit


def instance_from_dict(data: object) -> Instance:
    """Read a parsed instance file. A null counts as absent; an unknown key is refused."""
    if isinstance(data, Mapping):
        _check_format(data)
    top = _object(data, "The instance", _TOP_KEYS, required=("vertices", "edges"))
    vertices, edges = _list(top["vertices"], "“vertices”"), _list(top["edges"], "“edges”")
    check_size(len(vertices), len(edges))
    return Instance(
        vertices=plain_vertices(vertices)
        or tuple(_vertex(item, f"vertex {i}") for i, item in enumerate(vertices)),
        edges=plain_edges(edges) or tuple(_edge(item, f"edge {i}") for i, item in enumerate(edges)),
        connectivity=connectivity_from_dict(top.get("connectivity", {"k": 1})),
        name=_text(top.get("name", ""), "The name"),
        description=_text(top.get("description", ""), "The description"),
        settings=settings_from_dict(top.get("settings", {})),
        directed=top.get("directed", False),
        root=root_from(top.get("root")),
        groups=groups_from_list(top.get("groups", [])),
    )


def root_from(data: object) -> str | None:
    return None if data is None else _id(data, "The root")


def version_of(instance: Instance, *more: Settings) -> int:
    """The oldest version of the stored formats that can hold it, with any further settings."""
    new_settings = any(
        each.algorithm in CITED_ALGORITHMS or each.polytope.directed or each.epsilon is not None
        for each in (instance.settings, *more)
    )
    lower = any(vertex.lower is not None for vertex in instance.vertices)
    return 2 if instance.pinned or not instance.is_plain or lower or new_settings else 1


def instance_to_dict(instance: Instance) -> dict[str, Any]:
    """Plain JSON values only. A number that is not a small integer is a string."""
    version = version_of(instance)
    data: dict[str, Any] = {"format": FORMAT, "version": version, "name": instance.name}
    if instance.description:
        data["description"] = instance.description
    if suggested := suggested_settings(instance):
        data["settings"] = suggested
    if instance.directed:
        data |= _present({"directed": True, "root": instance.root})
    data["vertices"] = [_vertex_to_dict(vertex) for vertex in instance.vertices]
    data["edges"] = [_edge_to_dict(edge) for edge in instance.edges]
    if instance.groups:
        data["groups"] = groups_to_list(instance)
    data["connectivity"] = connectivity_to_dict(instance)
    return data


def instance_to_json(instance: Instance) -> str:
    """The instance file, with one vertex, edge or requirement a line."""
    data = instance_to_dict(instance)
    if len(instance.edges) > _MOST_EDGES_LAID_OUT:
        return json.dumps(data, ensure_ascii=False, separators=(",", ":")) + "\n"
    return _layout(data, "") + "\n"


def settings_from_dict(data: object, *, of_a_rule: bool = False) -> Settings:
    """Only a run can be `of_a_rule`."""
    values = _object(data, "“settings”", _SETTINGS)
    choices = _list(values.pop("choices", []), "“choices”")
    settings = Settings(
        **values, choices=tuple(_choice(item, f"choice {i}") for i, item in enumerate(choices))
    )
    if settings.rule_name and not of_a_rule:
        raise InputError(
            f"The setting algorithm is {quoted(settings.algorithm)}, but a rule comes only from "
            f"--rule or from Python. Use one of: {', '.join(ALGORITHMS)}."
        )
    return settings


def settings_to_dict(settings: Settings) -> dict[str, Any]:
    """Every setting. α and β are null where they are the paper's; ε is left out unless set."""
    data = {name: getattr(settings, name) for name in _SETTINGS}
    data["alpha"] = None if settings.alpha is None else number_text(settings.alpha)
    if (epsilon := data.pop("epsilon")) is not None:
        data["epsilon"] = number_text(epsilon)
    data["choices"] = [
        _present({"iteration": choice.iteration, "fix": choice.fix, "drop": choice.drop})
        for choice in settings.choices
    ]
    return data


def suggested_settings(instance: Instance) -> dict[str, Any]:
    """The instance's settings that differ from the defaults."""
    defaults = settings_to_dict(Settings())
    chosen = settings_to_dict(instance.settings.without_rule())
    return {name: value for name, value in chosen.items() if value != defaults.get(name)}


def connectivity_from_dict(data: object) -> Connectivity:
    item = _object(data, "“connectivity”", ("k", "pairs", "table"))
    pairs, table = [], []
    for i, entry in enumerate(_list(item.get("pairs", []), "“pairs”")):
        pair = _object(entry, f"Pair {i}", ("u", "v", "r"), required=("u", "v", "r"))
        u, v = (_id(pair[end], f"The end {end} of pair {i}") for end in "uv")
        pairs.append(Pair(u, v, pair["r"]))
    for i, entry in enumerate(_list(item.get("table", []), "“table”")):
        row = _object(entry, f"Table entry {i}", ("set", "f"), required=("set", "f"))
        members = _list(row["set"], f"The set of table entry {i}")
        side = frozenset(_id(name, f"A member of table entry {i}") for name in members)
        table.append((side, row["f"]))
    return Connectivity(item.get("k", 0), tuple(pairs), tuple(table))


def connectivity_to_dict(instance: Instance) -> dict[str, Any]:
    connectivity = instance.connectivity
    data: dict[str, Any] = {"k": connectivity.k}
    if connectivity.pairs:
        data["pairs"] = [{"u": pair.u, "v": pair.v, "r": pair.r} for pair in connectivity.pairs]
    if connectivity.table:
        data["table"] = [
            {"set": sorted(side, key=instance.index.__getitem__), "f": value}
            for side, value in connectivity.table
        ]
    return data


def groups_from_list(data: object, *, with_edges: bool = True) -> tuple[Group, ...]:
    groups, needed = [], ("name", "edges") if with_edges else ("name",)
    for i, entry in enumerate(_list(data, "“groups”")):
        item = _object(entry, f"Group {i}", (*needed, "bound", "lower"), needed)
        name = _id(item["name"], f"The name of group {i}")
        edges = _list(item.get("edges", []), f"“edges” of group {quoted(name)}")
        groups.append(Group(name, tuple(edges), item.get("bound"), item.get("lower")))
    return tuple(groups)


def groups_to_list(instance: Instance) -> list[dict[str, Any]]:
    return [{"name": g.name, "edges": list(g.edges), **_limits(g)} for g in instance.groups]


def _limits(owner: Vertex | Group) -> dict[str, int | str]:
    limits = {"lower": owner.lower, "bound": owner.bound}
    return {name: _number(value) for name, value in limits.items() if value is not None}


def _check_format(data: Mapping[str, Any]) -> None:
    if data.get("format", FORMAT) != FORMAT:
        raise InputError(f"The format is {quoted(data['format'])}. An instance has “{FORMAT}”.")
    version = whole(data.get("version", VERSION), "The version")
    if version > VERSION:
        raise InputError(
            f"This instance file has version {quoted(version)}, from a newer wdviz; this one "
            f"reads up to version {VERSION}. Update wdviz to open it."
        )
    if version < 1:
        raise InputError(f"The version is {version}, which does not exist. Use 1.")


def _vertex(data: object, place: str) -> Vertex:
    item = _object(data, place.capitalize(), _VERTEX_KEYS, required=("id",))
    name = _id(item["id"], f"The id of {place}")
    x, y = (
        coordinate(item[axis], f"The {axis} of vertex {quoted(name)}") if axis in item else None
        for axis in "xy"
    )
    label = _text(item["label"], f"The label of {place}") if "label" in item else None
    return Vertex(name, item.get("bound"), x, y, label, item.get("lower"))


def _edge(data: object, place: str) -> Edge:
    item = _object(data, place.capitalize(), _EDGE_KEYS, ("u", "v"))
    if "use" in item and item["use"] not in USES:
        raise InputError(f"The use of {place} is {quoted(item['use'])}. Write always or never.")
    return Edge(
        _id(item["u"], f"The end u of {place}"),
        _id(item["v"], f"The end v of {place}"),
        exact(item["cost"], f"The cost of {place}") if "cost" in item else ONE,
        use=item.get("use"),
        **{
            name: non_negative(item[name], f"The {name} of {place}")
            for name in ("wu", "wv", "mu")
            if name in item
        },
    )


def _choice(data: object, place: str) -> Choice:
    item = _object(data, place.capitalize(), ("iteration", "fix", "drop"), required=("iteration",))
    return Choice(
        whole(item["iteration"], f"The iteration of {place}"),
        whole(item["fix"], f"The edge of {place}") if "fix" in item else None,
        _id(item["drop"], f"The vertex of {place}") if "drop" in item else None,
    )


def _object(
    data: object, place: str, allowed: Sequence[str], required: Sequence[str] = ()
) -> dict[str, Any]:
    if not isinstance(data, Mapping):
        raise InputError(
            f"{place} is {quoted(data)}. It must be an object with the keys {', '.join(allowed)}."
        )
    for key in data:
        if key not in allowed:
            from difflib import get_close_matches

            close = get_close_matches(str(key)[:40].strip().lower(), allowed, n=1)
            remedy = f"Did you mean “{close[0]}”?" if close else f"Use: {', '.join(allowed)}."
            raise InputError(f"{place} has the unknown key {quoted(key)}. {remedy}")
    for key in required:
        if data.get(key) is None:
            raise InputError(f"{place} has no “{key}”. Add it.")
    return _present(data)


def _present(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value is not None}


def _list(data: object, place: str) -> Sequence[Any]:
    if not isinstance(data, list | tuple):
        raise InputError(f"{place} is {quoted(data)}. It must be a list, in square brackets.")
    return data


def _text(data: object, place: str) -> str:
    if not isinstance(data, str):
        raise InputError(f"{place} is {quoted(data)}. It must be text, in double quotes.")
    return data


def _id(data: object, place: str) -> str:
    return str(data) if type(data) is int else _text(data, place)


def _number(value: Fraction) -> int | str:
    # Past 2^53 a browser would round the number.
    if value.denominator == 1 and abs(value.numerator) <= 2**53:
        return value.numerator
    return number_text(value)


def _vertex_to_dict(vertex: Vertex) -> dict[str, Any]:
    data = _present({"id": vertex.id, "label": vertex.label}) | _limits(vertex)
    if vertex.x is not None and vertex.y is not None:
        for axis, value in (("x", float(vertex.x)), ("y", float(vertex.y))):
            data[axis] = int(value) if value.is_integer() and abs(value) <= 2**53 else value
    return data


def _edge_to_dict(edge: Edge) -> dict[str, Any]:
    data: dict[str, Any] = {"u": edge.u, "v": edge.v, "cost": _number(edge.cost)}
    if edge.wu != 1 or edge.wv != 1:
        data.update(wu=_number(edge.wu), wv=_number(edge.wv))
    if edge.mu is not None:
        data["mu"] = _number(edge.mu)
    if edge.use:
        data["use"] = edge.use
    return data


_one_line = json.JSONEncoder(ensure_ascii=False).encode


def _layout(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + _one_line(item) for item in value) + f"\n{indent}]"
    if isinstance(value, dict) and any(isinstance(item, list) for item in value.values()):
        lines = (f"{inner}{_one_line(key)}: {_layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return _one_line(value)
