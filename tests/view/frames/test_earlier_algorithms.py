"""The films of the earlier algorithms show their runs, in every medium."""

from collections import Counter

import pytest

from tests.algorithms.cases import complete, sample, sample_run, solved
from tests.exports import AWKWARD_NAMES, exported, source_of
from tests.films import film_of
from wdviz.explain.cards import Question
from wdviz.explain.history import vertex_history
from wdviz.explain.topics import TOPICS, answer, offered
from wdviz.view.export.plain_text import account
from wdviz.view.player.answers import subject_of
from wdviz.view.tables import edge_table

NAMES = ["jain", "lau-et-al", "lau-singh", "singh-lau", "goemans", "splitting-off"]


def phases(trace):
    return [frame.phase for frame in film_of(trace).frames]


@pytest.mark.parametrize("name", NAMES)
def test_the_film_walks_its_own_pseudocode_and_ends_on_the_result(name):
    trace = sample_run(name)
    film = film_of(trace)
    assert {frame.line for frame in film.frames} - {None, "result"} == {
        key for key, _ in film.pseudocode
    } - {"result"}
    *_, last = film.scenes()
    dark = {i for i, look in last.edges.items() if look.style in ("fixed", "chosen")}
    assert dark == set(trace.edges)
    assert last.frame.card.title == "Result" and f"costs {trace.cost}," in last.frame.narration
    assert not any("Step 1" in frame.narration or "β" in frame.narration for frame in film.frames)


def test_bounds_are_dropped_before_edges_are_picked():
    trace = sample_run("lau-et-al")
    assert phases(trace) == ["instance", "solve", "remove", "drop", "fix", "result"]
    drop, fix = film_of(trace).frames[3:5]
    assert "h has 6 edges, more than 4, and keeps its bound" in drop.narration
    assert "b(h) from 3 to 0" in fix.narration


def test_arrows_point_at_their_heads():
    trace = sample_run("goemans")
    scene = next(s for s in film_of(trace).scenes() if s.frame.phase == "orient")
    ids = trace.instance.ids
    drawn = {i: ids[look.head] for i, look in scene.edges.items() if look.head is not None}
    assert drawn == trace.moves[0].heads


def test_copies_and_the_set_t_are_drawn():
    trace = sample_run("splitting-off")
    scenes = {scene.frame.phase: scene for scene in film_of(trace).scenes()}
    (region,) = scenes["parity"].frame.regions
    assert tuple(trace.instance.ids[v] for v in region.members) == trace.moves[0].vertices
    doubled = {i for i, look in scenes["result"].edges.items() if look.label == "2 copies"}
    assert doubled == {i for i, copies in Counter(trace.edges).items() if copies == 2}
    assert "removed now" not in set(edge_table(trace, 0)["State"])


def test_a_description_is_shown_only_with_its_own_algorithm():
    instance = sample("jain")
    assert film_of(solved(instance, "jain")).frames[0].narration == instance.description
    assert "cheapest spanning tree" in film_of(solved(instance, "goemans")).frames[0].narration


def test_the_account_tells_the_moves_and_the_reasons():
    text = account(sample_run("splitting-off"))
    assert "Move 2: The cheapest perfect matching on T adds d–e at cost 11" in text
    assert "Rounding cost 80, the matching 11, and splitting off saved 22." in text
    assert "add up to 9" in account(solved(complete("abc", k=3).with_bound(3), "splitting-off"))
    assert "f(b) = 3 > 2" in account(solved(complete("abc", {"b": 2}, k=3), "splitting-off"))


@pytest.mark.parametrize("name", NAMES)
def test_every_export(name):
    source = source_of(sample(name))
    step = len(source.film.frames) - 2
    opening = {"png": b"\x89PNG", "pdf": b"%PDF"}
    for suffix, start in opening.items():
        assert exported(source, suffix, step=step).data.startswith(start)
    for suffix in ("svg", "html"):
        assert (
            source.film.frames[step].title[-6:].encode() in exported(source, suffix, step=step).data
        )
    assert b"tikzpicture" in exported(source, "tex", step=step).data
    assert b"Minimize" in exported(source, "lp", step=step).data


@pytest.mark.parametrize("name", NAMES)
def test_every_question_on_offer_has_an_answer(name):
    source = source_of(sample(name))
    subject = subject_of(source.trace, source.film, source.families)
    questions = [Question("history", edge=i) for i in range(len(source.trace.instance.edges))]
    questions += [Question(topic, vertices=(0, 1)) for topic in offered(subject)]
    for question in questions:
        work, step = TOPICS[question.topic].work, offered(subject)[question.topic][1]
        found = [work(subject.trace, question, lambda *_: None)] if work else []
        assert answer(subject, question, step, *found).card.blocks


def test_a_history_counts_the_edges_that_the_drop_rule_counted():
    assert "with 2 edges left" in vertex_history(sample_run("lau-et-al"), "a").summary
    assert "leaves the bound 3 of d out" in vertex_history(sample_run("splitting-off"), "d").summary


def test_names_stay_text():
    names = AWKWARD_NAMES[:5]
    trace = solved(complete(names, dict.fromkeys(names[1:], 3), k=3), "splitting-off")
    told = " ".join(frame.narration for frame in film_of(trace).frames)
    assert all(name in told for name in names)
