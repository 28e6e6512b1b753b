"""`wdviz solve`: print a run."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from wdviz.cli.options import (
    Commands,
    Reporter,
    add_run_options,
    rare_collections,
    run_settings,
    solved,
    with_pins,
)
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.model.errors import InputError
from wdviz.model.numbers import non_negative
from wdviz.model.progress import Progress
from wdviz.model.trace import Trace

if TYPE_CHECKING:
    from wdviz.explain.cards import Card


def register(commands: Commands) -> None:
    parser = commands.add_parser("solve", help="print a readable account, or the run as JSON")
    add_reading_options(parser)
    add_run_options(parser)
    add = parser.add_argument_group("what is printed").add_argument
    add("--json", action="store_true", help="print the whole run as JSON")
    add("--tidy", action="store_true", help="also improve the result locally")
    add("--optimum", action="store_true", help="also find the true optimum")
    add("--time-limit", metavar="S", help="seconds for --optimum (default: 60)")
    parser.set_defaults(handler=_solve)


@rare_collections()
def _solve(args: argparse.Namespace) -> int:
    seconds = seconds_for(args.time_limit, optimum=args.optimum)
    instance, progress = with_pins(args, read_instance(args)), Reporter()
    trace = solved(args, instance, run_settings(args, instance), progress)
    more = list(_additions(trace, seconds, tidied=args.tidy, progress=progress))
    if args.json:
        from wdviz.formats.own.run_file import run_to_json
        from wdviz.rounding.families import with_families

        extra = {name: data for name, data, _ in more}
        print(run_to_json(with_families(trace, progress), extra, progress))
        if trace.reason:
            print(trace.reason, file=sys.stderr)
    else:
        from wdviz.view.export.plain_text import account

        print(account(trace), *(text for _, _, text in more), sep="\n\n")
    return 0 if trace.status == "solved" else 1


def seconds_for(time_limit: str | None, *, optimum: bool) -> float | None:
    """How long to search for the optimum; None if it is not wanted."""
    if not optimum:
        if time_limit is None:
            return None
        raise InputError("--time-limit limits the search of --optimum. Give both or neither.")
    from wdviz.lab.optimum import DEFAULT_TIME_LIMIT

    if time_limit is None:
        return DEFAULT_TIME_LIMIT
    return float(non_negative(time_limit, "--time-limit"))


def _additions(
    trace: Trace, seconds: float | None, *, tidied: bool, progress: Progress
) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The optimum, if given time, and the tidied result: a run file's field, its value, a text."""
    if seconds is None and not tidied:
        return
    from wdviz.explain.optimum import find_optimum, optimum_card
    from wdviz.explain.tidy import tidy_card
    from wdviz.lab.tidy import tidy
    from wdviz.view.export.plain_text import card_text

    def text(card: Card, edges: tuple[int, ...]) -> str:
        listed = ", ".join(map(trace.instance.names.edge, edges))
        return card_text(card) + f"\n\n{trace.instance.names.noun.title()}s: {listed}" * bool(edges)

    if tidied and trace.status == "solved":
        better = tidy(trace, progress)
        data = {
            "cost": str(better.cost),
            "edges": list(better.edges),
            "loads": {v: str(load) for v, load in better.loads.items()},
            "allocation": {str(i): list(map(str, split)) for i, split in better.allocation.items()},
        }
        yield "tidy", data, text(tidy_card(trace, better), better.edges if better.steps else ())
    if seconds is not None:
        best = find_optimum(trace, seconds, progress)
        yield "optimum", best.summary(), text(optimum_card(trace, best), best.edges)
