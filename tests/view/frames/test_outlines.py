import random
from dataclasses import replace
from functools import reduce
from itertools import combinations

import pytest
import shapely

from tests.strategies import geometric
from wdviz.algorithms import run
from wdviz.formats.own.samples import samples
from wdviz.model.settings import Settings
from wdviz.view.frames.builder import film_of
from wdviz.view.frames.family import Families


def area_of(region):
    return reduce(shapely.symmetric_difference, map(shapely.Polygon, region.outline.rings))


def check_regions(trace):
    """Returns how many sets of two or more vertices were seen."""
    drawing = film_of(trace).drawing
    families, seen = Families(trace, drawing), 0
    for index in range(min(2, len(trace.iterations))):
        areas = {frozenset(region.members): area_of(region) for region in families.of(index)}
        for members, area in areas.items():
            seen += len(members) > 1
            for position, vertex in enumerate(drawing.vertices):
                disc = shapely.Point(vertex.x, vertex.y).buffer(vertex.radius * 0.95)
                assert area.contains(disc) if position in members else area.disjoint(disc)
        for small, large in combinations(sorted(areas, key=len), 2):
            if small < large:
                assert areas[large].buffer(1).contains(areas[small])
            else:
                assert areas[small].intersection(areas[large]).area < 1
    return seen


PLACEMENTS = {
    "true": lambda vertex, rng: (vertex.x, vertex.y),
    "scrambled": lambda vertex, rng: (rng.random(), rng.random()),
    "on a line": lambda vertex, rng: (rng.random(), 0),
    "piled up": lambda vertex, rng: (rng.randrange(3), rng.randrange(2)),
    "mostly missing": lambda vertex, rng: (
        (vertex.x, vertex.y) if rng.random() < 0.3 else (None, None)
    ),
}


@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("problem", ["network", "tree"])
def test_a_region_holds_its_members_and_nothing_else(placement, problem):
    seen = 0
    for seed in range(3):
        instance, rng = geometric(18, seed), random.Random(seed)
        spots = [PLACEMENTS[placement](vertex, rng) for vertex in instance.vertices]
        vertices = [
            replace(v, x=x, y=y) for v, (x, y) in zip(instance.vertices, spots, strict=True)
        ]
        seen += check_regions(run(replace(instance, vertices=vertices), Settings(problem=problem)))
    assert seen > 5


def test_the_regions_of_every_sample_are_truthful():
    assert sum(check_regions(run(sample, sample.settings)) for sample in samples().values()) > 20
