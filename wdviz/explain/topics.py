"""The questions that can be asked of a run, and where each applies."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from wdviz.algorithms import algorithm_of
from wdviz.explain import (
    charging,
    counting,
    cutting_rounds,
    history,
    lp_card,
    optimum,
    point,
    tidy,
    tight_set,
    typical,
    what_if,
    your_turn,
)
from wdviz.explain.answer import Answer, Subject
from wdviz.explain.cards import Action, Button, Card, Paragraph, Question, Steps
from wdviz.lab.scope import has_lp, is_plain
from wdviz.model.trace import Trace


@dataclass(frozen=True, slots=True)
class Topic:
    """`answer` takes the subject, the question, the step or iteration, and what `work` found."""

    label: str
    when: Literal["always", "iterating", "end"]
    answer: Callable[..., Answer]
    applies: Callable[[Trace], bool] = has_lp
    by_iteration: bool = False
    work: Callable[..., Any] | None = None  # of the trace, the task and progress; may take long
    reruns: bool = False  # its work makes many runs, and so also gets a user's rule


def _is_plain(trace: Trace) -> bool:
    return has_lp(trace) and is_plain(trace.instance, trace.settings)


def _takes_picks(trace: Trace) -> bool:
    return "choices" in algorithm_of(trace.settings).options and trace.settings.pace == "paper"


TOPICS = {
    "history": Topic("Why this edge or vertex?", "always", history.history, lambda trace: True),
    "set": Topic("Is this set tight?", "iterating", tight_set.tightness, by_iteration=True),
    "rows": Topic("What is the LP?", "iterating", lp_card.the_lp, by_iteration=True),
    "rounds": Topic(
        "How was x* found?",
        "iterating",
        cutting_rounds.rounds,
        by_iteration=True,
        work=cutting_rounds.recorded_rounds,
    ),
    "tokens": Topic(
        "Why can it always go on?",
        "iterating",
        counting.tokens,
        lambda trace: algorithm_of(trace.settings).papers_proof,
        by_iteration=True,
    ),
    "whatif": Topic("What if a number changes?", "always", what_if.what_if, work=what_if.work),
    "turn": Topic("Your turn: pick the next step", "iterating", your_turn.turn, _takes_picks),
    "point": Topic(point.TITLE, "always", point.check, work=point.inspected),
    "accounts": Topic(
        "Why is the result good?",
        "end",
        charging.accounts,
        lambda trace: trace.guarantee is not None and charging.can_charge(trace),
    ),
    "payments": Topic(
        "How was the result paid for?",
        "end",
        charging.accounts,
        lambda trace: trace.guarantee is None and charging.can_charge(trace),
    ),
    "optimum": Topic(
        "What is the true optimum?",
        "end",
        optimum.true_optimum,
        lambda trace: trace.status != "infeasible",
        work=optimum.search_optimum,
    ),
    "tidy": Topic(
        "Can the result be tidied?",
        "end",
        tidy.tidied,
        lambda trace: trace.status == "solved" and not trace.settings.copies and _is_plain(trace),
        work=tidy.search_tidied,
    ),
    "sweep": Topic(
        typical.TITLE, "end", typical.typical, typical.applies, work=typical.work, reruns=True
    ),
}


def offered(subject: Subject) -> dict[str, Steps]:
    """The topics of this run, each with the steps at which the menu lists it."""
    return _offered(subject, TOPICS)


def _offered(subject: Subject, names: Iterable[str]) -> dict[str, Steps]:
    spans = {
        "always": (0, subject.last),
        "iterating": subject.iterating,
        "end": (subject.last, subject.last),
    }
    return {
        name: steps
        for name in names
        if (steps := spans[TOPICS[name].when]) and TOPICS[name].applies(subject.trace)
    }


def answer(subject: Subject, question: Question, step: int, *found: Any) -> Answer:
    """`found` is the result of the topic's work, if it has any."""
    topic, index = TOPICS[question.topic], subject.steps[step][1]
    first, last = _offered(subject, [question.topic])[question.topic]
    if topic.when == "iterating" and index is None:
        text, label = "This question is about an iteration.", "Go to the nearest one"
        target = first if step < first else subject.steps_of(len(subject.trace.iterations) - 1)[0]
        steps = (0, first - 1) if step < first else (step, step)
    elif topic.work and step < first:
        text, label = "This question is about the result.", "Go to the result"
        target, steps = last, (0, first - 1)
    else:
        return topic.answer(subject, question, index if topic.by_iteration else step, *found)
    card = Card(topic.label, (Paragraph(text),), (Button(label, Action(step=target), True),))
    return Answer(question, steps, card)


def answers(subject: Subject, question: Question, step: int, *found: Any) -> Iterator[Answer]:
    """The answer at this step, and then those most likely to be wanted next."""
    yield (now := answer(subject, question, step, *found))
    for button in (*now.card.buttons, *now.card.tabs):
        other = button.action and button.action.ask
        if other and other != question and other.topic == question.topic != "optimum":
            yield answer(subject, other, step, *found)
    first, last = now.steps
    while first > 0 or last < subject.last:
        if last < subject.last:
            yield (later := answer(subject, question, last + 1, *found))
            last = later.steps[1]
        if first > 0:
            yield (earlier := answer(subject, question, first - 1, *found))
            first = earlier.steps[0]
