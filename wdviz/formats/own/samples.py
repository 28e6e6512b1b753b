"""The sample graphs that come with wdviz."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from wdviz.formats import load
from wdviz.model.instance import Instance


def bundled(name: str) -> Path:
    """A top-level file or folder of the project. A wheel keeps these inside the package."""
    package = Path(__file__).parents[2]
    packed = package / "bundled" / name
    return packed if packed.exists() else package.parent / name


@cache
def samples() -> dict[str, Instance]:
    """The samples by file name without its suffix, in the order of a lesson."""
    return {path.stem: load(path) for path in sorted(bundled("sample_graphs").glob("*.json"))}
