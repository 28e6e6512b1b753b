"""Your turn: a student picks the edge to fix or the bound to drop.

A question names the pick, and its `option` is the iteration in which it was made.
"""

from __future__ import annotations

from dataclasses import replace

from wdviz.analysis.turn import Judgement, judge_drop, judge_fix, legal_picks
from wdviz.explain.answer import Answer, Subject
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question
from wdviz.model.settings import Settings
from wdviz.model.wording import count, number


def turn(subject: Subject, question: Question, step: int) -> Answer:
    trace, frame = subject.trace, subject.film.frames[step]
    index = frame.iteration or 0
    blocks: list[Block] = []
    glow = None
    if question.option == index and (verdict := _judged(subject, question)):
        blocks.append(Paragraph(verdict.sentence, "heading" if verdict.legal else "warning"))
        if not verdict.legal:
            glow = Light(() if question.edge is None else (question.edge,), question.vertices)
    blocks.append(Paragraph(_prompt(subject, index, frame.phase)))
    blocks.append(Paragraph("If you step on instead, the algorithm picks.", "note"))
    buttons = []
    if frame.phase in ("fix", "drop"):
        more = index + 1 < len(trace.iterations)
        onward = subject.steps_of(index + 1)[0] if more else subject.last
        buttons.append(
            Button("Next iteration" if more else "See the result", Action(step=onward), True)
        )
    if picks := sum((c.fix is not None) + (c.drop is not None) for c in trace.settings.choices):
        label = "Undo my pick" if picks == 1 else f"Undo my {picks} picks"
        buttons.append(Button(label, Action(do=Question("undo"))))
    card = Card(f"Your turn: iteration {index + 1}", tuple(blocks), tuple(buttons), light=glow)
    return Answer(question, (step, step), card)


def _prompt(subject: Subject, index: int, phase: str) -> str:
    settings = subject.trace.settings
    edges, bounds = legal_picks(subject.trace, index)
    if phase == "drop" or (phase == "fix" and not bounds):
        return "This iteration is done."
    if edges and phase != "fix":
        enough = "x* = 1" if settings.fix_at == 1 else f"x* ≥ {number(settings.fix_at)}"
        return f"Click an edge with {enough} to fix it."
    if bounds:
        first = "" if edges else "No edge can be fixed. "
        few = count(settings.drop_at, "undecided edge")
        return f"{first}Click a vertex with at most {few} to drop its bound."
    return "No edge can be fixed, and no bound can be dropped."


def _judged(subject: Subject, pick: Question) -> Judgement | None:
    trace, index = subject.trace, pick.option
    if not 0 <= index < len(trace.iterations):
        return None
    if pick.edge is not None:
        verdict = judge_fix(trace, index, pick.edge)
        return replace(verdict, sentence=subject.about(pick.edge, verdict.sentence))
    if not pick.vertices:
        return None
    vertex = subject.instance.ids[pick.vertices[0]]
    verdict, edges = judge_drop(trace, index, vertex), subject.instance.edges
    fixed = [i for i in trace.iterations[index].fixed if vertex in (edges[i].u, edges[i].v)]
    if fixed and vertex in subject.states[index].bounds:
        aside = f"{subject.names.edges(fixed)} does not count: it is fixed first."
        return replace(verdict, sentence=f"{verdict.sentence} {aside}")
    return verdict


def continued(subject: Subject, pick: Question) -> tuple[Settings, int | None] | None:
    """For a legal pick: the settings of the run that takes it, and the step that shows it."""
    verdict = _judged(subject, pick)
    if verdict is None or verdict.settings is None:
        return None
    # The two runs agree up to that step, so it has the same number in both.
    step = subject.step_of("drop" if pick.edge is None else "fix", pick.option)
    return subject.back.settings(verdict.settings), step


def undone(subject: Subject) -> tuple[Settings, int | None]:
    """The settings without any pick, and the start of the iteration of the first."""
    settings = subject.trace.settings
    first = min((choice.iteration for choice in settings.choices), default=0)
    return replace(settings, choices=()), subject.steps_of(first)[0]
