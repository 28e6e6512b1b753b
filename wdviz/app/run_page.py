"""The Run view: the player, and the numbers behind it."""

from __future__ import annotations

import streamlit as st

from wdviz.algorithms import with_families
from wdviz.analysis.verify import verify
from wdviz.app.details import details
from wdviz.app.frame import Slots
from wdviz.app.runs import Run, current_run
from wdviz.app.stage import stage
from wdviz.app.text import plain
from wdviz.app.workspace import Workspace
from wdviz.view.text import number, shown


def run_page(work: Workspace, slots: Slots) -> None:
    with slots.messages:
        run = current_run(work)
    with slots.stage:
        stage(work, run)
    with slots.facts:
        _facts(run)
    details(run, run.step(work.step))


def _facts(run: Run) -> None:
    trace = run.trace
    if trace.uniform_bound is not None:
        st.badge(plain(f"R = {shown(number(trace.uniform_bound))}"), help=str(trace.uniform_bound))
    elif trace.lp_value is not None:
        st.badge(plain(f"First LP {shown(number(trace.lp_value))}"), help=str(trace.lp_value))
    if trace.status != "solved":
        st.badge(trace.status, color="orange")
    asked = run.small or (run.verdict is None and st.button("Verify", type="tertiary"))
    if run.verdict is None and asked:
        run.verdict = verify(with_families(trace))
    if run.verdict and run.verdict.ok:
        hint = "Every step was checked again in rational arithmetic, without an LP solver."
        st.badge("verified", icon=":material/check:", color="green", help=hint)
    elif run.verdict:
        st.badge("check failed", color="red", help=plain(str(run.verdict.fault)))
