"""`wdviz site`: the course, the gallery and exercises as static pages."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from wdviz.cli.options import Commands, Reporter
from wdviz.cli.writing import unwritable, write
from wdviz.model.errors import InputError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "site",
        help="write the course, the gallery and exercises as static pages",
        description="The pages work from a folder and from any web host. Open index.html.",
    )
    add = parser.add_argument
    add("-o", "--output", metavar="FOLDER", required=True, help="a new folder, or an earlier site")
    add("--sheets", metavar="N", type=int, default=30, help="sheets of exercises (default: 30)")
    parser.set_defaults(handler=_site)


def _site(args: argparse.Namespace) -> int:
    from wdviz.course.exercises import MOST_SHEETS
    from wdviz.course.site import SHARED, site_files

    if not 1 <= args.sheets <= MOST_SHEETS:
        raise InputError(f"--sheets is {args.sheets}. Give a number from 1 to {MOST_SHEETS:,}.")
    folder = Path(args.output).expanduser()
    if (folder / "index.html").exists() and not (folder / SHARED.script).exists():
        raise unwritable(folder, "it has an index.html that is not from wdviz")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        why = "it is a file" if folder.is_file() else str(error.strerror).lower()
        raise unwritable(folder, why) from None
    for name, text in site_files(args.sheets, Reporter()):
        write(folder / name, text.encode("utf-8"))
    print(f"Open {folder / 'index.html'}, or copy the folder to a web host.", file=sys.stderr)
    return 0
