"""`wdviz convert`: any readable graph as an instance file, GraphML or CSV."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.cli.writing import check_destination, write
from wdviz.formats import instance_to_csv, instance_to_graphml
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_FILE_BYTES

if TYPE_CHECKING:
    from wdviz.cli.options import Commands

_WRITERS = {"json": instance_to_json, "graphml": instance_to_graphml, "csv": instance_to_csv}


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "convert", help="write a graph as an instance file, GraphML or CSV"
    )
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="the file to write, in UTF-8 (default: print)"
    )
    parser.add_argument("--to", choices=list(_WRITERS), help="default: OUT's suffix, or json")
    add_reading_options(parser)
    parser.set_defaults(handler=_convert)


def _convert(args: argparse.Namespace) -> int:
    output = None if args.output in (None, "-") else Path(os.path.expanduser(args.output))
    if output:
        check_destination(output, filter(None, (args.file, args.vertices, args.requirements)))
    form = args.to or (_form_of(output) if output else "json")
    text = _WRITERS[form](read_instance(args))
    data = text.encode("utf-8-sig" if form == "csv" else "utf-8")
    if len(data) > MAX_FILE_BYTES:
        print(
            f"  The output is over {MAX_FILE_BYTES >> 20} MB, too large for wdviz to read back. "
            "Keep the original.",
            file=sys.stderr,
        )
    if output:
        write(output, data)
        print(f"Wrote {output}.", file=sys.stderr)
    else:
        sys.stdout.buffer.write(data)
    return 0


def _form_of(output: Path) -> str:
    if (form := output.suffix.lower().removeprefix(".")) not in _WRITERS:
        raise InputError(
            f"{quoted(output.name, 200)} does not end in .json, .graphml or .csv. "
            "Use one of these, or name the form with --to."
        )
    return form
