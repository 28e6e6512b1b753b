"""`wdviz convert`: any readable graph as an instance file, GraphML or CSV."""

from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING

from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.formats import instance_to_csv, instance_to_graphml
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.model.limits import MAX_FILE_BYTES

if TYPE_CHECKING:
    from wdviz.cli.options import Commands

_WRITERS = {"json": instance_to_json, "graphml": instance_to_graphml, "csv": instance_to_csv}


def register(commands: Commands) -> None:
    parser = commands.add_parser("convert", help="print a graph as an instance file")
    parser.add_argument("--to", choices=list(_WRITERS), default="json", help="default: json")
    add_reading_options(parser)
    parser.set_defaults(handler=_convert)


def _convert(args: argparse.Namespace) -> int:
    text = _WRITERS[args.to](read_instance(args))
    data = text.encode("utf-8-sig" if args.to == "csv" else "utf-8")
    if len(data) > MAX_FILE_BYTES:
        print(
            f"  The output is over {MAX_FILE_BYTES >> 20} MB, too large for wdviz to read back. "
            "Keep the original.",
            file=sys.stderr,
        )
    sys.stdout.buffer.write(data)
    return 0
