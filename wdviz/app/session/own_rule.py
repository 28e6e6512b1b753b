"""The rule that `wdviz app --rule` named. Nothing that a browser sends can name another."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from wdviz.model.errors import InputError
from wdviz.model.settings import PAPERS_ALGORITHM, Settings
from wdviz.rounding.rule_file import RuleFile

_offered: RuleFile | None = None


def offer(file: RuleFile | None) -> None:
    global _offered
    _offered = file


def offered() -> RuleFile | None:
    return _offered


def file_for(settings: Settings) -> RuleFile | None:
    return _offered if _offered and _offered.algorithm == settings.algorithm else None


def preferred(settings: Settings) -> Settings:
    """A graph opens on the rule where it would open on the paper's algorithm."""
    if _offered is None or settings.algorithm != PAPERS_ALGORITHM:
        return settings
    return replace(settings, algorithm=_offered.algorithm, choices=())


def rerun_on_save() -> None:
    """Call this before anything reads the file, so that no save goes unseen."""
    if _offered:
        _watch(_offered, _contents(_offered))


@st.fragment(run_every=0.5)
def _watch(file: RuleFile, seen: bytes | None) -> None:
    if _contents(file) != seen:
        st.rerun()


def _contents(file: RuleFile) -> bytes | None:
    try:
        return file.source()
    except InputError:  # an editor may take the file away for a moment
        return None
