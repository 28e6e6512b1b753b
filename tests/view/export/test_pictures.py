"""The layout, which every medium shares."""

import math
from dataclasses import replace
from itertools import combinations

import pytest

from tests.exports import FIGURE_1, FIRST_LOOK, awkward, sample, source_of
from tests.strategies import geometric, k4
from wdviz.explain.looks import EdgeLook
from wdviz.formats.own.samples import samples
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.instance import Instance, Vertex
from wdviz.model.wording import shown
from wdviz.view.export.lettering import width_of, wrapped
from wdviz.view.export.marks import Area, Box, Circle, Text
from wdviz.view.export.pictures import pictures, thumbnail
from wdviz.view.export.svg import to_svg


def picture_of(source, step, **options):
    return next(pictures(source.film, source.families, range(step, step + 1), **options))


def texts(picture):
    return [mark for mark in picture.marks if isinstance(mark, Text)]


def extent(text):
    width = width_of(text.text, text.size, text.bold)
    left = text.x - width * {"left": 0, "centre": 0.5, "right": 1}[text.align]
    return left, text.y - 0.65 * text.size, left + width, text.y + 0.1 * text.size


def assert_legible(picture):
    boxes = [(text.text, extent(text)) for text in texts(picture)]
    for words, (left, top, right, bottom) in boxes:
        assert 0 <= left <= right <= picture.width, words
        assert 0 <= top <= bottom <= picture.height, words
    for (first, a), (second, b) in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (first, second)
    for area in (mark for mark in picture.marks if isinstance(mark, Area)):
        for x, y in area.rings[0]:
            assert 0 <= x <= picture.width
            assert 0 <= y <= picture.height


@pytest.mark.parametrize("name", list(samples()))
def test_no_text_overlaps_or_is_cut_off(name):
    source = source_of(samples()[name], pace="batch")
    last = len(source.film.frames) - 1
    for step in {0, source.film.first_solution, last}:
        picture = picture_of(source, step)
        assert_legible(picture)
        narration = shown(source.film.frames[step].narration)
        assert " ".join(narration.split()) in " ".join(text.text for text in texts(picture))


def test_figure_1_shows_all_45_fractions():
    source = sample(FIGURE_1)
    picture = picture_of(source, source.film.first_solution, bare=True)
    values = [text.text for text in texts(picture) if text.colour == "value"]
    assert sorted(values) == sorted(map(str, source.trace.iterations[0].x.values()))
    assert (len(values), picture.unplaced) == (45, 0)


def test_labels_without_room_are_counted_in_the_legend():
    crowd = geometric(40, 1)
    huddled = [replace(v, x=v.x / 40, y=v.y / 40) for v in crowd.vertices[1:]]
    far = replace(crowd.vertices[0], x=9000, y=9000)
    source = source_of(replace(crowd, vertices=[far, *huddled]), pace="batch")
    picture = picture_of(source, source.film.first_solution)
    assert picture.unplaced > 0
    assert f"{picture.unplaced} label" in picture.text


def test_pair_requirements_show_on_the_first_step_only():
    source = source_of(replace(k4(), connectivity=Connectivity(pairs=[Pair("a", "c", 2)])))
    first, second = (picture_of(source, step, bare=True) for step in (0, 1))
    assert "r = 2" in first.text
    assert "r = 2" not in second.text


def test_the_graph_keeps_its_place_from_step_to_step():
    source = sample(FIRST_LOOK)
    places = set()
    for step in (0, 2, len(source.film.frames) - 1):
        picture = picture_of(source, step, bare=True)
        centres = frozenset(mark.centre for mark in picture.marks if isinstance(mark, Circle))
        places.add((picture.width, picture.height, centres))
    assert len(places) == 1


def test_the_panel_shows_the_family_and_then_the_result():
    source = sample(FIRST_LOOK)
    solved = picture_of(source, source.film.first_solution)
    for region in source.families.of(0):
        assert len(region.members) == 1 or region.name + region.caption in solved.text
    ending = picture_of(source, len(source.film.frames) - 1)
    assert f"{source.trace.guarantee.cost_limit}Guarantee" in ending.text
    assert not any(isinstance(mark, Box) and mark.corner == 5 for mark in ending.marks)


@pytest.mark.parametrize("end", ["u", "v"])
def test_an_arrow_points_at_its_head(end):
    source = sample(FIRST_LOOK)
    film, head = source.film, getattr(source.film.drawing.edges[0], end)
    frame = replace(film.frames[0], edges={0: EdgeLook("fixed", head=head)}, regions=())
    picture = picture_of(replace(source, film=replace(film, frames=(frame,))), 0, bare=True)
    (arrow,) = (mark for mark in picture.marks if isinstance(mark, Area))
    name = next(text for text in texts(picture) if text.text == film.drawing.vertices[head].name)
    tip, *barbs = (math.dist(point, (name.x, name.y)) for point in arrow.rings[0])
    assert tip < min(50, *barbs)


@pytest.mark.parametrize(
    "instance",
    [Instance([], []), Instance([Vertex("a")], []), awkward(), awkward(("a" * 400, "b", "c"))],
    ids=["empty", "one vertex", "awkward names", "long name"],
)
def test_odd_instances_are_legible(instance):
    source = source_of(instance)
    for step in (source.film.first_solution, len(source.film.frames) - 1):
        assert_legible(picture_of(source, step))
        assert_legible(picture_of(source, step, bare=True))


def test_a_relation_is_not_split_over_lines():
    room = width_of("the guarantee, θ =", 10)
    assert wrapped("the guarantee, θ = 1.", room, 10) == ["the guarantee,", "θ = 1."]


def test_a_thumbnail_can_be_dark_and_wordless():
    film, families = sample(FIRST_LOOK).film, sample(FIRST_LOOK).families
    first = thumbnail(film, families, film.first_solution, (800, 500), labels=True)
    assert ">5/6<" in to_svg(first, "light")
    last = thumbnail(film, families, len(film.frames) - 1, (320, 200), labels=False)
    wordless = to_svg(last, "dark")
    assert "<text" not in wordless
    assert '<rect width="320" height="200" fill="#0e1117"/>' in wordless
