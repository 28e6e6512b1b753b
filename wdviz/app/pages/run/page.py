"""The Run view: the player, and the numbers behind it."""

from __future__ import annotations

import streamlit as st

from wdviz.algorithms import algorithm_of
from wdviz.app.pages.run.bookmark import keep_place
from wdviz.app.pages.run.player import show_player
from wdviz.app.pages.run.tables import are_tables_wanted, details_at, show_tables
from wdviz.app.pages.run.why_menu import why
from wdviz.app.panels.algorithm_choice import warn_if_unfit
from wdviz.app.panels.share import share_menu
from wdviz.app.session.runs import Run, is_quick, preview, run_for
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.layout import Slots
from wdviz.app.ui.markdown import plain
from wdviz.app.workers.background import forget_job, rerun_when_finished, session_job
from wdviz.app.workers.tasks import verified
from wdviz.lab.scope import has_lp
from wdviz.model.errors import WdvizError
from wdviz.model.wording import number, shown
from wdviz.view.frames.family import is_small


def run_page(work: Workspace, slots: Slots) -> None:
    run = None
    with slots.messages:
        try:
            run = None if warn_if_unfit(work) else run_for(work, work.settings)
        except WdvizError as error:
            st.error(plain(str(error)))
    keep_place(work, run)
    details = details_at(run, run.step(work.step), are_tables_wanted()) if run else None
    family = details.family if details else None
    with slots.body:
        show_player(work, run or preview(work), family)
        why(work, run)
    with slots.facts:
        if run is None or run.trace.iterations:
            _offer_batch_pace(work)
        if run:
            _first_value(run)
            _verification(run)
    with slots.actions:
        share_menu(work, run)
    if run and details:
        show_tables(run, details)


def _offer_batch_pace(work: Workspace) -> None:
    paced = "pace" in algorithm_of(work.settings).options
    if paced and work.settings.pace == "paper" and not is_small(work.instance):
        st.button(
            "Use batch pace",
            help="Fix and drop all that qualify at once: far fewer steps, the same guarantee.",
            on_click=lambda: work.configure(pace="batch"),
        )


def _first_value(run: Run) -> None:
    trace = run.trace
    name, value = ("First LP", trace.lp_value)
    if trace.uniform_bound is not None:
        name, value = "R =", trace.uniform_bound
    if value is not None:
        text = shown(number(value))
        with st.container(key="first-value", width="content"):
            st.badge(plain(f"{name} {text}"), help=plain(str(value)) if "≈" in text else None)
    if trace.status != "solved":
        st.badge(trace.status, color="orange")


def _verification(run: Run) -> None:
    hint = "Every step, checked again in rational arithmetic"
    hint += " and without an LP solver." if has_lp(run.trace) else "."
    if run.verdict is None:
        if not run.small and st.session_state.get("verifying") != run.token:
            st.button("Verify", help=hint, on_click=lambda: _ask_to_verify(run))
            return
        quick = is_quick(run.trace.instance)
        job = session_job("verify", run.token, verified, run, quick=quick)
        if not job.is_over:
            st.badge("checking…", color="gray", help=hint)
            rerun_when_finished(job)
            return
        run.verdict = job.result
        if run.verdict is None:
            st.badge("not checked", color="gray", help=plain(str(job.error)))
            return
    if run.verdict.ok:
        left_out = "".join(f"\n- {plain(line)}" for line in run.verdict.skipped)
        hint += f"\n\nNot checked:{left_out}" * bool(left_out)
        st.badge("verified", icon=":material/check:", color="green", help=hint)
    else:
        st.badge("check failed", color="red", help=plain(str(run.verdict.fault)))


def _ask_to_verify(run: Run) -> None:
    forget_job("verify")
    st.session_state.verifying = run.token
