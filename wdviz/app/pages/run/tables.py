"""Below the player: the tables of the iteration in view, and the course of the run."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import pandas as pd
import streamlit as st

from wdviz.app.session.runs import Run
from wdviz.view.palette import THEMES
from wdviz.view.tables import course_table, edge_table, vertex_table

_ROW_HEIGHT = 28


def show_tables(run: Run, step: int) -> None:
    trace = run.trace
    if not trace.iterations:
        return
    index = run.film.iteration_at(step)
    edges = edge_table(trace, index)
    if all(edge.mu is None for edge in trace.instance.edges):
        edges = edges.drop(columns="Split y*")
    vertices = vertex_table(trace, index)
    left, right = st.columns([9, 11])
    left.markdown(f"**Edges in iteration {index + 1}**")
    left.dataframe(edges, hide_index=True, row_height=_ROW_HEIGHT)
    right.markdown(f"**Vertices in iteration {index + 1}**")
    # Streamlit sizes a column by its usual cell, and would cut off "tight, dropped now".
    widths = {"State": st.column_config.Column(width=135)}
    right.dataframe(vertices, hide_index=True, row_height=_ROW_HEIGHT, column_config=widths)
    if trace.moves:  # the cost is then settled after the iterations
        return
    st.markdown("**Cost and LP bound over the run**")
    _chart(run, index)


def _chart(run: Run, index: int) -> None:
    course = course_table(run.trace).assign(**{"First LP": str(run.trace.lp_value)})
    names = {
        "Cost fixed": "Cost of the fixed edges",
        "Fixed before + LP": "Fixed cost + LP on the rest",
        "First LP": "First LP",
    }
    lines = course.melt("Iteration", list(names), var_name="Line", value_name="Exact")
    lines["Line"] = lines["Line"].map(names)
    lines["Cost"] = pd.Series([float(Fraction(text)) for text in lines["Exact"]])
    colours = THEMES[st.context.theme.type or "light"]
    series: dict[str, Any] = {"field": "Line", "title": None, "legend": {"orient": "top"}}
    order = list(names.values())
    position = {
        "x": {"field": "Iteration", "type": "quantitative", "axis": {"tickMinStep": 1}},
        "y": {"field": "Cost", "type": "quantitative"},
        "color": {
            **series,
            "scale": {"domain": order, "range": [colours[c] for c in ("ink", "value", "tight")]},
            "legend": {
                "orient": "top",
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
                    "condition": {"test": f"datum.Iteration == {index + 1}", "value": 130},
                    "value": 25,
                },
                "tooltip": [{"field": name} for name in ("Iteration", "Line", "Exact")],
            },
        },
    ]
    st.vega_lite_chart(lines, {"layer": layers}, height=300)
