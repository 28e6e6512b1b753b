"""The player as a figure in a lesson: some steps of a run, with only the layers that are wanted."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from wdviz.course.example import Example, Moment
from wdviz.explain import topics
from wdviz.explain.answer import Answer
from wdviz.explain.cards import Bar, Card, Question
from wdviz.explain.looks import EdgeLook, VertexLook
from wdviz.explain.marks import row_mark
from wdviz.explain.tight_set import uncross
from wdviz.model.errors import InputError, quoted
from wdviz.model.numbers import ZERO
from wdviz.model.wording import number
from wdviz.view.frames.family import regions_of
from wdviz.view.frames.film import Film, Frame, Region, Scene

Layers: TypeAlias = frozenset[str]
LAYERS = ("costs", "weights", "bounds", "loads", "sets", "account", "code")
_FEW_VERTICES = 10


@dataclass(frozen=True)
class Figure:
    example: Example
    film: Film
    layers: Layers
    families: Mapping[int, Sequence[Region]] = field(default_factory=dict)
    answer: Answer | None = None  # a card of the "Why?" menu that is always open


def layers_of(text: str) -> Layers:
    names = text.replace(",", " ").split()
    for name in names:
        if name not in LAYERS:
            raise InputError(f"{quoted(name)} cannot be shown. Use any of: {', '.join(LAYERS)}.")
    return frozenset(names)


def steps(example: Example, first: int, last: int, layers: Layers) -> Figure:
    if first > last:
        raise InputError(f"The steps run from {first + 1} back to {last + 1}. Turn them round.")
    scenes = list(_with_accounts(example.scenes))[first : last + 1]
    return _figure(example, scenes, layers, arcs=not first)


def _with_accounts(scenes: Sequence[Scene]) -> Iterator[Scene]:
    """The account stands from the first step to the last, so that its place is never empty."""
    account = Card(
        "No edge is fixed yet",
        (Bar("The LP paid", "0", 0, "value"), Bar("Rounding paid", "0", 0, "ink")),
    )
    for scene in scenes:
        account = scene.frame.account or account
        yield replace(scene, frame=replace(scene.frame, account=account))


def still(moment: Moment, layers: Layers) -> Figure:
    """Nothing in it has just changed, so that only what the student picks will glow."""
    return _figure(moment.example, [_calm(moment.scene)], layers, arcs=not moment.iteration)


def tokens(example: Example, index: int, layers: Layers) -> Figure:
    if "tokens" not in topics.offered(example.subject):
        raise InputError("The count of tokens is about the paper's algorithm. Use that.")
    step = example.subject.steps_of(index)[0]
    answer = topics.answer(example.subject, Question("tokens"), step)
    answer = replace(answer, card=replace(answer.card, tabs=()))
    return replace(still(example.at(step), layers), answer=answer)


def uncrossing(moment: Moment, s: frozenset[str], t: frozenset[str], layers: Layers) -> Figure:
    """Two tight sets that cross turn into two that do not, one set a step."""
    example, state, x = moment.example, moment.state, moment.x
    for side in (s, t):
        if sum(state.terms(side, x).values(), ZERO) != state.rhs(side):
            raise InputError(f"{example.names.side(side)} is not tight at this step.")
    if not (s & t and s - t and t - s):
        raise InputError(f"{example.names.side(s)} and {example.names.side(t)} do not cross.")
    found = uncross(state, s, t)
    joined = found.kind == "intersection and union"
    names = ("S", "T", *(("S ∩ T", "S ∪ T") if joined else ("S − T", "T − S")))
    colours = "value", "shared", "slack", "tight"
    marks = [
        row_mark(name, side, state, x, colour, moment.symbol)
        for name, side, colour in zip(names, (s, t, *found.parts), colours, strict=True)
    ]

    def told(at: int) -> str:
        mark = marks[at]
        edges = example.names.edges(mark.edges, 8) or "no edge"
        return (
            f"{mark.name} = {example.names.side(mark.side)} is tight: its row has {edges}, "
            f"with the sum {number(state.rhs(mark.side))}."
        )

    before, after = (
        " + ".join(state.polytope.edges_text(m.name) for m in pair)
        for pair in (marks[:2], marks[2:])
    )
    same = f"The new pair has the same edges as the old one: {after} = {before}."
    script = [
        ("The first set", told(0), [0], [0]),
        ("They cross", f"{told(1)} It overlaps S, and neither holds the other.", [0, 1], [1]),
        ("One new set", told(2), [0, 1, 2], [2]),
        ("The other", told(3), [0, 1, 2, 3], [3]),
        ("Uncrossed", f"{same} And it does not cross.", [2, 3], [2, 3]),
    ]
    regions = {r.name: r for r in regions_of(marks, example.instance, example.families.outlines)}
    calm = _calm(moment.scene)
    scenes = [
        replace(
            calm,
            frame=replace(
                calm.frame,
                phase="uncross",
                title=title,
                narration=narration,
                regions=tuple(r for n, r in regions.items() if names.index(n) in drawn),
                fresh_edges=tuple({i: None for at in glowing for i in marks[at].edges}),
            ),
        )
        for title, narration, drawn, glowing in script
    ]
    return _figure(example, scenes, layers - {"sets"}, arcs=False)


def _calm(scene: Scene) -> Scene:
    frame = replace(scene.frame, fresh_edges=(), fresh_vertices=(), was={}, notes={}, card=None)
    return replace(scene, frame=frame)


def _figure(example: Example, scenes: Sequence[Scene], layers: Layers, *, arcs: bool) -> Figure:
    film = example.film
    frames = tuple(_frame(example, scene, layers) for scene in scenes)
    costs = (f"cost {number(edge.cost)}" for edge in example.instance.edges)
    shapes = {i: replace(film.drawing.edges[i], cost=cost) for i, cost in enumerate(costs)}
    if "weights" not in layers:
        shapes = {i: replace(shape, tip="", weights=None, mu="") for i, shape in shapes.items()}
    vertices = film.drawing.vertices
    if len(vertices) <= _FEW_VERTICES:  # a figure is smaller than the player, and gets clicked
        vertices = tuple(replace(shape, radius=shape.radius * 1.25) for shape in vertices)
    iterations = {frame.iteration for frame in frames if frame.iteration is not None}
    film = replace(
        film,
        drawing=replace(film.drawing, vertices=vertices, edges=shapes),
        frames=frames,
        pseudocode=film.pseudocode if "code" in layers else (),
        requirements=film.requirements if arcs else (),
        folds=(),
        changes=(),
        opening=0,
    )
    return Figure(example, film, layers, {i: example.families.of(i) for i in sorted(iterations)})


def _frame(example: Example, scene: Scene, layers: Layers) -> Frame:
    frame, given = scene.frame, example.scenes[0].vertices
    bounded = example.instance.positions(example.trace.bounds)
    loaded = bounded if "loads" in layers else ()
    vertices = {
        v: look if v in loaded else given[v] if "bounds" in layers else VertexLook("free")
        for v, look in scene.vertices.items()
    }
    return replace(
        frame,
        edges={i: _edge(look, layers) for i, look in scene.edges.items()},
        vertices=vertices,
        notes={v: note for v, note in frame.notes.items() if v in loaded},
        iteration=frame.iteration if "sets" in layers else None,
        account=frame.account if "account" in layers else None,
        card=None,
    )


def _edge(look: EdgeLook, layers: Layers) -> EdgeLook:
    if look.priced and "costs" not in layers:
        look = replace(look, label=look.label.partition(", ")[2])  # μ follows the cost
    return look if "weights" in layers else replace(look, ends=None)
