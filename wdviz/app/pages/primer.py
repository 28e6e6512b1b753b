"""The Primer view: the method on one page, and a glossary."""

from __future__ import annotations

from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import STATIC
from wdviz.app.ui.layout import Slots

PAGES = {"The method": "primer.md", "Glossary": "glossary.md"}


def primer_page(work: Workspace, slots: Slots) -> None:
    tabs = slots.body.container(key="primer").tabs(list(PAGES))
    for tab, name in zip(tabs, PAGES.values(), strict=True):
        tab.markdown((STATIC / name).read_text(encoding="utf-8"), anchors=False)
