"""The player's scripts and styles, joined without a build step."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path

from wdviz.view.player.payload import style_data, to_json

STATIC = Path(__file__).parents[1] / "static"

_IMPORT = re.compile(r'^import\b[^;]*"([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:class|function\*?|const) (\w+))", re.MULTILINE)


@cache
def script(*folders: Path) -> str:
    """vis-network, the player and any further modules. Their exports land in `globalThis.wdviz`.

    The modules are joined into one scope, so their top-level names must differ.
    """
    bundle = (files("pyvis") / "lib/vis-9.1.2/vis-network.min.js").read_text(encoding="utf-8")
    modules = _IMPORT.sub("", _joined(_after_their_imports(_files(folders, "*.js"), set())))
    exported = ", ".join(_EXPORT.findall(modules))
    # The bundle is given `exports` so that a notebook's module loader does not capture it.
    bundle = bundle.split("//# sourceMappingURL")[0]
    return (
        "(() => {\nconst vis = {};\n"
        f"(function (exports, module) {{\n{bundle}\n}})(vis, {{}});\n"
        f"const STYLE = {to_json(style_data())};\n"
        f"{_EXPORT.sub('', modules)}\n"
        f"globalThis.wdviz = {{ {exported} }};\n}})();\n"
    )


@cache
def label_script() -> str:
    """The modules that word and place the labels. They need no browser."""
    names = "dom.js", "room.js", "label_content.js", "label_layout.js"
    modules = "\n".join((STATIC / name).read_text(encoding="utf-8") for name in names)
    return f"const STYLE = {to_json(style_data())};\n{_EXPORT.sub('', _IMPORT.sub('', modules))}"


@cache
def stylesheet(*folders: Path) -> str:
    return _joined(_files(folders, "*.css"))


def _files(folders: tuple[Path, ...], pattern: str) -> list[Path]:
    return [path for folder in (STATIC, *folders) for path in sorted(folder.glob(pattern))]


def _after_their_imports(modules: Iterable[Path], seen: set[Path]) -> Iterator[Path]:
    for module in map(Path.resolve, modules):
        if module not in seen:
            seen.add(module)
            imported = _IMPORT.findall(module.read_text(encoding="utf-8"))
            yield from _after_their_imports((module.parent / name for name in imported), seen)
            yield module


def _joined(paths: Iterable[Path]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
