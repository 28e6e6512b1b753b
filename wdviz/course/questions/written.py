"""Questions whose answers an author writes, as a list under the prompt.

- [x] a right choice | why it is right       - [x] lp / 2 | the worked answer
- [ ] a wrong choice | why it is wrong       - [ ] lp | why this number is wrong
                                             - [ ] else | a hint for any other
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from wdviz.course.markup import Directive, LessonError, Renderer
from wdviz.course.tasks import Blank, FillIn, Pick, Verdict
from wdviz.explain.cards import Light
from wdviz.model.errors import InputError

_OPTION = re.compile(r"^- \[([ xX])\] ", re.MULTILINE)


class Option(NamedTuple):
    right: bool
    answer: str
    reason: str
    line: int


def prompt_and_options(directive: Directive) -> tuple[str, list[Option]]:
    prompt, *rest = _OPTION.split(directive.body)
    line, options = directive.line + 1 + prompt.count("\n"), []
    for tick, text in zip(rest[::2], rest[1::2], strict=True):
        answer, *reason = re.split(r"\s\|\s", text, maxsplit=1)
        if not reason or not reason[0].strip():
            raise LessonError(line, "An answer has no reason. Write it like: - [ ] answer | reason")
        options.append(Option(tick != " ", answer.strip(), reason[0].strip(), line))
        line += text.count("\n")
    return prompt, options


def choice(options: Sequence[Option], render: Renderer, glow: Light | None) -> Pick:
    buttons = tuple(
        (
            render.inline(option.answer, option.line),
            Verdict(option.right, render.inline(option.reason, option.line), glow),
        )
        for option in options
    )
    right = [verdict for _, verdict in buttons if verdict.right]
    if not right or len(right) == len(buttons):
        raise InputError("A choice needs a right answer, - [x], and a wrong one, - [ ].")
    return Pick(worked=right[0], buttons=buttons)


def number(
    options: Sequence[Option],
    render: Renderer,
    value_of: Callable[[str], Fraction],
    glow: Light | None,
) -> FillIn:
    if sum(option.right for option in options) != 1:
        raise InputError("A number needs exactly one right answer, - [x].")
    reasons: dict[Fraction, str] = {}
    hint = ""
    for option in sorted(options, key=lambda option: not option.right):
        reason = render.inline(option.reason, option.line)
        if option.answer == "else" and not option.right:
            hint = reason
            continue
        try:
            value = value_of(option.answer)
        except InputError as error:
            raise LessonError(option.line, error) from None
        if value in reasons:
            raise LessonError(option.line, f"Two answers have the value {value}.")
        reasons[value] = reason
    answer = next(iter(reasons))
    worked = Verdict(True, reasons.pop(answer), glow)
    return FillIn(worked=worked, blanks=(Blank("", answer, hint, reasons),), light=glow)
