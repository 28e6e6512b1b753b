"""A lesson as the JSON that the scripts in `static` read. All its text is HTML."""

from __future__ import annotations

from html import escape
from typing import Any

from wdviz.course.figures import Figure
from wdviz.course.lesson import Asked, Lesson, Shown
from wdviz.course.markup import Html
from wdviz.course.tasks import FillIn, FindSet, MarkAll, Pick, SetValues, Task, Verdict
from wdviz.explain.answer import Answer, Picture
from wdviz.explain.cards import Card, Question
from wdviz.model.wording import in_full, unrounded
from wdviz.view.plain_data import as_data
from wdviz.view.player.answers import answer_data
from wdviz.view.player.payload import families_data, film_data


def lesson_data(lesson: Lesson) -> dict[str, Any]:
    return {"inOrder": lesson.in_order, "parts": [_part(part) for part in lesson.parts]}


def _html(text: str) -> str:
    return text if isinstance(text, Html) else escape(in_full(text), quote=False)


def _part(part: Html | Shown | Asked) -> dict[str, Any]:
    if isinstance(part, Html):
        return {"html": part}
    figure = part.figure and _figure(part.figure)
    if isinstance(part, Shown):
        return {"figure": figure, "caption": part.caption}
    task = _TaskData(part.figure).of(part.task)
    prompt = part.prompt if isinstance(part.prompt, Html) else f"<p>{_html(part.prompt)}</p>"
    return {"key": part.key, "prompt": prompt, "figure": figure, "task": task}


def _figure(figure: Figure) -> dict[str, Any]:
    subject, outlines = figure.example.subject, figure.example.families.outlines
    return {
        "film": film_data(figure.film),
        "families": families_data(figure.families),
        "layers": sorted(figure.layers),
        "answer": figure.answer and answer_data(subject, figure.answer, outlines),
    }


class _TaskData:
    def __init__(self, figure: Figure | None) -> None:
        self.example = figure and figure.example

    def of(self, task: Task) -> dict[str, Any]:
        return {"kind": type(task).__name__, "worked": self.verdict(task.worked), **self._own(task)}

    def _own(self, task: Task) -> dict[str, Any]:
        match task:
            case Pick() | MarkAll():
                items = [[*item, self.verdict(verdict)] for item, verdict in task.items.items()]
                buttons = task.buttons if isinstance(task, Pick) else ()
                return {
                    "items": items,
                    "buttons": [[_html(label), self.verdict(each)] for label, each in buttons],
                }
            case FindSet():
                verdicts = [self.verdict(task.sets[mask]) for mask in range(len(task.sets))]
                return {"sets": verdicts, "wanted": task.wanted}
            case FillIn():
                blanks = [
                    {
                        "label": blank.label,
                        "answer": unrounded(blank.answer),
                        "hint": _html(blank.hint),
                        "reasons": {unrounded(n): _html(why) for n, why in blank.reasons.items()},
                    }
                    for blank in task.blanks
                ]
                return {"blanks": blanks, "light": task.light and as_data(task.light)}
            case SetValues():
                return self._values(task)

    def _values(self, task: SetValues) -> dict[str, Any]:
        return {
            "goal": task.goal,
            "values": list(map(str, task.values)),
            "looks": list(map(as_data, task.looks)),
            "start": task.start,
            "solution": task.solution,
            "costs": list(map(str, task.costs)),
            "limit": None if task.limit is None else str(task.limit),
            "strict": task.strict,
            "cuts": [
                {
                    "name": row.name,
                    "edges": row.edges,
                    "need": str(row.need),
                    "picture": self.picture(row.picture),
                }
                for row in task.cuts
            ],
            "bounds": [
                {
                    "name": row.name,
                    "vertex": row.vertex,
                    "weights": [(i, str(weight)) for i, weight in row.weights],
                    "bound": str(row.bound),
                }
                for row in task.bounds
            ],
        }

    def verdict(self, verdict: Verdict) -> dict[str, Any]:
        return {
            "right": verdict.right,
            "html": _html(verdict.text),
            "light": verdict.light and as_data(verdict.light),
            "picture": verdict.picture and self.picture(verdict.picture),
        }

    def picture(self, picture: Picture) -> Any:
        assert self.example
        answer = Answer(Question(""), (0, 0), Card("", ()), picture)
        return answer_data(self.example.subject, answer, self.example.families.outlines)["picture"]
