"""The command line: one module a command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from wdviz import __version__
from wdviz.model.errors import InputError, WdvizError
from wdviz.model.numbers import allow_long_numbers

# Each command, with its module.
_COMMANDS = {
    "app": "app",
    "solve": "solve",
    "whatif": "what_if",
    "inspect": "inspect",
    "convert": "convert",
    "export": "export",
    "verify": "verify",
    "sweep": "sweep",
    "worst": "worst",
    "site": "site",
    "exercises": "exercises",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


class _OnlyCommand:
    """Takes the place of the list of commands, which is slow to set up."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self.may_ask_for_help = any(word.startswith(("-h", "--h")) for word in arguments)

    def add_parser(self, name: str, *, help: str, **options: Any) -> argparse.ArgumentParser:
        self.parser = _Parser(prog=f"wdviz {name}", add_help=self.may_ask_for_help, **options)
        return self.parser


def _parsed(arguments: Sequence[str]) -> argparse.Namespace:
    """Only the command that is asked for is loaded. Help and errors list them all."""
    if module := _COMMANDS.get(arguments[0]):
        import_module(f"{__name__}.{module}").register(only := _OnlyCommand(arguments))
        return only.parser.parse_args(arguments[1:])
    parser = _Parser(
        prog="wdviz", description="Step through iterative rounding. With no command: the app."
    )
    parser.add_argument("--version", action="version", version=f"wdviz {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in _COMMANDS.values():
        import_module(f"{__name__}.{module}").register(commands)
    return parser.parse_args(arguments)


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit 0 on success, 1 for infeasible, stuck or a failed check, and 2 for bad input."""
    allow_long_numbers()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        args = _parsed((sys.argv[1:] if arguments is None else arguments) or ["app"])
        status: int = args.handler(args)
        sys.stdout.flush()
    except WdvizError as error:
        print(f"wdviz: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has seen enough, as `head` does. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
