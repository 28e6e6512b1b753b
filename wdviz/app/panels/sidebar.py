"""The sidebar: which graph, which problem, which rules."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from wdviz.algorithms.classics import as_run
from wdviz.app.panels.algorithm_choice import algorithm_choice
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.widgets import choice, select, switch, typed
from wdviz.app.upload.panel import upload_panel
from wdviz.formats.own.samples import samples
from wdviz.model.numbers import whole


def sidebar(work: Workspace) -> None:
    with st.sidebar:
        _samples(work)
        with st.container():  # keeps the fields below in their places
            upload_panel(work)
        algorithm_choice(work)
        is_papers = work.settings.algorithm == "weighted"  # the others have one problem, one way
        with st.container():
            if is_papers:
                _problem(work)
        _demands(work)
        if is_papers:
            with st.expander("Rounding rules"):
                _rules(work)


def _samples(work: Workspace) -> None:
    known = samples()

    def open_sample(key: str | None) -> None:
        if key is not None:
            work.open(known[key])

    current = next((key for key, sample in known.items() if sample == work.instance), None)
    names = {key: sample.name for key, sample in known.items()}
    select("Sample", names, current, open_sample, placeholder="Choose a sample")


def _problem(work: Workspace) -> None:
    settings = work.settings
    choice(
        "Build",
        {"network": "Network", "tree": "Tree"},
        settings.problem,
        lambda problem: work.configure(problem=problem, alpha=None, beta=None),
        help="A network that meets the requirements, or a spanning tree.",
    )
    choice(
        "Minimise",
        {"cost": "Cost", "load": "Max load"},
        settings.objective,
        lambda objective: work.configure(objective=objective),
        help="The cost under the given bounds, or the largest weighted degree.",
    )


def _demands(work: Workspace) -> None:
    instance, settings = work.instance, as_run(work.settings)

    def set_k(text: str) -> None:
        wanted = replace(work.instance.connectivity, k=whole(text or 0, "k"))
        work.edit(replace(work.instance, connectivity=wanted))

    bounds = {vertex.bound for vertex in instance.vertices}
    fields, refusals = st.container(horizontal=True, wrap=False), []
    for_k, for_bound = fields.container(width=56), fields.container(width=120)
    if settings.problem == "network":
        with for_k:
            hint = "Edge-disjoint paths between every two vertices. Pair requirements stay."
            refusals.append(typed("k", str(instance.connectivity.k), set_k, help=hint))
    if settings.objective == "cost":
        with for_bound:
            refusals.append(
                typed(
                    "Every bound",
                    str(*bounds) if len(bounds) == 1 and None not in bounds else "",
                    lambda text: work.edit(work.instance.with_bound(text or None)),
                    placeholder="mixed" if len(bounds) > 1 else "none",
                    help="One bound, such as 2 or 7/2, for every vertex. Empty means none.",
                )
            )
    _show(refusals)


def _rules(work: Workspace) -> None:
    settings = work.settings
    choice(
        "Pace",
        {"paper": "Paper", "batch": "Batch"},
        settings.pace,
        lambda pace: work.configure(pace=pace),
        help="Paper: one edge and one bound an iteration. Batch: all that qualify.",
    )
    choice(
        "Drop bounds",
        {"eager": "Eager", "lazy": "Lazy"},
        settings.drop,
        lambda drop: work.configure(drop=drop),
        help="Eager, the paper's: as soon as allowed. Lazy: only when no edge can be fixed.",
    )
    left, right = st.columns(2)
    with left:
        alpha = typed(
            "α",
            str(1 / settings.fix_at),
            lambda text: work.configure(alpha=text or None),
            help="An edge is fixed at x\\* ≥ 1/α. Empty means the paper's value.",
        )
    with right:
        beta = typed(
            "β",
            str(settings.drop_at),
            lambda text: work.configure(beta=text or None),
            help="A bound is dropped at β or fewer edges. Empty means the paper's value.",
        )
    _show([alpha, beta])
    switch(
        "Step 1",
        settings.prune,
        lambda prune: work.configure(prune=prune),
        help="Delete the edges that are too heavy for their ends. The load guarantee needs it.",
    )


def _show(refusals: list[str | None]) -> None:
    for refusal in filter(None, refusals):
        st.error(refusal)
