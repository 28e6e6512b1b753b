"""Files to a `Reading`."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

from wdviz.formats.mapping.build import Doubt, Reading, build
from wdviz.formats.mapping.raw import RawGraph, in_file, listed
from wdviz.formats.options import File, ReadError, ReadOptions, Rival
from wdviz.formats.own.instance_file import instance_from_dict
from wdviz.formats.own.recognise import as_it_stands, starts_as_instance_file
from wdviz.formats.text.decoding import decode
from wdviz.formats.text.json_text import parse_json
from wdviz.model.errors import InputError
from wdviz.model.instance import Instance
from wdviz.model.limits import MAX_FILE_BYTES

_AUTOMATIC = ReadOptions()
_SMALL = 1_000_000  # bytes


def load(path: str | Path, options: ReadOptions = _AUTOMATIC) -> Instance:
    """The graph in a file of any supported format. Each doubt about it is a warning."""
    file = open_file(path)
    reading = read(*file, options)
    for doubt in reading.doubts:
        changes = ", ".join(f"{name}={value!r}" for name, value in doubt.rival.changes.items())
        text = f"Check: {reading.doubted(doubt, file.name)} For that, use ReadOptions({changes})."
        warnings.warn(text, stacklevel=_outside())
    return reading.instance


def _outside() -> int:
    """The stack level of the first caller that is not wdviz."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("wdviz."):
        frame, level = frame.f_back, level + 1
    return level


def open_file(path: str | Path) -> File:
    try:
        with Path(path).expanduser().open("rb") as file:
            # `read` sets aside all the memory that it is asked for. A pipe has no size.
            size = min(os.fstat(file.fileno()).st_size or MAX_FILE_BYTES, MAX_FILE_BYTES)
            return File(file.read(size + 1), Path(path).name)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check the path.") from None


def read(data: bytes, name: str, options: ReadOptions = _AUTOMATIC) -> Reading:
    """Read a graph whose format is told from `data`. Every refusal is a `ReadError`."""
    reading, rivals = _read(data, name, options)
    doubts: list[Doubt] = []
    for rival in rivals:
        # Only reading it that way shows that its flags work, and what they give.
        with suppress(ReadError):
            other = _read(data, name, rival.applied(options))[0].instance
            if other not in (reading.instance, *(doubt.instance for doubt in doubts)):
                doubts.append(Doubt(rival, other))
    return replace(reading, doubts=tuple(doubts))


def _read(data: bytes, name: str, options: ReadOptions) -> tuple[Reading, list[Rival]]:
    with in_file(name):
        if instance := _instance_file(data, options):
            return as_it_stands(instance), []
        raw = _any_format(data, name, options)
        stem = PurePath(name.removesuffix(".gz")).stem
        return build(raw, stem.encode("utf-8", "replace").decode("utf-8"), options), raw.rivals


def _instance_file(data: bytes, options: ReadOptions) -> Instance | None:
    """The usual case, which needs neither the other readers nor a mapping."""
    if options != _AUTOMATIC or len(data) > _SMALL or not starts_as_instance_file(data):
        return None
    notes: list[str] = []
    text = decode(data, None, notes)
    if notes:
        return None
    instance = instance_from_dict(parse_json(text))
    return None if any(vertex.label == "" for vertex in instance.vertices) else instance


def _any_format(data: bytes, name: str, options: ReadOptions) -> RawGraph:
    from wdviz.formats.detect import parse
    from wdviz.formats.kinds import for_tables, side_table

    raw = parse(data, options, name)
    if options.vertex_table:
        layout = replace(for_tables(options), layout="vertices")
        raw.vertex_table = side_table(options.vertex_table, layout, raw)
    if options.requirement_table:
        raw.requirements = side_table(options.requirement_table, for_tables(options), raw)
    return raw


def read_files(files: Sequence[File], options: ReadOptions = _AUTOMATIC) -> Reading:
    """Read one graph from files in any order: tables are told apart by their headers."""
    from wdviz.formats.kinds import kind_of

    if len(files) == 1:
        return read(*files[0], options)
    kinds: dict[str, list[File]] = {"graph": [], "vertex table": [], "requirement table": []}
    for file in files:
        kinds[kind_of(file, options)].append(file)
    for kind, found in kinds.items():
        if len(found) > 1 or (kind == "graph" and not found):
            raise InputError(
                f"{listed(file.name for file in found or files)} hold "
                f"{'more than one' if found else 'no'} {kind}. Open one graph, with at most one "
                "vertex table (headed “id, bound”) and one requirement table (“u, v, r”)."
            )
    graph, vertices, requirements = (next(iter(found), None) for found in kinds.values())
    assert graph is not None
    return read(*graph, replace(options, vertex_table=vertices, requirement_table=requirements))
