"""The course, the gallery and exercises as static files; and one lesson as one file."""

from __future__ import annotations

from collections.abc import Iterator
from hashlib import sha256
from html import escape
from typing import Any

from wdviz.algorithms import run
from wdviz.course.gallery import PICTURE_SIZE, sample_picture, samples_by_heading
from wdviz.course.lesson import Lesson
from wdviz.course.pages import CONTENTS, GLOSSARY, STATIC, chapters, page, sheet_key
from wdviz.course.payload import lesson_data
from wdviz.formats.own.samples import samples
from wdviz.model.progress import Progress, silent
from wdviz.view.player.assets import script, stylesheet
from wdviz.view.player.document import Shared, html_page
from wdviz.view.player.page import page_data

SHARED = Shared("wdviz.js", "wdviz.css")
_ABOUT_THE_GALLERY = (
    "Whole runs to step through. Once x* is on the graph, <b>Why?</b> has questions about it. "
    "Where a caption says to change a setting, that takes the wdviz app."
)


def lesson_page(lesson: Lesson) -> str:
    data = lesson_data(lesson)
    # Its place in the browser is its own, whatever the file is called.
    key = "lesson-" + sha256(lesson.title.encode()).hexdigest()[:8]
    return html_page(lesson.title, "showCoursePage", {"key": key, "lesson": data}, STATIC)


def site_files(sheets: int, progress: Progress = silent) -> Iterator[tuple[str, str]]:
    """Each file's name and text. All lie in one folder."""
    yield from course_files(sheets, progress)
    for done, (key, sample) in enumerate(samples().items()):
        progress("Writing the gallery", done / len(samples()))
        data = page_data(run(sample, sample.settings))
        yield f"sample-{key}.html", html_page(sample.name, "showSample", data, shared=SHARED)
        yield f"sample-{key}.svg", sample_picture(key)[1]


def course_files(sheets: int, progress: Progress = silent) -> Iterator[tuple[str, str]]:
    yield SHARED.script, script(STATIC)
    yield SHARED.styles, stylesheet(STATIC)
    contents = page(CONTENTS)
    yield _course_file({**contents, "html": contents["html"] + _gallery()})
    keys = [*(c.key for c in chapters()), GLOSSARY, *map(sheet_key, range(1, sheets + 1))]
    for done, key in enumerate(keys):
        progress("Writing the course and the exercises", done / len(keys))
        yield _course_file(page(key, sheets))


def _course_file(data: dict[str, Any]) -> tuple[str, str]:
    return f"{data['key']}.html", html_page(data["title"], "showCoursePage", data, shared=SHARED)


def _gallery() -> str:
    width, height = PICTURE_SIZE
    parts = []
    for heading, keys in samples_by_heading().items():
        cards = (
            f'<a href="sample-{key}.html"><img src="sample-{key}.svg" alt="" loading="lazy" '
            f'width="{width}" height="{height}"><b>{escape(samples()[key].name)}</b>'
            f"{escape(samples()[key].description)}</a>"
            for key in keys
        )
        parts.append(f'<h2>{escape(heading)}</h2><div class="wd-samples">{"".join(cards)}</div>')
    return f'<h1 id="gallery">Gallery</h1><p>{_ABOUT_THE_GALLERY}</p>{"".join(parts)}'
