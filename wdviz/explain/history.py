"""Why this edge, why this vertex: its course over the run, and the step that decided it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from wdviz.analysis.charging import charging
from wdviz.analysis.history import Decision, VertexRecord, edge_history, vertex_history
from wdviz.explain.answer import Answer, Subject
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question, Row, Table
from wdviz.model.numbers import ZERO
from wdviz.model.wording import number, relation

_DECIDED = {
    "prune": "Go to its deletion",
    "remove": "Go to its removal",
    "fix": "Go to where it is fixed",
    "drop": "Go to the drop",
    "move": "Go to that move",
}


def history(subject: Subject, question: Question, step: int) -> Answer:
    if question.edge is not None:
        card = _edge_card(subject, question.edge)
    elif question.vertices:
        card = _vertex_card(subject, question.vertices[0])
    else:
        hint = "Click an edge or a vertex, or type its name below."
        card = Card("Why this edge or vertex?", (Paragraph(hint),))
    return Answer(question, (0, subject.last), card)


def _edge_card(subject: Subject, edge: int) -> Card:
    found, data = edge_history(subject.trace, edge), subject.instance.edges[edge]
    weights = f"weight {number(data.wu)} at {data.u}, {number(data.wv)} at {data.v}"
    if data.mu is not None:
        weights = f"its ends share μ = {number(data.mu)}"
    blocks: list[Block] = [
        Paragraph(f"Cost {number(data.cost)}; {weights}.", "note"),
        Paragraph(subject.about(edge, found.summary)),
    ]
    if found.records:
        cells = [(number(record.x), number(record.reduced_cost)) for record in found.records]
        blocks += [
            Table(("Iteration", "x*", "Reduced cost"), _by_iteration(subject, cells)),
            Paragraph(
                "Reduced cost: its cost, less what the duals pay for it, plus the price of its "
                "load. If positive, then x* = 0; if negative, then x* = 1.",
                "note",
            ),
        ]
    title = f"Edge {subject.names.edge(edge)}"
    return Card(title, tuple(blocks), _jump(subject, found.decision), light=Light((edge,)))


def _vertex_card(subject: Subject, position: int) -> Card:
    trace, vertex = subject.trace, subject.instance.ids[position]
    found = vertex_history(trace, vertex)
    blocks: list[Block] = [Paragraph(found.summary)]
    if enforced := [_bound_cells(record) for record in found.records if record.bound is not None]:
        blocks += [
            Table(("Iter.", "Load", "Price", "Edges"), _by_iteration(subject, enforced)),
            Paragraph(
                "Load: of the undecided edges, against what is left of the bound. Price: the "
                "bound's dual. Edges: those left when bounds are dropped.",
                "note",
            ),
        ]
        if found.decision and trace.status == "solved" and trace.settings.algorithm == "weighted":
            blocks.append(Paragraph(charging(trace).accounts[position].sentence))
    buttons = _jump(subject, found.decision)
    if subject.iterating:
        start = Action(ask=Question("set", vertices=(position,)))
        buttons += (Button("Start a set with it", start),)
    return Card(f"Vertex {vertex}", tuple(blocks), buttons, light=Light((), (position,)))


def _bound_cells(record: VertexRecord) -> tuple[str, ...]:
    bound = record.bound or ZERO
    against = f"{number(record.load)} {relation(record.load, bound)} {number(bound)}"
    return against, number(record.price), str(record.edges_left)


def _by_iteration(subject: Subject, cells: Sequence[tuple[str, ...]]) -> tuple[Row, ...]:
    """A row for each stretch of iterations, from the first, in which nothing changes."""
    rows = []
    for same, stretch in groupby(range(len(cells)), cells.__getitem__):
        indices = list(stretch)
        first, last = indices[0], indices[-1]
        steps = subject.steps_of(first, last)
        label = f"{first + 1}" + f"–{last + 1}" * (last > first)
        rows.append(Row((label, *same), action=Action(step=steps[0]), steps=steps))
    return tuple(rows)


def _jump(subject: Subject, decision: Decision | None) -> tuple[Button, ...]:
    if decision is None:
        return ()
    step = subject.step_of(decision.phase, decision.index)
    if decision.phase == "move":
        kind = subject.trace.moves[decision.index or 0].kind
        turn = sum(move.kind == kind for move in subject.trace.moves[: decision.index])
        steps = [step for step, frame in enumerate(subject.film.frames) if frame.phase == kind]
        step = steps[turn] if turn < len(steps) else None
    return () if step is None else (Button(_DECIDED[decision.phase], Action(step=step), True),)
