"""The Primer view: the method on one page, and a glossary."""

from __future__ import annotations

from wdviz.app.frame import Slots
from wdviz.app.stage import STATIC
from wdviz.app.workspace import Workspace

PAGES = {"The method": "primer.md", "Glossary": "glossary.md"}


def primer_page(work: Workspace, slots: Slots) -> None:
    tabs = slots.stage.container(key="primer").tabs(list(PAGES))
    for tab, name in zip(tabs, PAGES.values(), strict=True):
        tab.markdown((STATIC / name).read_text(encoding="utf-8"), anchors=False)
