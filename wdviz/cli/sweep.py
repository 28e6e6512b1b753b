"""`wdviz sweep`: many runs, as a table and a plot."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wdviz.cli.command_line import command_line
from wdviz.cli.options import Commands, Reporter, add_run_options, with_pins
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.cli.solve import seconds_for
from wdviz.cli.writing import check_destination, write
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.numbers import whole
from wdviz.model.settings import OPTIONS
from wdviz.model.wording import count
from wdviz.rounding.rule_file import RuleFile

if TYPE_CHECKING:
    from wdviz.lab.rows import Row

_LISTS = (*OPTIONS, "alpha", "beta", "epsilon", "k", "bound")
_MOST_ERRORS_TOLD = 5


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "sweep",
        help="run many instances, and write one row a run",
        description="A FILE may also name seeded instances, as in random:8,12:1-50.",
        conflict_handler="resolve",
    )
    add_reading_options(parser)
    add = parser.add_argument
    add("more", nargs="*", metavar="FILE", help="more of them")
    add("-o", "--output", metavar="OUT", help="a .csv or .xlsx file (default: print CSV)")
    add("--plot", metavar="PICTURE", help="the ratios against the guarantees: .png, .svg or .pdf")
    add("--optimum", action="store_true", help="also find each true optimum")
    add("--time-limit", metavar="S", help="seconds for each --optimum (default: 60)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", metavar="N", help="how many processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add_run_options(parser)
    add = parser.add_argument_group("lists, as in A,B: every combination is run").add_argument
    for name in _LISTS:
        told = ", ".join(OPTIONS.get(name, ())) or "numbers"
        add(f"--{name}", metavar="A,B", action="extend", type=lambda s: s.split(","), help=told)
    add("--rule", metavar="FILE.py:NAME", action="append", help="one more algorithm; may repeat")
    parser.set_defaults(handler=_sweep)


def _sweep(args: argparse.Namespace) -> int:
    from wdviz.lab.executors import Processes, cluster
    from wdviz.lab.journal import Journal
    from wdviz.lab.portable_rule import from_file
    from wdviz.lab.seeded import members
    from wdviz.lab.sweep import Source, combinations, sweep

    names = [name for given in (args.file, *args.more) for name in members(given)]
    if "-" in names:
        raise InputError("A sweep cannot read standard input. Save the graph, and name its file.")
    inputs = [args.file, *args.more, *filter(None, (args.vertices, args.requirements))]
    output = _destination(args.output, (".csv", ".xlsx"), inputs)
    picture = _destination(args.plot, (".png", ".svg", ".pdf"), inputs)
    seconds = seconds_for(args.time_limit, optimum=args.optimum)
    if (jobs := args.jobs) is not None and not (jobs := whole(jobs, "--jobs")):
        raise InputError("--jobs is 0. Give 1 or more.")
    options = {name: [item.strip() for item in getattr(args, name) or ()] for name in _LISTS}
    rules = [from_file(RuleFile.parse(rule)) for rule in args.rule or ()]
    prune = [] if args.prune is None else [args.prune]
    runs = combinations({**options, "rule": rules, "prune": prune})
    sources = [Source(n, partial(_read, args, n), partial(_opener, args, n)) for n in names]
    journal = Journal(output.with_name(f"{output.name}.partial")) if output else None
    try:
        with Processes(jobs) if args.scheduler is None else cluster(args.scheduler) as executor:
            rows = sweep(sources, runs, executor, Reporter(), seconds=seconds, journal=journal)
    except BaseException:
        if journal and journal.path.exists():
            print(f"The same command goes on from {journal.path}.", file=sys.stderr)
        raise
    if all(row["status"] == "error" and row["open"] is None for row in rows):
        raise InputError(rows[0]["reason"])  # nothing could be read
    if journal and journal.used:
        print(f"{count(journal.used, 'run')} came from {journal.path}.", file=sys.stderr)
    _write(rows, output, picture)
    if journal:
        journal.path.unlink(missing_ok=True)
    print(*_summary(rows), sep="\n", file=sys.stderr)
    return int(any(row["status"] == "error" for row in rows))


def _destination(name: str | None, suffixes: Sequence[str], inputs: list[str]) -> Path | None:
    if name is None or (name == "-" and ".csv" in suffixes):
        return None
    check_destination(path := Path(os.path.expanduser(name)), inputs)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{quoted(path.name, 200)} must end in one of: {', '.join(suffixes)}.")
    return path


def _read(args: argparse.Namespace, name: str) -> Instance:
    one = argparse.Namespace(**vars(args) | {"file": name, "k": None, "bound": None})
    return with_pins(args, read_instance(one))


def _opener(args: argparse.Namespace, name: str, wishes: Mapping[str, Any]) -> str:
    values = {**vars(args), **dict.fromkeys((*_LISTS, "rule", "prune")), **wishes}
    if rule := wishes.get("rule"):
        values["rule"] = f"{rule.file.path}:{rule.name}"
    return command_line("app", name, values)


def _write(rows: list[Row], output: Path | None, picture: Path | None) -> None:
    from wdviz.view.export.sweep_table import to_csv, to_workbook

    if output:
        write(output, (to_csv if output.suffix.lower() == ".csv" else to_workbook)(rows))
        print(f"Wrote {output}.", file=sys.stderr)
    else:
        sys.stdout.buffer.write(to_csv(rows))
    if picture:
        from wdviz.view.export.sweep_plot import figure_of

        figure_of(rows).savefig(data := io.BytesIO(), format=picture.suffix[1:].lower(), dpi=150)
        write(picture, data.getvalue())
        print(f"Wrote {picture}.", file=sys.stderr)


def _summary(rows: list[Row]) -> list[str]:
    from wdviz.lab.worst import GOALS

    ends = Counter(row["status"] for row in rows).most_common()
    lines = [f"{count(len(rows), 'run')}: {', '.join(f'{n:,} {end}' for end, n in ends)}."]
    for goal, words in GOALS.items():
        if have := [row for row in rows if row[f"{goal}_ratio"] is not None]:
            top = max(have, key=lambda row: row[f"{goal}_ratio"])
            lines.append(f"The largest {words} is {top[f'{goal}_ratio']}: {top['open']}")
    errors = {row["instance"]: row["reason"] for row in rows if row["status"] == "error"}
    told = [why if name in why else f"{name}: {why}" for name, why in errors.items()]
    return lines + told[:_MOST_ERRORS_TOLD]
