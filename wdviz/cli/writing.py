"""Writing the files that a command was asked for."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from wdviz.model.errors import InputError, quoted


def check_destination(output: Path, sources: Iterable[str] = ()) -> None:
    """Before the work, which may be long."""
    for source in map(os.path.expanduser, sources):
        if os.path.exists(output) and os.path.exists(source) and output.samefile(source):
            raise unwritable(output, "it is the file being read")
    if os.path.isdir(output):
        raise unwritable(output, "it is a folder")
    if not os.path.isdir(output.parent):
        raise unwritable(output, "its folder does not exist")
    if not os.access(output if os.path.exists(output) else output.parent, os.W_OK):
        raise unwritable(output, "permission denied")


def write(output: Path, data: bytes) -> None:
    try:
        output.write_bytes(data)
    except OSError as error:
        raise unwritable(output, str(error.strerror).lower()) from None


def unwritable(output: Path, why: str) -> InputError:
    return InputError(f"Cannot write {quoted(output, 200)}: {why}. Choose another OUT.")
