"""A sheet of five exercises. Its number is the seed, so each student can have their own."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import NamedTuple

from wdviz.algorithms import run
from wdviz.course.example import Example, Moment
from wdviz.course.figures import Figure, still
from wdviz.course.lesson import Asked, Lesson
from wdviz.course.markup import Html
from wdviz.course.questions import extreme, sets, steps
from wdviz.course.tasks import Task
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.numbers import HALF, ONE, ZERO
from wdviz.model.residual import degrees, fractional_loads
from wdviz.model.settings import Settings

LAST_SHEET = 999_999
MOST_SHEETS = 2_000  # that one command writes

_NAMES = "abcdef"
# Two drawings without a crossing, in which no edge passes near a third vertex.
_PRISM = [(0, 0), (210, 190), (0, 380), (680, 0), (470, 190), (680, 380)]
_WHEEL = [
    (round(330 + 330 * math.sin(turn)), round(220 - 220 * math.cos(turn)))
    for turn in (2 * math.pi * i / 5 for i in range(5))
] + [(330, 230)]
_SHAPES = (
    (_PRISM, ((0, 3), (1, 4), (2, 5), (0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5))),
    (_WHEEL, (*((i, (i + 1) % 5) for i in range(5)), *((i, 5) for i in range(5)))),
)
_QUARTER = Fraction(1, 4)

Point = dict[int, Fraction]


class Exercise(NamedTuple):
    question: str
    on_screen: str  # how to answer there
    task: Task
    figure: Figure


def exercise_sheet(sheet: int) -> Lesson:
    asked = (
        Asked(str(at), f"{at}. {each.question} {each.on_screen}".strip(), each.task, each.figure)
        for at, each in enumerate(exercises(sheet), 1)
    )
    title = f"Exercises, sheet {sheet}"
    return Lesson(title, (Html(f"<h1>{title}</h1>"), *asked), in_order=False)


def exercises(sheet: int) -> Iterator[Exercise]:
    kinds: tuple[Callable[[Random], Exercise], ...]
    kinds = _violated_cut, _tight_sets, _extreme_point, _qualifying, _bounds_left
    for at, make in enumerate(kinds):
        yield make(Random(f"{sheet} {at}"))


def _graph(random: Random) -> Instance:
    points, pairs = random.choice(_SHAPES)
    names = random.sample(_NAMES, len(_NAMES))
    vertices = (Vertex(name, None, *points[names.index(name)]) for name in _NAMES)
    ends = sorted(sorted((names[i], names[j])) for i, j in pairs)
    edges = (Edge(u, v, Fraction(random.randint(1, 9))) for u, v in ends)
    return Instance(tuple(vertices), tuple(edges), Connectivity(k=1))


def _weighted(graph: Instance, random: Random) -> Instance:
    def weight() -> Fraction:
        return Fraction(random.choice((1, 1, 2, 3)))

    return replace(graph, edges=tuple(replace(e, wu=weight(), wv=weight()) for e in graph.edges))


def _slacks(instance: Instance, x: Point) -> list[tuple[int, Fraction]]:
    """For each cut, the size of its smaller side and what it has to spare."""
    sides = (set(s) for size in (1, 2, 3) for s in combinations(_NAMES[: 6 - size // 3], size))
    return [
        (len(side), sum((x[i] for i in x if instance.edges[i].crosses(side)), ZERO) - 1)
        for side in sides
    ]


def _point_with(
    random: Random, unit: Fraction, suits: Callable[[list[tuple[int, Fraction]]], bool]
) -> tuple[Instance, Point]:
    """Multiples of `unit`, with just enough at the single vertices."""
    while True:
        instance = _graph(random)
        x = dict.fromkeys(range(len(instance.edges)), ZERO)
        for v in random.sample(_NAMES, len(_NAMES)):
            at_v = [i for i, edge in enumerate(instance.edges) if v in (edge.u, edge.v)]
            while sum(x[i] for i in at_v) < 1:
                x[random.choice(at_v)] += unit
        if suits(_slacks(instance, x)):
            return instance, x


def _violated_cut(random: Random) -> Exercise:
    def suits(slacks: list[tuple[int, Fraction]]) -> bool:
        short = [slack for _, slack in slacks if slack < 0]
        return len(short) == 1 and short[0] > -1  # a cut at 0 is seen without adding

    instance, x = _point_with(random, _QUARTER, suits)
    moment = Example(instance, Settings()).under(x)
    question = "Every set needs 1. Find a violated set."
    return Exercise(question, "", sets.violated(moment), _figure(moment))


def _tight_sets(random: Random) -> Exercise:
    def suits(slacks: list[tuple[int, Fraction]]) -> bool:
        tight = sum(size > 1 and not slack for size, slack in slacks)
        return min(slack for _, slack in slacks) >= 0 and 2 <= tight <= 3

    instance, x = _point_with(random, _QUARTER, suits)
    moment = Example(instance, Settings()).under(x)
    question = (
        "Every set needs 1. Mark all tight sets of two or three vertices. "
        "A set and its other side count as one."
    )
    return Exercise(question, "Check them one at a time.", sets.all_tight(moment), _figure(moment))


def _extreme_point(random: Random) -> Exercise:
    """Yes and no are equally likely, and both are made of halves."""
    question = (
        "Every set needs 1, and this point is feasible. Is it extreme? "
        "If not, find an edge that can move both up and down. Others may change with it."
    )
    wanted = random.random() < 0.5
    while True:
        instance, x = _point_with(random, HALF, lambda cuts: min(gap for _, gap in cuts) >= 0)
        halves = [i for i in x if x[i] == HALF]
        # An edge that can be lowered on its own would give the answer away.
        needed = (min(gap for _, gap in _slacks(instance, x | {i: ZERO})) < 0 for i in halves)
        if len(halves) >= 4 and all(needed):
            moment = Example(instance, Settings()).under(x)
            task = extreme.extreme(moment)
            if task.buttons[0][1].right == wanted:
                return Exercise(question, "Click that edge.", task, _figure(moment))


def _qualifying(random: Random) -> Exercise:
    """Random costs seldom give small fractions. Bounds that a point of quarters fills do."""
    settings = Settings(beta=2, prune=False)  # on six vertices, every bound would qualify under 5
    question = (
        f"This is x*. Take β = {settings.drop_at}. The edges at 0 are removed, and none is fixed "
        "yet. Mark every edge that may be fixed, and every vertex whose bound may be dropped."
    )
    while True:
        graph, point = _point_with(random, _QUARTER, lambda cuts: min(gap for _, gap in cuts) >= 0)
        graph = _weighted(graph, random)
        loads = fractional_loads(graph, point, {})
        instance = graph.with_bounds({v: loads[v] for v in random.sample(_NAMES, 5)})
        x = run(instance, settings).iterations[0].x
        few = sum(degrees(instance, x)[v] <= settings.drop_at for v in instance.bounds)
        large = sum(value >= HALF for value in x.values())
        readable = all(value.denominator <= 12 for value in x.values())
        if readable and 0 < 2 * few < len(instance.bounds) and 0 < 2 * large <= len(x):
            example = Example(instance, settings)
            moment = example.at(example.film.first_solution)
            return Exercise(question, "", steps.qualifying(moment), _figure(moment, "bounds"))


def _bounds_left(random: Random) -> Exercise:
    while True:
        graph, bounds = _weighted(_graph(random), random), {}
        for v in random.sample(_NAMES, 4):
            weights = (e.wu if e.u == v else e.wv for e in graph.edges if v in (e.u, e.v))
            bounds[v] = max(weights) + random.randint(0, 1)  # Step 1 then deletes nothing
        example = Example(graph.with_bounds(bounds), Settings())
        moment = example.at(example.film.first_solution)
        for i, x in moment.x.items():
            edge = graph.edges[i]
            if HALF <= x < ONE and edge.wu != edge.wv and {edge.u, edge.v} <= bounds.keys():
                question = (
                    f"This is x*. The edge {example.names.edge(i)} is fixed, at x* = {x}. "
                    "What is left of the bounds at its ends?"
                )
                task = steps.bounds_left(moment, i)
                return Exercise(question, "", task, _figure(moment, "bounds", "weights"))


def _figure(moment: Moment, *layers: str) -> Figure:
    return still(moment, frozenset(layers))
