"""The run's tables as CSV that a spreadsheet neither runs nor alters."""

from __future__ import annotations

from collections import Counter

import pandas as pd

from wdviz.formats.tables.cells import escape_cell
from wdviz.model.numbers import ONE
from wdviz.model.trace import Trace
from wdviz.view.tables import course_table, edge_table, vertex_table


def table_of(trace: Trace, name: str, iteration: int) -> pd.DataFrame:
    if name == "course":
        return course_table(trace)
    if name == "result":
        return _result_table(trace)
    return (edge_table if name == "edges" else vertex_table)(trace, iteration)


def to_csv(table: pd.DataFrame) -> bytes:
    """With the mark by which Excel knows UTF-8."""
    cells = table.map(lambda cell: escape_cell(str(cell)))
    return cells.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _result_table(trace: Trace) -> pd.DataFrame:
    rows, names = [], trace.instance.names
    for index, copies in Counter(trace.edges).items():
        edge = trace.instance.edges[index]
        weights = trace.allocation.get(index) or edge.loads(ONE, (ONE / 2, ONE / 2))
        rows.append(
            (index, names.vertex(edge.u), names.vertex(edge.v), copies, edge.cost, *weights)
        )
    columns = ["Edge number", "u", "v", "Copies", "Cost", "Weight at u", "Weight at v"]
    return pd.DataFrame(rows, columns=columns, dtype=object)
