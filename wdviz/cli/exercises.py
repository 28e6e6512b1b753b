"""`wdviz exercises`: sheets of exercises, and their key."""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path

from wdviz.cli.options import Commands, Reporter
from wdviz.cli.writing import check_destination, write
from wdviz.model.errors import InputError, quoted


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "exercises",
        help="write a sheet of exercises and its key",
        description="The key goes beside OUT, with -key in its name. A sheet has the same "
        "exercises as the one of its number in the app and on the site.",
    )
    add = parser.add_argument
    add("-o", "--output", metavar="OUT", default="exercises.pdf", help=".pdf (the default) or .tex")
    add("--seed", metavar="N", default="1", help="the sheet's number, or a range such as 1-30")
    parser.set_defaults(handler=_exercises)


def _exercises(args: argparse.Namespace) -> int:
    from wdviz.course.exercises import LAST_SHEET, MOST_SHEETS
    from wdviz.course.printing import printed

    output = Path(args.output).expanduser()
    if (suffix := output.suffix.lower()) not in (".pdf", ".tex"):
        raise InputError(f"{quoted(output.name, 200)} must end in .pdf or .tex.")
    found = re.fullmatch("([0-9]{1,9})(?:-([0-9]{1,9}))?", args.seed.strip())
    sheets = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not (0 < len(sheets) <= MOST_SHEETS and sheets[0] >= 1 and sheets[-1] <= LAST_SHEET):
        raise InputError(
            f"--seed is {quoted(args.seed)}. Give a number from 1 to {LAST_SHEET}, or a range of "
            f"up to {MOST_SHEETS} such as 1-30."
        )
    key = output.with_stem(f"{output.stem}-key")
    for path in (output, key):
        check_destination(path)
    for path, data in zip((output, key), printed(sheets, suffix, Reporter()), strict=True):
        write(path, data)
    print(f"Wrote {output} and {key}.", file=sys.stderr)
    return 0
