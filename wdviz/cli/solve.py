"""`wdviz solve`: print a run."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from wdviz.cli.options import Reporter, add_run_options, run_settings
from wdviz.cli.reading import add_reading_options, read_instance

if TYPE_CHECKING:
    from wdviz.cli.options import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("solve", help="print a readable account, or the run as JSON")
    add_reading_options(parser)
    add_run_options(parser)
    parser.add_argument("--json", action="store_true", help="print the whole run as JSON")
    parser.add_argument("--tidy", action="store_true", help="also improve the result locally")
    parser.add_argument("--optimum", action="store_true", help="also find the true optimum")
    parser.add_argument("--time-limit", metavar="S", help="seconds for --optimum (default: 60)")
    parser.set_defaults(handler=_solve)


def _solve(args: argparse.Namespace) -> int:
    from wdviz.algorithms import run, with_families
    from wdviz.explain.report import additions, seconds_for
    from wdviz.formats.own.run_file import run_to_json
    from wdviz.view.export.plain_text import account

    seconds = seconds_for(args.time_limit, optimum=args.optimum)
    instance, progress = read_instance(args), Reporter()
    trace = run(instance, run_settings(args, instance), progress)
    more = list(additions(trace, seconds, tidied=args.tidy, progress=progress))
    if args.json:
        print(run_to_json(with_families(trace, progress), {name: data for name, data, _ in more}))
    else:
        print(account(trace), *(text for _, _, text in more), sep="\n\n")
    return 0 if trace.status == "solved" else 1
