"""The arguments that say which graph to read, and how."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from wdviz.formats import File, ReadError, Reading, ReadOptions, read
from wdviz.formats.mapping.columns import key
from wdviz.formats.mapping.directions import root_named, with_directions
from wdviz.formats.options import LAYOUTS, ROLES, SEPARATORS, flag
from wdviz.formats.own.recognise import INSTANCE_FILE
from wdviz.formats.own.samples import located
from wdviz.formats.reading import open_file
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.limits import MAX_FILE_BYTES


def add_reading_options(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    add = parser.add_argument_group("the graph").add_argument
    add(
        "file",
        nargs="?" if optional else None,
        metavar="FILE",
        help="a graph in any format, or a sample such as first-look; - for standard input",
    )
    add("--k", help="K disjoint paths between all pairs, or from the root, and nothing else")
    add("--bound", metavar="B", help="the bound B on every vertex")
    add = parser.add_argument_group(
        "reading the file (worked out from it unless given)"
    ).add_argument
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help=f"as in cost=km, or cost= for none; ROLE is one of {', '.join(ROLES)}",
    )
    add("--distances", action="store_true", help="costs are the distances between the ends")
    add("--vertices", metavar="TABLE", help="a table of vertices: id, and bound, x, y or label")
    add("--requirements", metavar="TABLE", help="a table of requirements: u, v, r")
    add(
        "--directed",
        action="store_true",
        help="keep directions; an edge without one gives two arcs",
    )
    add("--root", metavar="V", help="the root of a directed graph; implies --directed")
    add("--keep-both-directions", action="store_true", help="a-b and b-a are always two edges")
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--separator", choices=list(SEPARATORS), help="what stands between cells")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row is a header")
    add("--layout", choices=list(LAYOUTS), help="what a table or bare numbers hold")
    add("--no-edge", metavar="ENTRY", help="what means no edge in a matrix, in place of 0")
    add("--numeric-names", action=argparse.BooleanOptionalAction, help="2 and 2.0 are one vertex")
    add("--sheet", metavar="NAME", help="the sheet of a workbook that holds the edges")


def read_instance(args: argparse.Namespace, file: File | None = None) -> Instance:
    """The graph that the arguments name. How it was understood goes to standard error."""
    file = file or open_argument(args.file)
    try:
        reading = read(*file, _options(args))
    except ReadError as error:
        flags = [_flag(error.option, value, caption) for caption, value in error.choices.items()]
        raise InputError(f"{error} Add {' or '.join(flags)}." if flags else str(error)) from None
    instance = reading.instance
    if args.k is not None:
        instance = instance.with_k(args.k)
    if args.bound is not None:
        instance = instance.with_bound(args.bound)
    for line in _account(reading, file.name):
        print(line, file=sys.stderr)
    return instance


def as_directed(instance: Instance, root: str | None) -> Instance:
    """--directed and --root, for a graph that has been read without them."""
    notes: list[str] = []
    two_way = range(0 if instance.directed else len(instance.edges))
    root = root_named(root, {vertex.id: vertex for vertex in instance.vertices})
    instance = with_directions(instance, two_way, root, notes)
    for note in notes:
        print(f"  {note}", file=sys.stderr)
    return instance


def open_argument(name: str) -> File:
    """A graph's file, or the sample or seeded instance of that name."""
    if ":" in name:
        from wdviz.formats.own.instance_file import instance_to_json
        from wdviz.lab.seeded import seeded

        if generated := seeded(name):
            return File(instance_to_json(generated).encode("utf-8"), name)
    return _open(name if name == "-" else located(name))


def _open(path: str | Path) -> File:
    if path == "-":
        return File(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "standard input")
    return open_file(path)


def _options(args: argparse.Namespace) -> ReadOptions:
    columns = {}
    for item in args.column:
        role, equals, name = item.partition("=")
        if not equals:
            raise InputError(f"--column is {quoted(item)}. Write it like cost=km.")
        columns[role] = name or None
    names = ("distances", "keep_both_directions", "encoding", "decimal", "separator", "header")
    return ReadOptions(
        columns=columns,
        vertex_table=_open(args.vertices) if args.vertices else None,
        requirement_table=_open(args.requirements) if args.requirements else None,
        **{
            name: getattr(args, name)
            for name in (*names, "layout", "no_edge", "numeric_names", "sheet", "directed", "root")
        },
    )


def _flag(option: str, value: str | bool, caption: str) -> str:
    if option in ("encoding", "decimal"):
        return f"--{option} {value} for {caption.removeprefix('It means ')}"
    return flag(option, value)


def _account(reading: Reading, name: str) -> list[str]:
    lines = [f"  {note}" for note in reading.notes]
    if reading.could_use_distances:
        what = "the costs come from" if reading.instance.edges else "the complete graph comes from"
        lines.append(f"  With --distances {what} the positions.")
    if reading.has_directions and not reading.instance.directed:
        lines.append("  With --directed the directions are kept.")
    # These change the problem, so they are never read unasked.
    offered, mapping = reading.columns, reading.columns.mapping
    taken = set(mapping.values())
    for role, columns, names, what in (
        ("groups", offered.edge, ("groups", "group"), "the edges' groups"),
        ("lower", offered.vertex, ("lower", "lowerbound"), "the lower bounds"),
    ):
        column = next((c for c in columns if c not in taken and key(c) in names), None)
        if column and not mapping.get(role):
            lines.append(f"  With {flag('columns', {role: column})} that column gives {what}.")
    for doubt in reading.doubts:
        lines.append(f"Check: {reading.doubted(doubt, name)} For that, add {doubt.rival.flags}")
    if reading.format == INSTANCE_FILE and not lines:
        return []
    sources = f"; {reading.sources}" if reading.sources else ""
    if (root := reading.instance.root) is not None:
        sources = f", root {quoted(root)}{sources}"
    return [f"{name}: {reading.format}, {reading.counts}{sources}.", *lines]
