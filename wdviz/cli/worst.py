"""`wdviz worst`: search for an instance on which a run comes out badly."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from wdviz.cli.command_line import command_line
from wdviz.cli.options import (
    Commands,
    Reporter,
    add_run_options,
    rule_file,
    run_settings,
    with_pins,
)
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.cli.writing import check_destination, write
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.model.numbers import whole
from wdviz.model.wording import in_full


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "worst",
        help="search for a small instance with a large cost or load ratio",
        description="It starts from FILE, which may also name a seeded instance, as in wheel:7:1.",
    )
    add = parser.add_argument
    told = "cost / first LP, or the worst load / bound (default: cost)"
    add("--ratio", choices=("cost", "load"), default="cost", help=told)
    add("--seed", metavar="S", default="1", help="default: 1")
    add("--steps", metavar="N", default="2000", help="runs in the climb (default: 2000)")
    add("-o", "--output", metavar="OUT", help="the instance file to write (default: print)")
    add_reading_options(parser)
    add_run_options(parser)
    parser.set_defaults(handler=_worst)


def _worst(args: argparse.Namespace) -> int:
    from wdviz.algorithms import run
    from wdviz.lab.worst import verdict, worst_case

    output = None if args.output in (None, "-") else Path(os.path.expanduser(args.output))
    if output:
        check_destination(output, filter(None, (args.file, args.vertices, args.requirements)))
    seed, steps = whole(args.seed, "--seed"), whole(args.steps, "--steps")
    start, progress = with_pins(args, read_instance(args)), Reporter()
    settings = run_settings(args, start)
    with file.loaded() if (file := rule_file(args)) else nullcontext() as rule:
        first = run(start, settings, progress, rule=rule)
        found = worst_case(first, args.ratio, seed, steps, progress, rule=rule)
    more = "--ratio", args.ratio, "--seed", str(seed), "--steps", str(steps)
    said = in_full(verdict(found, args.ratio))
    description = f"{said} Found by: {command_line('worst', args.file, vars(args), *more)}"
    data = instance_to_json(replace(found.instance, description=description)).encode("utf-8")
    print(said, file=sys.stderr)
    if output:
        write(output, data)
        print(f"Wrote {output}.", file=sys.stderr)
    else:
        sys.stdout.buffer.write(data)
    return 0
