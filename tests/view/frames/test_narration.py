"""What is said stays true when a sample is run in another way, and in the awkward cases."""

from dataclasses import replace

import pytest

from tests.films import film_of
from wdviz.algorithms import run
from wdviz.explain.cards import Question
from wdviz.explain.topics import answer
from wdviz.formats.own.samples import samples
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.view.export.plain_text import card_text
from wdviz.view.frames.family import Families
from wdviz.view.player.answers import subject_of

FIRST = samples()["01-first-look"]
UNBOUNDED_END = Instance(
    [Vertex("a", 1), Vertex("b")], [Edge("a", "b", mu=4), Edge("a", "b", -1)], Connectivity(k=2)
)


def frame(instance, phase, **changes):
    film = film_of(run(instance, replace(instance.settings, **changes)))
    return next(frame for frame in film.frames if frame.phase == phase)


def answered(instance, topic, option, phase):
    trace = run(instance, instance.settings)
    film = film_of(trace)
    subject = subject_of(trace, film, Families(trace, film.drawing))
    step = [frame.phase for frame in film.frames].index(phase)
    return card_text(answer(subject, Question(topic, option=option), step).card)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({}, FIRST.description),
        ({"drop": "lazy"}, "Wanted: the cheapest 2-edge-connected network."),
        ({"problem": "tree"}, "Wanted: the cheapest spanning tree."),
        ({"objective": "load"}, "Wanted: a 2-edge-connected network whose largest load is least."),
    ],
)
def test_a_description_is_told_only_of_its_own_run(changes, said):
    assert frame(FIRST, "instance", **changes).narration.endswith(said)


def test_the_first_lp_of_a_tree_names_its_rows():
    assert "x(E(U)) ≤ |U| − 1" in frame(FIRST, "solve", problem="tree").narration
    assert "E(U)" not in frame(FIRST, "solve").narration


def test_a_threshold_that_keeps_every_edge_is_not_called_too_low():
    probe = frame(samples()["15-thin-cut"], "probe", objective="load")
    assert "keeps 7 of 7 edges" in probe.narration
    assert "no t will do" in probe.narration


def test_a_result_has_no_empty_columns():
    table = frame(samples()["02-halves"], "result").card.blocks[-1]
    assert table.header == ("Vertex", "Load")
    assert {len(row.cells) for row in table.rows} == {2}


def test_each_corrected_guarantee_says_so():
    result = card_text(frame(UNBOUNDED_END, "result").card)
    assert "can fail. The cost guarantee is corrected" in result
    assert "0 or absent. The load guarantee is corrected" in result
    assert "corrected" not in card_text(frame(FIRST, "result").card)


def test_an_infinite_theta_bounds_no_weight():
    assert "(1 + θ)·b" in answered(FIRST, "accounts", 1, "result")
    assert "(1 + θ)·b" not in answered(UNBOUNDED_END, "accounts", 1, "result")


def test_the_count_says_where_it_departs_from_the_lemma():
    assert "The paper assumes x* < 1" in answered(FIRST, "tokens", 1, "solve")
    assert "The paper assumes" not in answered(samples()["02-halves"], "tokens", 1, "solve")
