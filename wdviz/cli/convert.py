"""`wdviz convert`: any readable graph as an instance file."""

from __future__ import annotations

import argparse
import sys

from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.formats.instance_file import instance_to_json


def register(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    parser = subparsers.add_parser("convert", help="print a graph as an instance file")
    add_reading_options(parser)
    parser.set_defaults(handler=convert)


def convert(args: argparse.Namespace) -> int:
    sys.stdout.buffer.write(instance_to_json(read_instance(args)).encode("utf-8"))
    return 0
