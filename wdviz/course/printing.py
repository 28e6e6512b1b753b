"""Sheets of exercises on paper, one page each, and their key: as PDF, or as LaTeX to edit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from wdviz.course.exercises import Exercise, exercises
from wdviz.course.figures import Figure
from wdviz.course.tasks import FillIn
from wdviz.explain.answer import Picture as Overlay
from wdviz.explain.cards import Card, Light
from wdviz.model.progress import Progress, silent
from wdviz.model.wording import in_full
from wdviz.view.export.fonts import fonts_for
from wdviz.view.export.lettering import wrapped
from wdviz.view.export.marks import Line, Mark, Picture, Stroke, Text, moved
from wdviz.view.export.painter import Painter, to_pdf
from wdviz.view.export.pictures import thumbnail
from wdviz.view.export.tex_setup import definitions, preamble
from wdviz.view.export.tex_text import to_tex
from wdviz.view.export.tikz import to_tikz
from wdviz.view.frames.family import regions_of

_A4 = 794, 1123
_MARGIN, _GUTTER, _TOP = 44, 26, 92
_GRAPH = 520, 330  # as it is laid out, before it is shrunk into its column
_TYPE = 13
_DOCUMENT = r"""%s%s
\newcommand{\exercise}[2]{\begin{minipage}[t]{0.48\linewidth}
  \raggedright #1\par\medskip #2\end{minipage}}
\begin{document}
\wdvizfont
%s\end{document}
"""


class _Page(NamedTuple):
    title: str
    field: str  # at the right of the title
    entries: Sequence[tuple[str, Picture]]


def printed(sheets: range, suffix: str, progress: Progress = silent) -> tuple[bytes, bytes]:
    """The sheets, and the key."""
    questions, answers = [], []
    for done, sheet in enumerate(sheets):
        progress(f"Making sheet {sheet}", done / len(sheets))
        found = list(enumerate(exercises(sheet), 1))
        asked = [(f"{at}. {each.question}", _asked(each)) for at, each in found]
        worked = [(f"{at}. {in_full(each.task.worked.text)}", _worked(each)) for at, each in found]
        questions.append(_Page(f"Iterative rounding: sheet {sheet}", "Name: " + "_" * 26, asked))
        answers.append(_Page(f"Key to sheet {sheet}", "", worked))
    write = _latex if suffix == ".tex" else _pdf
    return write(questions), write(answers)


def _asked(exercise: Exercise) -> Picture:
    task = exercise.task
    return _graph(exercise.figure, Overlay(), task.light if isinstance(task, FillIn) else None)


def _worked(exercise: Exercise) -> Picture:
    worked = exercise.task.worked
    return _graph(exercise.figure, worked.picture or Overlay(), worked.light)


def _graph(figure: Figure, overlay: Overlay, light: Light | None) -> Picture:
    example, (frame,) = figure.example, figure.film.frames
    frame = replace(
        frame,
        edges={**frame.edges, **overlay.edges},
        regions=regions_of(overlay.marks or (), example.instance, example.families.outlines),
        card=Card("", (), light=light),
    )
    film = replace(figure.film, frames=(frame,))
    return thumbnail(film, example.families, 0, _GRAPH, labels=True)


def _pdf(pages: Sequence[_Page]) -> bytes:
    pictures = (Picture(*_A4, page.title, tuple(_laid_out(page))) for page in pages)
    return to_pdf(pictures, Painter("light", fonts_for("")), pages[0].title)


def _laid_out(page: _Page) -> Iterator[Mark]:
    right = _A4[0] - _MARGIN
    yield Text(_MARGIN, 62, page.title, 21, bold=True)
    yield Text(right, 62, page.field, _TYPE, align="right")
    yield Line((_MARGIN, 74), (right, 74), Stroke("plain"))
    width, height = (right - _MARGIN - _GUTTER) / 2, (_A4[1] - _TOP - _MARGIN / 2) / 3
    for at, (text, graph) in enumerate(page.entries):
        left, top = _MARGIN + at % 2 * (width + _GUTTER), _TOP + at // 2 * height
        lines = wrapped(text, width, _TYPE)
        for row, line in enumerate(lines, 1):
            yield Text(left, top + row * _TYPE * 1.3, line, _TYPE)
        taken = (len(lines) + 0.6) * _TYPE * 1.3
        scale = min(width / graph.width, (height - taken) / graph.height)
        yield from (moved(mark, (left, top + taken), scale) for mark in graph.marks)


def _latex(pages: Sequence[_Page]) -> bytes:
    def body(page: _Page) -> Iterator[str]:
        yield f"{{\\Large\\bfseries {to_tex(page.title)}}}\\hfill\n"
        yield f"{to_tex(page.field)}\\par\\bigskip\n"
        for at, (text, graph) in enumerate(page.entries):
            after = "\\par\\vfill" if at % 2 else "\\hfill"
            yield f"\\exercise{{{to_tex(text)}}}{{%\n{to_tikz(graph, 'light')}}}{after}\n"
        yield "\\par\\vfill\\newpage\n"

    text = "".join(part for page in pages for part in body(page))
    return (_DOCUMENT % (preamble("210mm", "297mm", "18mm"), definitions(text), text)).encode()
