"""The player's scripts and styles, joined without a build step."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files
from pathlib import Path

from wdviz.view.player.payload import style_data, to_json

STATIC = Path(__file__).parents[1] / "static"
_WHY_BAR = Path(__file__).parents[2] / "app" / "static" / "why_bar.js"  # every page has the menu

_IMPORT = re.compile(r"^import\b[^;]*;\n", re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:class|function\*?|const) (\w+))", re.MULTILINE)


@cache
def script(*folders: Path) -> str:
    """vis-network, the player and any further modules. Their exports land in `globalThis.wdviz`.

    The modules are joined into one scope, so their top-level names must differ. A folder's are
    joined by name, and a class must come after the one that it extends.
    """
    bundle = (files("pyvis") / "lib/vis-9.1.2/vis-network.min.js").read_text(encoding="utf-8")
    modules = _IMPORT.sub("", _joined([_WHY_BAR, *_files(folders, "*.js")]))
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


def _joined(paths: list[Path]) -> str:
    once = dict.fromkeys(path.resolve() for path in paths)
    return "\n".join(path.read_text(encoding="utf-8") for path in once)
