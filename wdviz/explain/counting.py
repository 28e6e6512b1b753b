"""Why it can always go on: the tokens of Theorem 3.4 on the graph, and the argument in words."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from wdviz.algorithms.narrator import Mark
from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Action, Button, Card, Paragraph, Question
from wdviz.explain.looks import EdgeLook, VertexLook, fixed_edge, valued_edge
from wdviz.explain.marks import row_mark
from wdviz.explain.token_argument import argument, promise, supposition, witnesses
from wdviz.explain.token_count import Count, token_count
from wdviz.explain.token_stages import token_play
from wdviz.model.residual import degrees
from wdviz.model.wording import count, subscript

MOST_EDGES = 150  # with x* > 0, for the tokens to be drawn

_TITLE = "Why it can always go on"
_MOST_VALUES = 25  # beyond these, only the values that break the supposition are written


def tokens(subject: Subject, question: Question, index: int) -> Answer:
    """`option` is 0 for the tokens and 1 for the argument."""
    found, steps = token_count(subject.with_family(index), index), subject.steps_of(index)
    if not found.x:
        text = "x* is 0 on every undecided edge, so nothing is left to count."
        return Answer(question, steps, Card(_TITLE, (Paragraph(text),), wide=True))
    proof = Card(
        _TITLE,
        (*argument(subject.trace, index, found), iteration_note(index)),
        light=witnesses(found),
        wide=True,
    )
    if len(found.x) > MOST_EDGES:
        note = Paragraph(f"Tokens are drawn on up to {MOST_EDGES} edges with x* > 0.", "note")
        return Answer(question, steps, replace(proof, blocks=(*proof.blocks, note)))
    tabs = tuple(
        Button(label, Action(ask=Question("tokens", option=option)), option == question.option)
        for option, label in enumerate(("The tokens", "The argument"))
    )
    marks = _marks(subject, index, found)
    vertices = _vertices(found, ringed=found.tight if question.option else ())
    edges = _edges(subject, found, calm=not question.option and len(found.x) > _MOST_VALUES)
    picture = Picture(edges=edges, vertices=vertices, marks=marks, nested=True)
    if question.option:
        return Answer(question, steps, replace(proof, tabs=tabs), picture)
    names = {mark.side: mark.name for mark in marks if len(mark.side) > 1}
    picture = replace(
        picture,
        title=f"Iteration {index + 1} · Token count",
        narration=f"{supposition(found)} Then {promise(found)}",
        tokens=token_play(subject, index, found, names),
    )
    return Answer(question, steps, Card(_TITLE, (), tabs=tabs, wide=True), picture)


def _marks(subject: Subject, index: int, found: Count) -> list[Mark]:
    state, edges = found.state, subject.instance.edges
    if not state.polytope.spanning:
        return [row_mark(subject.set_name(s, index), s, state, found.x) for s in found.sets]
    larger = [side for side in found.sets if len(side) > 1]
    names = {side: f"P{subscript(turn)}" for turn, side in enumerate(larger, 1)}
    return [
        Mark(
            names.get(side) or subject.names.vertex(*side),
            side,
            tuple(i for i in found.x if edges[i].crosses(side)),
            "",
        )
        for side in found.sets
    ]


def _edges(subject: Subject, found: Count, *, calm: bool) -> dict[int, EdgeLook]:
    """x* before it is rounded, at whichever step of the iteration."""
    x, undecided = found.x, set(found.state.live)
    looks = {i: EdgeLook("zero", tip="x* = 0") for i in subject.drawn if i in undecided}
    looks |= dict.fromkeys(found.state.fixed, fixed_edge("", "Fixed, so it has no tokens", None))
    for i, value in x.items():
        look = valued_edge(value, None)
        looks[i] = replace(look, label="") if calm and value < found.large else look
    return looks


def _vertices(found: Count, ringed: Collection[str]) -> dict[int, VertexLook]:
    """Without their loads, which play no part in the count."""
    instance = found.state.instance
    ends = degrees(instance, found.x)
    return {
        position: VertexLook(
            "tight" if v in ringed else "free",
            fill=1.0,
            tip=f"{count(ends[v], 'edge')} with x* > 0",
        )
        for position, v in enumerate(instance.ids)
    }
