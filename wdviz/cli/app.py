"""`wdviz app`: start the app."""

from __future__ import annotations

import argparse
import os
import socket
import sys

from wdviz.cli.options import (
    RUN_OPTIONS,
    Commands,
    add_run_options,
    rule_file,
    run_settings,
    with_pins,
)
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.model.errors import InputError


def register(commands: Commands) -> None:
    parser = commands.add_parser("app", help="open the app in a browser")
    add_reading_options(parser, optional=True)
    add_run_options(parser)
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1, this machine only")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(handler=_start)


def _start(args: argparse.Namespace) -> int:
    from dataclasses import replace

    from wdviz.app.launch import launch

    opening = None
    if args.file is None and any(
        getattr(args, name) is not None for name in (*RUN_OPTIONS, "k", "bound", "force", "forbid")
    ):
        raise InputError(
            "Options for the run need a FILE to apply to. Name one, or leave them out."
        )
    if args.file is not None:
        opening = with_pins(args, read_instance(args))
        opening = replace(opening, settings=run_settings(args, opening))
    if file := rule_file(args):
        with file.loaded():
            pass  # a mistyped name is refused here, and not in the browser
    _check_address(args.host, args.port or 0)
    headless = args.no_browser or (
        sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    )
    launch(opening, file, host=args.host, port=args.port, headless=headless)
    return 0


def _check_address(host: str, port: int) -> None:
    if not 0 <= port <= 65535:
        raise InputError(f"Cannot listen on port {port}. Choose a --port from 1 to 65535.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        # Not os.strerror, which knows neither Windows' socket errors nor those of a name.
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host."
        ) from None
