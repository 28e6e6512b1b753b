"""The sidebar: which graph, which problem, which rules."""

from __future__ import annotations

import streamlit as st

from wdviz.algorithms import algorithm_of, as_run
from wdviz.app.panels.algorithm_choice import adopt, algorithm_choice
from wdviz.app.panels.setting_fields import number_fields, setting_choice
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount
from wdviz.app.ui.widgets import select, switch, typed
from wdviz.app.upload.panel import upload_panel
from wdviz.formats.own.samples import samples
from wdviz.model.polytope import Polytope


def sidebar(work: Workspace) -> None:
    with st.sidebar:
        with st.container(key="graphs", gap=None):
            _samples(work)
            mount("mountRecent", "recent", {})
        with st.container():  # keeps the fields below in their places
            upload_panel(work)
        algorithm_choice(work)
        options = algorithm_of(work.settings).options
        with st.container():
            _choices(work, "problem", "objective")
        _demands(work)
        if "prune" in options:
            _rounding_rules(work)
        else:
            _numbers(work)


def _rounding_rules(work: Workspace) -> None:
    """Only while it is open, or its fields would be a fifth of what each rerun draws."""
    rules = st.expander("Rounding rules", key="rounding-rules", on_change="rerun")
    if rules.open:
        with rules:
            _choices(work, "pace", "drop")
            _numbers(work)
            _step_1(work)


def _samples(work: Workspace) -> None:
    known = samples()

    def open_sample(key: str | None) -> None:
        if key is not None:
            work.open(known[key])

    current = next((key for key, sample in known.items() if sample == work.instance), None)
    names = {key: sample.name for key, sample in known.items()}
    select("Sample", names, current, open_sample, placeholder="Choose a sample")


def _choices(work: Workspace, *names: str) -> None:
    for name in names:
        setting_choice(name, lambda: work.settings, lambda settings: adopt(work, settings))


def _numbers(work: Workspace) -> None:
    number_fields(work.instance, lambda: work.settings, lambda settings: adopt(work, settings))


def _hints(polytope: Polytope) -> tuple[str, str]:
    """What k means, and what a bound limits."""
    if not polytope.directed:
        return "Edge-disjoint paths between every two vertices. Pair requirements stay.", ""
    if polytope.covering:
        return "Arc-disjoint paths from the root to every vertex.", "the weight of its arcs out"
    return "Arc-disjoint paths from every vertex to every other.", "its reversed arcs"


def _demands(work: Workspace) -> None:
    instance, settings = work.instance, as_run(work.settings)
    bounds = {vertex.bound for vertex in instance.vertices}
    fields, refusals = st.container(horizontal=True, wrap=False), []
    # By these keys autosave.js keeps what is typed until the server has it.
    for_k = fields.container(width=56, key="edit-k")
    for_bound = fields.container(width=120, key="edit-allBounds")
    hint, limited = _hints(settings.polytope)
    notes = f"It limits {limited}. " * bool(limited) + "Empty means none."
    if settings.polytope.reads_requirements:
        with for_k:
            refusals.append(typed("k", str(instance.connectivity.k), work.set_k, help=hint))
    if settings.objective == "cost":
        with for_bound:
            refusals.append(
                typed(
                    "Every bound",
                    str(*bounds) if len(bounds) == 1 and None not in bounds else "",
                    lambda text: work.edit(work.instance.with_bound(text or None)),
                    placeholder="mixed" if len(bounds) > 1 else "none",
                    help=f"One bound, such as 2 or 7/2, for every vertex. {notes}",
                )
            )
    _show(refusals)


def _step_1(work: Workspace) -> None:
    switch(
        "Step 1",
        work.settings.prune,
        lambda prune: work.configure(prune=prune),
        help="Delete the edges that are too heavy for their ends. The load guarantee needs it.",
    )


def _show(refusals: list[str | None]) -> None:
    for refusal in filter(None, refusals):
        st.error(refusal)
