"""Readers and writers, one module a format."""

from __future__ import annotations

from pathlib import Path

from wdviz.formats.instance_file import instance_from_dict, parse_json
from wdviz.formats.tsplib import read_tsplib
from wdviz.model.errors import InputError
from wdviz.model.instance import Instance


def load(path: str | Path) -> Instance:
    """Read the graph in a file."""
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    if text.lstrip().startswith("{"):
        return instance_from_dict(parse_json(text))
    return read_tsplib(text)
