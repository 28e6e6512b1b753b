"""`wdviz inspect`: is a point feasible, and is it extreme?"""

from __future__ import annotations

import argparse
import json
import sys

from wdviz.cli.options import Commands, Reporter, add_run_options, run_settings, with_pins
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.formats.reading import open_file
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_FILE_BYTES


def register(commands: Commands) -> None:
    parser = commands.add_parser("inspect", help="check whether a point is feasible and extreme")
    add_reading_options(parser)
    add_run_options(parser)
    parser.add_argument(
        "--point",
        required=True,
        metavar="P.json",
        help="x and maybe y as in an iteration, or lines like a-b 1/2; - for standard input",
    )
    parser.add_argument("--json", action="store_true", help="print the verdicts as JSON")
    parser.set_defaults(handler=_inspect)


def _inspect(args: argparse.Namespace) -> int:
    from wdviz.explain.cards import Card, Paragraph
    from wdviz.explain.point import Telling
    from wdviz.formats.own.point_file import read_point
    from wdviz.lab.point import first_lp, inspect_point
    from wdviz.view.export.plain_text import card_text

    if args.point == args.file == "-":
        raise InputError("The graph and the point cannot both come from standard input.")
    instance = with_pins(args, read_instance(args))
    settings = run_settings(args, instance)
    data = (
        sys.stdin.buffer.read(MAX_FILE_BYTES) if args.point == "-" else open_file(args.point).data
    )
    try:
        point = read_point(instance, data.decode(json.detect_encoding(data)))
    except UnicodeDecodeError:
        raise InputError(f"{quoted(args.point, 200)} is not text. Save it as UTF-8.") from None
    except InputError as error:
        raise InputError(f"{quoted(args.point, 200)}: {error}") from None
    found = inspect_point(first_lp(instance, settings), point, Reporter())
    if args.json:
        fields = (f" {json.dumps(name)}: {json.dumps(x)}" for name, x in found.summary().items())
        print("{", ",\n".join(fields), "}", sep="\n")
    else:
        told = Telling(found)
        print(card_text(Card(told.title, (Paragraph(told.verdict()), *told.proof()))))
        if found.extreme:
            print(card_text(Card("", (*told.offer(settings)[0], *told.cost_table()))))
    return 0 if found.feasible else 1
