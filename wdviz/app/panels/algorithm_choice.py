"""Choosing among the algorithms that fit the instance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from wdviz.algorithms.classics import CATALOGUE, as_run, misfits
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.markdown import plain
from wdviz.app.ui.widgets import select
from wdviz.model.settings import Algorithm, Settings
from wdviz.model.wording import listing


def unfit(work: Workspace) -> dict[Algorithm, str]:
    """Why each algorithm that does not fit the workspace's instance does not."""
    if st.session_state.get("unfit", (None,))[0] is not work.instance:
        st.session_state.unfit = work.instance, misfits(work.instance)
    reasons: dict[Algorithm, str] = st.session_state.unfit[1]
    return reasons


def switched(settings: Settings, algorithm: Algorithm) -> Settings:
    """The paper's rounding rules stay as they are, ready for the way back."""
    if settings.algorithm != "weighted" and settings == as_run(settings):
        settings = Settings(problem=settings.problem)  # a saved run's rules were nobody's choice
    own = CATALOGUE[algorithm].problem
    if own and own != settings.problem:
        settings = replace(settings, problem=own, alpha=None, beta=None)
    objective = "cost" if own else settings.objective
    return replace(settings, algorithm=algorithm, objective=objective, choices=())


def adopt(work: Workspace, settings: Settings) -> None:
    work.settings = settings
    work.configure()


def algorithm_box(
    label: str, work: Workspace, settings: Settings, apply: Callable[[Settings], None], **look: Any
) -> None:
    reasons = unfit(work)
    offered = [name for name in CATALOGUE if name not in reasons or name == settings.algorithm]
    titles = {name: CATALOGUE[name].title for name in offered}
    select(label, titles, settings.algorithm, lambda name: apply(switched(settings, name)), **look)


def algorithm_choice(work: Workspace) -> None:
    """The sidebar's choice, with the reasons for those that it does not offer."""
    with st.container(key="algorithm"):
        algorithm_box("Algorithm", work, work.settings, lambda settings: adopt(work, settings))
        if not (reasons := unfit(work)):
            return
        titles: dict[str, list[str]] = defaultdict(list)
        for name, reason in reasons.items():
            titles[reason].append(CATALOGUE[name].title)
        label = f"{len(reasons)} {'does' if len(reasons) == 1 else 'do'} not fit"
        with st.popover(label, type="tertiary", key="unfit-reasons"):
            for reason, group in titles.items():
                verb = ": each " if len(group) > 1 else " "
                st.markdown(f"**{plain(listing(group, 6))}**{verb}{plain(reason)}.")


def warn_if_unfit(work: Workspace) -> bool:
    """Say so, with a way back, if an edit has left the chosen algorithm behind."""
    reason = unfit(work).get(work.settings.algorithm)
    if reason is None:
        return False
    title = CATALOGUE[work.settings.algorithm].title
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(plain(f"{title} does not fit this instance: it {reason}."))
        st.button(
            f"Use {CATALOGUE['weighted'].title}",
            type="primary",
            help="The paper's own algorithm fits every instance. The graph stays as it is.",
            on_click=lambda: adopt(work, switched(work.settings, "weighted")),
        )
    return True
