"""The pages of the course, by their keys. The app shows them, and the site writes them to files."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Any

from wdviz.course.exercises import LAST_SHEET, exercise_sheet
from wdviz.course.lesson import Lesson, read_lesson
from wdviz.course.payload import lesson_data

STATIC = Path(__file__).parent / "static"
CHAPTERS = Path(__file__).parent / "chapters"
CONTENTS, GLOSSARY = "index", "glossary"


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    questions: int


@cache
def chapters() -> tuple[Chapter, ...]:
    """Listed from their first lines, since reading one whole solves its graphs."""
    texts = {path.stem: path.read_text("utf-8") for path in sorted(CHAPTERS.glob("[0-9]*.md"))}
    return tuple(
        Chapter(key, text.partition("\n")[0].removeprefix("# "), text.count("\n:::ask "))
        for key, text in texts.items()
    )


def sheet_key(number: int) -> str:
    return f"exercises-{number}"


@lru_cache(maxsize=64)
def page(key: str, last_sheet: int = LAST_SHEET) -> dict[str, Any]:
    """The contents stand in for a page that does not exist."""
    order = [*((chapter.key, chapter.title) for chapter in chapters()), (sheet_key(1), "Exercises")]
    keys = [known for known, _ in order]
    if (sheet := re.fullmatch("exercises-([1-9][0-9]{0,8})", key)) and int(sheet[1]) <= last_sheet:
        chooser = {"number": int(sheet[1]), "most": last_sheet}
        return {**_of_course(key, exercise_sheet(int(sheet[1]))), "sheets": chooser}
    if key == GLOSSARY:
        return _of_course(key, read_lesson(CHAPTERS / f"{key}.md"))
    if key not in keys:
        return {"key": CONTENTS, "title": "The course", "inCourse": True, "html": _contents()}
    at = keys.index(key)
    around = {"before": order[at - 1] if at else None, "after": order[at + 1]}
    return {**_of_course(key, read_lesson(CHAPTERS / f"{key}.md")), **around}


def _of_course(key: str, lesson: Lesson) -> dict[str, Any]:
    return {"key": key, "title": lesson.title, "inCourse": True, "lesson": lesson_data(lesson)}


def _link(key: str, text: str, attributes: str = "") -> str:
    return f'<a href="{key}.html" data-page="{key}" {attributes}>{escape(text)}</a>'


def _contents() -> str:
    links = (_link(c.key, c.title, f'data-questions="{c.questions}"') for c in chapters())
    start = _link(chapters()[0].key, "Start →", 'class="wd-next"')
    return (
        "<h1>Iterative rounding, step by step</h1>"
        "<p>How can one design a cheap network that survives failures and overloads no one? "
        "These short chapters build the method of Fukunaga and Nagamochi, one idea at a time. "
        "You need to know what a graph and a linear program are. In each chapter you try first, "
        f"and are told afterwards.</p><p>{start}</p>"
        f'<ol class="wd-contents">{"".join(f"<li>{link}</li>" for link in links)}</ol>'
        f"<p>Then try the {_link(sheet_key(1), 'exercises')}. "
        f"The {_link(GLOSSARY, 'glossary')} has every term.</p>"
    )
