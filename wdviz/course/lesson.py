"""A lesson, read from its Markdown. docs/course.md is the authors' reference."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from hashlib import sha256
from html import unescape
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

from wdviz.algorithms import wished
from wdviz.course import figures
from wdviz.course.example import Example, Moment
from wdviz.course.figures import Figure
from wdviz.course.markup import Directive, Html, LessonError, Prose, Renderer, parts_of
from wdviz.course.quantities import holds, value_of
from wdviz.course.questions import by_hand, extreme, sets, steps, written
from wdviz.course.tasks import Task
from wdviz.explain.cards import Light
from wdviz.explain.marks import light
from wdviz.formats import load
from wdviz.formats.own.samples import sample_hint, sample_key, samples
from wdviz.formats.reading import open_file
from wdviz.formats.text.decoding import decode
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.numbers import whole
from wdviz.model.settings import OPTIONS
from wdviz.model.wording import clean, unrounded

GRAPHS = Path(__file__).parent / "chapters" / "graphs"
_IMAGES = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".svg": "svg+xml"}
_AT = ("step", "x", "show")
_QUESTIONS = {  # with the options of each
    "choice": (*_AT, "light"),
    "number": (*_AT, "light"),
    "break": ("show",),
    "build": ("values", "x", "most", "below", "show"),
    "violated": _AT,
    "tight": (*_AT, "least", "crossing"),
    "all-tight": (*_AT, "least"),
    "extreme": _AT,
    "delete": ("show",),
    "fix": ("step", "show"),
    "drop": ("step", "show"),
    "step": ("step", "show"),
    "qualify": ("step", "show"),
    "left": ("step", "show", "edge"),
}


@dataclass(frozen=True)
class Shown:
    figure: Figure
    caption: Html


@dataclass(frozen=True)
class Asked:
    key: str  # under which the browser remembers that it is done
    prompt: str
    task: Task
    figure: Figure | None


@dataclass(frozen=True)
class Lesson:
    title: str
    parts: tuple[Html | Shown | Asked, ...]
    in_order: bool = True  # what follows a question waits for its answer


Part: TypeAlias = Html | Shown | Asked


def read_lesson(path: Path) -> Lesson:
    text = decode(open_file(path).data, None, []).replace("\r\n", "\n")
    reader = _Reader(path.parent)
    try:
        parts = tuple(part for each in parts_of(text) for part in reader.read(each))
    except LessonError as error:
        raise InputError(f"{clean(path.name)}, {error}") from None
    if not parts:
        raise InputError(f"{clean(path.name)} has no text and no figure.")
    heading = isinstance(parts[0], Html) and re.search("<h1>(.*?)</h1>", parts[0], re.DOTALL)
    return Lesson(unescape(re.sub("<[^>]*>", "", heading[1])) if heading else path.stem, parts)


class _Reader:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._example: Example | None = None
        self.render = Renderer(lambda text: unrounded(self.value(text)), self.image)
        self.directives: dict[str, Callable[[Directive], Part | None]] = {
            "graph": self.graph,
            "check": self.check,
            "figure": self.figure,
            "uncross": self.uncross,
            "tokens": self.tokens,
            "ask": self.ask,
            "aside": self.aside,
        }

    def read(self, source: Prose | Directive) -> Iterator[Part]:
        if isinstance(source, Prose):
            yield self.render.html(source)
            return
        try:
            known = self.directives[_one_of(source.name, self.directives, "directive")]
            if part := known(source):
                yield part
        except LessonError:
            raise
        except InputError as error:
            raise LessonError(source.line, error) from None

    @property
    def example(self) -> Example:
        if self._example is None:
            raise InputError("There is no graph yet. Put a line ::graph FILE before this one.")
        return self._example

    def value(self, text: str) -> Fraction:
        return value_of(text, self._example)

    def image(self, address: str) -> str:
        path = self.folder / unquote(address)
        if "//" in address or path.suffix.lower() not in _IMAGES:
            raise InputError(
                f"The picture {quoted(address)} cannot be built in. Give a file beside the lesson, "
                f"ending in {', '.join(_IMAGES)}."
            )
        data = b64encode(open_file(path).data).decode("ascii")
        return f"data:image/{_IMAGES[path.suffix.lower()]};base64,{data}"

    def graph(self, directive: Directive) -> None:
        options = _options(directive, (*OPTIONS, "prune", "alpha", "beta", "k", "bound"), words=1)
        instance = self._instance(directive.words[0])
        if "k" in options:
            instance = instance.with_k(whole(options.pop("k"), "k"))
        if (bound := options.pop("bound", None)) is not None:
            instance = instance.with_bound(None if bound == "none" else bound)
        wishes: dict[str, object] = {**options}
        if "prune" in options:
            wishes["prune"] = _one_of(options["prune"], ("yes", "no"), "value of prune") == "yes"
        settings, unmet = wished(instance.settings, wishes)
        if unmet:
            raise InputError(unmet)
        self._example = Example(instance, settings)

    def _instance(self, name: str) -> Instance:
        if (self.folder / name).is_file():
            return load(self.folder / name)
        if name in (path.stem for path in GRAPHS.iterdir()):
            return load(GRAPHS / f"{name}.json")
        if key := sample_key(name):
            return samples()[key]
        raise InputError(
            f"{quoted(name, 200)} is no file beside the lesson, and no sample such as 02-halves. "
            f"{sample_hint(name)}".rstrip()
        )

    def check(self, directive: Directive) -> None:
        if not holds(directive.rest, self._example):
            raise InputError(f"The check {quoted(directive.rest, 200)} fails on this graph.")

    def figure(self, directive: Directive) -> Shown:
        options = _options(directive, (*_AT, "steps"))
        if "step" in options or "x" in options:
            return self._shown(figures.still(self._moment(options), _layers(options)), directive)
        first, _, last = options.get("steps", "1-last").partition("-")
        span = self.example.step(first), self.example.step(last or first)
        return self._shown(figures.steps(self.example, *span, _layers(options)), directive)

    def uncross(self, directive: Directive) -> Shown:
        options = _options(directive, _AT, words=2)
        s, t = map(self.example.side, directive.words)
        figure = figures.uncrossing(self._moment(options), s, t, _layers(options))
        return self._shown(figure, directive)

    def tokens(self, directive: Directive) -> Shown:
        options = _options(directive, ("iteration", "show"))
        index = self.example.iteration(options.get("iteration", "1"))
        return self._shown(figures.tokens(self.example, index, _layers(options)), directive)

    def aside(self, directive: Directive) -> Html:
        title = self.render.inline(directive.rest or "More", directive.line)
        body = self.render.text(directive.body, directive.line + 1)
        return Html(f"<details><summary>{title}</summary>{body}</details>")

    def ask(self, directive: Directive) -> Asked:
        kind = _one_of("".join(directive.words[:1]), _QUESTIONS, "question")
        options = _options(directive, _QUESTIONS[kind], words=1)
        prompt, answers = written.prompt_and_options(directive)
        if not prompt.strip():
            raise InputError("The question has no text. Write it between :::ask and :::.")
        if answers and kind not in ("choice", "number"):
            raise InputError(f"The answers to {kind} are worked out. Leave the list out.")
        moment: Moment | None = None
        task: Task
        if kind == "choice":
            task = written.choice(answers, self.render, self._light(options))
        elif kind == "number":
            task = written.number(answers, self.render, self.value, self._light(options))
        elif kind in ("break", "build"):
            moment, task = self.example.under({}), self._by_hand(kind, options)
        else:
            moment = self.example.at(0) if kind == "delete" else self._moment(options)
            task = self._on_a_point(kind, moment, options)
        if moment is None and options:
            moment = self._moment(options)
        key = sha256(f"{directive.rest}\n{prompt}".encode()).hexdigest()[:8]
        figure = figures.still(moment, _layers(options)) if moment else None
        return Asked(key, self.render.text(prompt, directive.line + 1), task, figure)

    def _by_hand(self, kind: str, options: dict[str, str]) -> Task:
        if kind == "break":
            return by_hand.breaking(self.example)
        values = [self.value(value) for value in options.get("values", "0 1").split()]
        limit = options.get("below", options.get("most"))
        start = self.example.point(options.get("x", ""))
        most = None if limit is None else self.value(limit)
        return by_hand.building(self.example, values, start, most, strict="below" in options)

    def _on_a_point(self, kind: str, moment: Moment, options: dict[str, str]) -> Task:
        least = whole(options.get("least", "2"), "least")
        crossing = self.example.side(options["crossing"]) if "crossing" in options else None
        questions: dict[str, Callable[[], Task]] = {
            "violated": lambda: sets.violated(moment),
            "tight": lambda: sets.tight(moment, least, crossing),
            "all-tight": lambda: sets.all_tight(moment, least),
            "extreme": lambda: extreme.extreme(moment),
            "delete": lambda: steps.too_heavy(moment),
            "fix": lambda: steps.next_step(moment, ["edge"]),
            "drop": lambda: steps.next_step(moment, ["vertex"]),
            "step": lambda: steps.next_step(moment, ["edge", "vertex"]),
            "qualify": lambda: steps.qualifying(moment),
            "left": lambda: steps.bounds_left(moment, self.example.edge(options.get("edge", ""))),
        }
        return questions[kind]()

    def _moment(self, options: dict[str, str]) -> Moment:
        example = self.example
        if "x" in options and "step" in options:
            raise InputError("Give a step of the run or a point x of your own, not both.")
        if "x" in options:
            return example.under(example.point(options["x"]))
        given = options.get("step")
        return example.at(example.film.first_solution if given is None else example.step(given))

    def _light(self, options: dict[str, str]) -> Light | None:
        if "light" not in options:
            return None
        example, names = self.example, options["light"].split()
        vertices = [name for name in names if name in example.instance.index]
        edges = [example.edge(name) for name in names if name not in vertices]
        return light(example.instance, edges, vertices)

    def _shown(self, figure: Figure, directive: Directive) -> Shown:
        return Shown(figure, self.render.text(directive.body, directive.line + 1))


def _layers(options: dict[str, str]) -> figures.Layers:
    return figures.layers_of(options.get("show", ""))


def _one_of(name: str, known: Collection[str], noun: str) -> str:
    if name not in known:
        raise InputError(f"{quoted(name)} is no {noun}. Use one of: {', '.join(known)}.")
    return name


def _options(directive: Directive, known: Collection[str], words: int = 0) -> dict[str, str]:
    for name in directive.options:
        _one_of(name, known, "option here")
    if len(directive.words) > words:
        raise InputError(
            f"{quoted(directive.words[words])} is not understood. Write options like name=value, "
            'and put "quotation marks" round a value with spaces.'
        )
    if len(directive.words) < words:
        wanted = 'two sets, like "a b" "b c"' if words == 2 else "a file or a sample"
        raise InputError(f"{directive.name} needs {wanted}.")
    return dict(directive.options)
