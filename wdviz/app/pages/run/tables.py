"""Below the player: the tables of the step in view, and the course of the run so far."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import pandas as pd
import streamlit as st

from wdviz.app.pages.run.details import Details, Tables, details_of
from wdviz.app.session.runs import Run, chore_on, is_large
from wdviz.app.ui.components import mount, news
from wdviz.app.ui.markdown import plain
from wdviz.app.workers.background import show_unless_done
from wdviz.lab.scope import has_lp
from wdviz.model.errors import WdvizError
from wdviz.model.wording import count
from wdviz.view.palette import THEMES

_JOB = "tables"
_ROW_HEIGHT = 28


def are_tables_wanted() -> bool:
    """From when the user first scrolls to them. Until then no step has to draw them."""
    if news("below", "reached"):
        st.session_state.tables_wanted = True
    return "tables_wanted" in st.session_state


def details_at(run: Run, step: int, with_tables: bool = True) -> Details | None:
    """For a large run they come from a worker, and those of the last step serve until then."""
    if not is_large(run.trace.instance):
        return details_of(run, step, with_tables)
    job, details = chore_on(run, _JOB, (step, with_tables), details_of, step, with_tables)
    if details:
        st.session_state.details = run.token, details
    with st.container():  # keeps the tables in their place
        try:
            if not details:
                show_unless_done(_JOB, job)
        except WdvizError as error:
            st.error(plain(str(error)))
    token, details = st.session_state.get("details", (None, None))
    return details if token == run.token else None


def show_tables(run: Run, now: Details) -> None:
    when = f"at step {now.step + 1}"
    if (iteration := run.film.frames[now.step].iteration) is not None:
        when = f"in iteration {iteration + 1}, {when}"
    with st.container(key="tables", gap="xsmall"):
        if now.tables:
            _tables(run, now.tables, when)
        else:
            st.markdown(f"**{run.trace.instance.names.noun.title()}s {when}**")
            mount("mountBelow", "below", {}, on_reached_change=lambda: None)


def _tables(run: Run, now: Tables, when: str) -> None:
    trace, edges = run.trace, now.edges
    too_wide = "Lower" in now.vertices.columns  # for two tables side by side
    left, right = (st.container(), st.container()) if too_wide else st.columns([9, 11])
    noun, groups = trace.instance.names.noun, " and groups" * bool(trace.instance.groups)
    left.markdown(f"**{noun.title()}s {when}**")
    # Streamlit sizes a column by its usual cell, and would cut off "fixed now, at 1/2".
    widths = {"State": st.column_config.Column(width=135)}
    left.dataframe(edges, hide_index=True, row_height=_ROW_HEIGHT, column_config=widths)
    if more := len(trace.instance.edges) - len(edges):
        in_support = " or with x\\* > 0" * has_lp(trace)
        left.caption(f"Not listed: {count(more, noun)}, none of them taken{in_support}.")
    right.markdown(f"**Vertices{groups} {when}**")
    right.dataframe(now.vertices, hide_index=True, row_height=_ROW_HEIGHT, column_config=widths)
    if now.course is not None and len(now.course):
        st.markdown("**Cost and LP bound so far**")
        _chart(run, now.course)


def _chart(run: Run, course: pd.DataFrame) -> None:
    latest, course = len(course), course.assign(**{"First LP": str(run.trace.lp_value)})
    names = {
        "Cost fixed": f"Cost of the fixed {run.trace.instance.names.noun}s",
        "Fixed before + LP": "Fixed cost + LP on the rest",
        "First LP": "First LP",
    }
    lines = course.melt("Iteration", list(names), var_name="Line", value_name="Exact")
    lines["Line"] = lines["Line"].map(names)
    lines["Cost"] = pd.Series([float(Fraction(text)) for text in lines["Exact"]])
    colours = THEMES[st.context.theme.type or "light"]
    legend = {"orient": "top", "direction": "vertical"}
    series: dict[str, Any] = {"field": "Line", "title": None, "legend": legend}
    order = list(names.values())
    position = {
        "x": {
            "field": "Iteration",
            "type": "quantitative",
            "axis": {"tickMinStep": 1},
            "scale": {"domain": [1, max(2, len(run.trace.iterations))]},  # it holds still
        },
        "y": {"field": "Cost", "type": "quantitative"},
        "color": {
            **series,
            "scale": {"domain": order, "range": [colours[c] for c in ("ink", "value", "tight")]},
            "legend": {
                **legend,
                "symbolType": "stroke",
                "labelLimit": 300,
                "symbolSize": 600,
            },
        },
    }
    dashes = {**series, "scale": {"domain": order, "range": [[1, 0], [8, 4], [2, 3]]}}
    layers = [
        {
            "mark": {"type": "line", "strokeWidth": 2.5},
            "encoding": {**position, "strokeDash": dashes},
        },
        {
            "mark": {"type": "circle", "opacity": 1},
            "encoding": {
                **position,
                "size": {
                    "condition": {"test": f"datum.Iteration == {latest}", "value": 130},
                    "value": 25,
                },
                "tooltip": [{"field": name} for name in ("Iteration", "Line", "Exact")],
            },
        },
    ]
    padding = {"right": 10, "bottom": 20}  # or a phone cuts the last tick's number in half
    st.vega_lite_chart(lines, {"layer": layers, "padding": padding}, height=300)
