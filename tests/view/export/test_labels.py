"""Pictures get their labels from the player's scripts."""

import math
from dataclasses import replace

import shapely

from tests.exports import FIRST_LOOK, sample, source_of
from tests.strategies import geometric
from wdviz.cli import main
from wdviz.formats.own.samples import samples
from wdviz.view.export.marks import Box, Circle, Line, Text
from wdviz.view.export.pictures import pictures


def bare(source, step, **options):
    return next(pictures(source.film, source.families, [step], bare=True, **options))


def texts(picture):
    return [mark.text for mark in picture.marks if isinstance(mark, Text)]


def boxed(picture):
    """Each label's rectangle, with its first line."""
    for box, text in zip(picture.marks, picture.marks[1:], strict=False):
        if isinstance(box, Box):
            yield shapely.box(box.left, box.top, box.left + box.width, box.top + box.height), text


def test_weights_stay_and_costs_come_on_request():
    source = source_of(samples()["07-bound-exceeded"])
    last = len(source.film.frames) - 1
    assert {"w=3", "w=2", "7 > 3"} <= set(texts(bare(source, last)))
    assert not any(text.startswith("c=") for text in texts(bare(source, last)))
    costs = [int(text[2:]) for text in texts(bare(source, last, costs=True)) if text[:2] == "c="]
    assert sum(costs) == source.trace.cost


def test_the_command_line_switches_costs_on(tmp_path):
    assert main(["export", str(FIRST_LOOK), "--costs", "-o", str(tmp_path / "a.svg")]) == 0
    assert ">c=7<" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert main(["export", str(FIRST_LOOK), "--key-steps", "-o", str(tmp_path / "a.svg")]) == 2


def test_a_change_reads_from_and_to():
    assert {"5/6 → 1/2 ↓", "1/2 → 1 ↑", "1/2 → 0 ↓"} <= set(texts(bare(sample(FIRST_LOOK), 6)))


def test_a_value_keeps_off_the_other_edges():
    source = source_of(samples()["18-no-integer-solution"])
    picture = bare(source, source.film.first_solution)
    lines = [
        shapely.LineString([mark.start, mark.end])
        for mark in picture.marks
        if isinstance(mark, Line) and mark.stroke.colour == "value"
    ]
    crossed = [sum(map(box.intersects, lines)) for box, t in boxed(picture) if t.colour == "value"]
    assert crossed == [1] * len(source.trace.iterations[0].x)


def test_a_long_name_is_nearest_to_its_own_vertex():
    instance = geometric(30, 2)
    vertices = [
        replace(v, label=f"{i:02} Frankfurt am Main") for i, v in enumerate(instance.vertices)
    ]
    picture = bare(source_of(replace(instance, vertices=vertices), pace="batch"), 0)
    discs = [mark for mark in picture.marks if isinstance(mark, Circle)]
    named = [(box, int(text.text[:2])) for box, text in boxed(picture) if text.colour == "ink"]
    assert len(named) > 25
    for box, own in named:
        gaps = [box.distance(shapely.Point(disc.centre)) - disc.radius for disc in discs]
        assert math.isclose(gaps[own], min(gaps))
