"""`wdviz verify`: check a saved run without a solver."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from wdviz.cli.options import Commands, Reporter, rare_collections
from wdviz.formats.own.run_file import run_from_json
from wdviz.formats.own.samples import sample_key
from wdviz.formats.text.decoding import is_packed, unpacked
from wdviz.model.errors import InputError, quoted
from wdviz.verify import verify


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "verify",
        help="check a saved run without a solver",
        description="Check every step of a saved run in rational arithmetic.",
    )
    parser.add_argument("run", metavar="RUN.json", help="from solve --json; - for standard input")
    parser.set_defaults(handler=handle)


@rare_collections()
def handle(args: argparse.Namespace) -> int:
    progress = Reporter()
    trace = run_from_json(_read(args.run), progress)
    verdict = verify(trace, progress)
    print(f"Verified: the run is {trace.status}." if verdict.ok else f"Rejected. {verdict.fault}")
    for heading, lines in (("Checked", verdict.checked), ("Not checked", verdict.skipped)):
        if lines and verdict.ok:
            print(f"{heading}:", *lines, sep="\n  ")
    return 0 if verdict.ok else 1


def _read(name: str) -> bytes:
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        if key := sample_key(name):
            raise InputError(
                f"{quoted(name, 200)} is a sample, not a run. "
                f"Check its run with `wdviz solve {key} --json | wdviz verify -`."
            ) from None
        raise InputError(f"Cannot read {quoted(name, 200)}: {error.strerror}.") from None
    return unpacked(data) if is_packed(data) else data
