"""`wdviz export`: write a run in the form that a file name's suffix names."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from wdviz.cli.options import (
    RUN_OPTIONS,
    Commands,
    Reporter,
    add_run_options,
    rare_collections,
    run_settings,
    solved,
    with_pins,
)
from wdviz.cli.reading import add_reading_options, as_directed, open_argument, read_instance
from wdviz.cli.writing import check_destination, write
from wdviz.formats import File, ReadError, read
from wdviz.formats.text.decoding import unpacked
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.limits import MAX_FILE_BYTES
from wdviz.model.trace import Trace
from wdviz.model.wording import clean, count
from wdviz.view.export.request import MEDIA_TYPES, PICTURES, TABLES, ExportRequest
from wdviz.view.palette import THEMES

if TYPE_CHECKING:
    from wdviz.view.export.files import Made
    from wdviz.view.frames.film import Film

_WITH_STEPS = ("html", "pdf", "svg", "png", "tex", "tikz", "lp", "csv")
_APPLIES_TO = {
    "step": _WITH_STEPS,
    "iteration": _WITH_STEPS,
    "theme": PICTURES,
    "bare": PICTURES,
    "costs": ("html", *PICTURES),
    "key-steps": ("html", "pdf", "gif"),
    "table": ("csv",),
    "instance": ("json", "graphml"),
}
# A directive, or a quantity or a formula outside a table, whose cells may hold any name.
_LESSON_SIGNS = re.compile(rb"^ *::+[a-z]|^(?!.*\|).*(?:\{\{|\$.*\$)", re.MULTILINE)
_SAVED_RUN = re.compile(rb'"format"\s*:\s*"wdviz-run"')


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write the run as a page, slides, a picture, an LP or a table",
        description="OUT's suffix names the form. The whole run: .html (the player, offline), "
        ".pdf, .gif, .json. One step: .svg, .png, .tex, .tikz, .pdf. One iteration: .lp, .csv. "
        "The instance: .graphml, .json. If FILE is a saved run, it is not solved again. "
        "If it is a lesson in Markdown, OUT is its .html page.",
    )
    add = parser.add_argument
    add("-o", "--output", metavar="OUT", required=True, help="the file to write")
    when = parser.add_mutually_exclusive_group().add_argument
    when("--step", metavar="N", help="as the player counts, or last (default: the first x*)")
    when("--iteration", metavar="N", help="the step that shows the x* of iteration N, or last")
    add("--theme", choices=list(THEMES), help="default: light")
    add("--bare", action="store_true", help="the graph alone, with no panel, legend or narration")
    add("--costs", action="store_true", help="write each edge's cost on it at every step")
    add("--key-steps", action="store_true", help="fold the steps that leave x* as it is")
    add("--table", choices=TABLES, help="what a .csv file lists (default: edges)")
    add("--instance", action="store_true", help="write the instance to .json, instead of the run")
    add_reading_options(parser)
    add_run_options(parser)
    parser.set_defaults(handler=_export)


@rare_collections()
def _export(args: argparse.Namespace) -> int:
    from wdviz.rounding.families import with_families
    from wdviz.view.export.files import Source, make, make_instance
    from wdviz.view.frames.builder import film_of
    from wdviz.view.frames.family import Families, is_small

    output = Path(os.path.expanduser(args.output))
    suffix = _checked_suffix(output, args)
    check_destination(output, filter(None, (args.file, args.vertices, args.requirements)))
    if args.file.lower().endswith((".md", ".markdown")) and _is_lesson(args.file):
        return _export_lesson(args, output)
    progress = Reporter()
    instance, saved = _read(args, progress)
    instance = with_pins(args, instance)
    settings = run_settings(args, instance)
    if args.instance or suffix == "graphml":
        _write(output, make_instance(replace(instance, settings=settings), suffix))
        return 0
    changes = args.k, args.bound, args.rule, args.force, args.forbid
    is_same = saved and (instance.problem, settings) == (saved.instance.problem, saved.settings)
    if is_same and saved and all(each is None for each in changes):
        trace = saved
    else:
        if saved:
            print("The options change the saved run, so it is solved again.", file=sys.stderr)
        trace = solved(args, instance, settings, progress)
    with _blamed_if_wrong(trace):
        film = film_of(trace, progress=progress)
    request = ExportRequest(
        suffix,
        _step(args, trace, film),
        args.theme or "light",
        args.bare,
        args.table or TABLES[0],
        args.costs,
        args.key_steps,
    )
    if is_small(instance) or suffix == "gif" or (suffix, request.step) == ("pdf", None):
        trace = with_families(trace, progress)
    _write(output, make(Source(trace, film, Families(trace, film.drawing)), request, progress))
    if trace.status != "solved":
        reason = f" {clean(trace.reason)}" if trace.reason else ""
        print(f"The file is written, but the run is {trace.status}.{reason}", file=sys.stderr)
    return 0 if trace.status == "solved" else 1


@contextmanager
def _blamed_if_wrong(trace: Trace) -> Iterator[None]:
    """A saved run is drawn unchecked, and one that was edited may not make sense."""
    try:
        yield
    except (LookupError, ValueError, TypeError, StopIteration, AssertionError):
        from wdviz.verify import verify

        if fault := verify(trace).fault:
            raise InputError(f"The run cannot be drawn, as it is not right. {fault}") from None
        raise


def _is_lesson(name: str) -> bool:
    """A Markdown file may also be a table of edges."""
    file = open_argument(name)
    if _LESSON_SIGNS.search(file.data.replace(b"\0", b"")):
        return True
    return not re.search(rb"^\s*\|", file.data, re.MULTILINE) and not _is_graph(file)


def _is_graph(file: File) -> bool:
    try:
        read(*file)
    except ReadError as error:
        return bool(error.choices)  # then it only needs an option
    return True


def _export_lesson(args: argparse.Namespace, output: Path) -> int:
    from wdviz.course.lesson import read_lesson
    from wdviz.course.site import lesson_page

    if output.suffix.lower() != ".html":
        raise InputError(f"{quoted(args.file, 200)} is a lesson, so OUT must end in .html.")
    unused = (*_APPLIES_TO, *RUN_OPTIONS, "rule", "k", "bound", "force", "forbid")
    for flag in unused:
        if getattr(args, flag.replace("-", "_")) not in (None, False):
            raise InputError(
                f"--{flag} does not apply to a lesson. Its directives say what to show."
            )
    write(output, lesson_page(read_lesson(Path(args.file).expanduser())).encode("utf-8"))
    return 0


def _checked_suffix(output: Path, args: argparse.Namespace) -> str:
    suffix = output.suffix.lower().removeprefix(".")
    if suffix not in MEDIA_TYPES:
        raise InputError(
            f"The suffix of {quoted(output.name, 200)} names no form that wdviz writes. "
            f"Use one of: .{', .'.join(MEDIA_TYPES)}."
        )
    for flag, suffixes in _APPLIES_TO.items():
        if getattr(args, flag.replace("-", "_")) not in (None, False) and suffix not in suffixes:
            raise InputError(
                f"--{flag} does not apply to .{suffix}, only to .{', .'.join(suffixes)}."
            )
    if args.key_steps and suffix == "pdf" and (args.step, args.iteration) != (None, None):
        raise InputError("--key-steps is for the whole run. Leave out --step and --iteration.")
    return suffix


def _read(args: argparse.Namespace, progress: Reporter) -> tuple[Instance, Trace | None]:
    """The instance, and the run if the file is a saved one. A run may be of any size."""
    from wdviz.formats.own.run_file import run_from_json

    file = open_argument(args.file)
    data = file.data if len(file.data) > MAX_FILE_BYTES else unpacked(file.data)
    # Without its zero bytes, the UTF-16 that PowerShell saves reads as ASCII.
    if not _SAVED_RUN.search(data.replace(b"\0", b"")):
        return read_instance(args, file), None
    if len(file.data) > MAX_FILE_BYTES:
        whole = Path(os.path.expanduser(args.file))
        data = data + sys.stdin.buffer.read() if args.file == "-" else whole.read_bytes()
    trace = run_from_json(data, progress)
    instance = replace(trace.instance, settings=trace.settings)
    if args.directed or args.root is not None:
        instance = as_directed(instance, args.root)
    if args.k is not None:
        instance = instance.with_k(args.k)
    return instance if args.bound is None else instance.with_bound(args.bound), trace


def _step(args: argparse.Namespace, trace: Trace, film: Film) -> int | None:
    from wdviz.lab.scope import has_lp

    if args.step is not None:
        return _position(args.step, "step", len(film.frames))
    if args.iteration is None:
        return None
    if has_lp(trace) and not trace.iterations and args.iteration in ("1", "last"):
        return film.opening
    index = _position(args.iteration, "iteration", len(trace.iterations))
    steps = [step for step, frame in enumerate(film.frames) if frame.iteration == index]
    return next((step for step in steps if film.frames[step].phase == "solve"), steps[0])


def _position(text: str, noun: str, amount: int) -> int:
    if text == "last":
        return amount - 1
    if not (re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= amount):
        remedy = f"Give a number from 1 to {amount}, or last." if amount else "Leave it out."
        raise InputError(
            f"--{noun} is {quoted(text)}, but the run has {count(amount, noun)}. {remedy}"
        )
    return int(text) - 1


def _write(output: Path, made: Made) -> None:
    write(output, made.data)
    for note in made.notes:
        print(note, file=sys.stderr)
