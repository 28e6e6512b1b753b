"""What a run is compared with, and the figures of the table."""

from dataclasses import replace

import pytest

from tests.algorithms.cases import sample
from wdviz.algorithms import as_run, misfits, run
from wdviz.app.pages.compare.counterpart import counterpart
from wdviz.app.pages.compare.table import contenders, header_for, line_of
from wdviz.app.session.switching import switched
from wdviz.formats.own.samples import samples
from wdviz.model.groups import Group
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings


def row(instance, settings):
    return dict(zip(header_for(instance), line_of(run(instance, settings)).cells, strict=False))


@pytest.mark.parametrize(
    ("name", "left", "right"),
    [
        ("kiraly", "kiraly", "Weighted degrees"),
        ("kiraly", "weighted", "Király–Lau–Singh tree"),
        ("bansal", "nutov", "Bansal et al., b + 2"),
        ("bansal", "bansal", "Nutov"),
        ("bansal-cost", "bansal-cost", "Bansal et al., with costs, ε = 1/2"),
        ("bansal", "bansal-cost", "Bansal et al., with costs, ε = 1/4"),
        ("ghodsi", "ghodsi", "Weighted degrees, least load"),
        ("ghodsi", "weighted", "Ghodsi et al., least load"),
        ("nutov", "nutov", "Nutov, α = 3"),
        ("reorient", "reorient", None),
    ],
)
def test_the_counterpart_solves_the_same_problem_another_way(name, left, right):
    instance = sample(name)
    settings = switched(instance.settings, left)
    other = counterpart(instance, settings, misfits(instance))
    assert (other and row(instance, other)["Algorithm"]) == right
    assert other is None or as_run(other).polytope is as_run(settings).polytope


def test_every_contender_fits():
    for instance in samples().values():
        unfit = misfits(instance)
        names = {settings.algorithm for settings in contenders(instance, unfit)}
        assert instance.settings.algorithm in names
        assert names.isdisjoint(unfit)


def test_least_load_is_compared_only_where_the_instance_asks_for_it():
    def by_load(name):
        found = contenders(sample(name), misfits(sample(name)))
        return [settings.algorithm for settings in found if settings.objective == "load"]

    assert (by_load("ghodsi"), by_load("every-algorithm")) == (["weighted", "ghodsi"], [])


def test_groups_and_lower_bounds_count_even_for_an_algorithm_that_ignores_them():
    edges = Edge("a", "b", 1), Edge("b", "c", 1), Edge("a", "c", 5)
    triangle = Instance(tuple(map(Vertex, "abc")), edges, groups=(Group("cheap", (0, 1), 1),))
    blind = Settings(problem="tree")
    assert row(triangle, blind)["Worst against its bound"] == "2 > 1 in cheap"
    assert row(triangle, blind)["Promised"] == "no promise"
    heeded = row(triangle, triangle.settings)
    assert [heeded[each] for each in ("Cost", "Worst against its bound", "Promised")] == [
        "6",
        "all within",
        "≤ b",
    ]
    wanting = replace(triangle, groups=(Group("dear", (2,), lower=1),))
    assert row(wanting, blind)["Worst against its bound"] == "0 < 1 in dear"
    assert row(wanting, wanting.settings)["Promised"] == "≥ l − 1"


def test_an_arborescence_has_no_promise_on_its_cost():
    instance = sample("bansal")
    found = row(instance, instance.settings)
    assert (found["Cost at most"], found["Load at most"]) == ("no promise", "b + 2")


def test_a_lower_bound_found_without_an_lp_is_not_held_against_a_vertex():
    instance, column = sample("ghodsi"), "Worst against its bound"
    assert row(instance, instance.settings)[column] == "no bounds"
    assert row(instance.with_bound(12), instance.settings)[column] == "13 > 12 at d"
