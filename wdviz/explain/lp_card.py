"""What is the LP? `option` is 0 for the LP written out, and 1 for slack and duals."""

from __future__ import annotations

from wdviz.explain.answer import Answer, Subject, iteration_note
from wdviz.explain.cards import Card, Question
from wdviz.explain.lp_rows import lp_tabs, slack_and_duals
from wdviz.explain.lp_written import WrittenLp


def the_lp(subject: Subject, question: Question, index: int) -> Answer:
    blocks = (
        slack_and_duals(subject, index) if question.option else WrittenLp(subject, index).blocks()
    )
    card = Card(
        f"The LP of iteration {index + 1}",
        (*blocks, iteration_note(index)),
        tabs=lp_tabs("rows", question.option),
        wide=True,
    )
    return Answer(question, subject.steps_of(index), card)
