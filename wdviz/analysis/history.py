"""What became of one edge or one vertex over a run, and which step decided it."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from wdviz.analysis.deletions import deletion
from wdviz.analysis.rows import reduced_cost
from wdviz.analysis.wording import counted, edge_name, number
from wdviz.model.numbers import ZERO
from wdviz.model.residual import fractional_loads, residuals
from wdviz.model.trace import Split, Trace


@dataclass(frozen=True, slots=True)
class Decision:
    """`index` counts iterations from 0, or moves for "move". It is None for Step 1."""

    phase: Literal["prune", "remove", "fix", "drop", "move"]
    index: int | None


@dataclass(frozen=True, slots=True, kw_only=True)
class EdgeRecord:
    iteration: int
    x: Fraction
    y: Split | None
    reduced_cost: Fraction


@dataclass(frozen=True, slots=True, kw_only=True)
class EdgeHistory:
    edge: int
    records: tuple[EdgeRecord, ...]  # one for each iteration in which it was undecided
    decision: Decision | None  # None if the run ended first
    summary: str


@dataclass(frozen=True, slots=True, kw_only=True)
class VertexRecord:
    iteration: int
    bound: Fraction | None  # what is left of it; None if it is not enforced
    load: Fraction  # under x*, from the undecided edges
    tight: bool
    price: Fraction  # the dual of the bound
    edges_left: int  # after this iteration's fixing: the count that allows a drop


@dataclass(frozen=True, slots=True, kw_only=True)
class VertexHistory:
    vertex: str
    records: tuple[VertexRecord, ...]
    decision: Decision | None  # None unless its bound was dropped
    summary: str


def edge_history(trace: Trace, edge: int) -> EdgeHistory:
    name = edge_name(trace.instance, edge)
    records, decision = [], None
    summary = f"{name} is undecided when the run stops."
    if edge in trace.pruned:
        decision = Decision("prune", None)
        summary = deletion(trace.instance, trace.bounds, edge).sentence
    for index, (residual, step) in enumerate(zip(residuals(trace), trace.iterations, strict=False)):
        if edge not in residual.live:
            break
        x, reduced = step.x.get(edge, ZERO), reduced_cost(residual, step.duals, edge)
        records.append(EdgeRecord(iteration=index, x=x, y=step.y.get(edge), reduced_cost=reduced))
        if edge in step.fixed:
            decision = Decision("fix", index)
            summary = f"{name} is fixed in iteration {index + 1}, at x* = {x}."
        elif not x and not residual.copies:
            decision = Decision("remove", index)
            summary = f"{name} is removed in iteration {index + 1}, at x* = 0. " + (
                f"Its reduced cost is {number(reduced)}: it would have to be at least that much "
                "cheaper for this LP to use it."
                if reduced
                else "Its reduced cost is 0, so these duals do not rule it out of an optimum."
            )
    for index, move in enumerate(trace.moves):
        if edge in move.added or edge in move.removed:
            decision = Decision("move", index)
            verb = "joins" if edge in move.added else "leaves"
            summary = f"{name} {verb} the solution in move {index + 1} ({move.kind})."
    if decision is None and trace.status == "solved":
        summary = f"{name} is never used."
    return EdgeHistory(edge=edge, records=tuple(records), decision=decision, summary=summary)


def vertex_history(trace: Trace, vertex: str) -> VertexHistory:
    instance = trace.instance
    incident = {i for i, edge in enumerate(instance.edges) if vertex in (edge.u, edge.v)}
    records, decision = [], None
    summary = f"{vertex} has no bound in this run."
    if vertex in trace.bounds:
        summary = f"The bound {trace.bounds[vertex]} of {vertex} is never dropped."
    elif vertex in instance.bounds:
        summary = f"The LP leaves the bound {instance.bounds[vertex]} of {vertex} out."
    drops_first = trace.settings.algorithm != "weighted"
    for index, (residual, step) in enumerate(zip(residuals(trace), trace.iterations, strict=False)):
        x = {i: value for i, value in step.x.items() if i in incident}
        record = VertexRecord(
            iteration=index,
            bound=residual.bounds.get(vertex),
            load=fractional_loads(instance, x, step.y)[vertex],
            tight=vertex in step.tight,
            price=step.duals.bounds.get(vertex, ZERO),
            edges_left=len(x if drops_first else x.keys() - set(step.fixed)),
        )
        records.append(record)
        if vertex in step.dropped:
            decision = Decision("drop", index)
            state = f"tight, at the price {record.price}" if record.tight else "slack"
            summary = (
                f"The bound {trace.bounds[vertex]} of {vertex} is dropped in iteration {index + 1},"
                f" with {counted(record.edges_left, 'edge')} left. It was {state}."
            )
    if trace.status == "solved":
        summary += f" Its final load is {trace.loads[vertex]}."
    return VertexHistory(vertex=vertex, records=tuple(records), decision=decision, summary=summary)
