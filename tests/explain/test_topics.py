import json
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.cases import graph, random_runs, solved
from tests.explain.instances import square, two_triangles
from tests.films import film_of
from wdviz.explain import typical
from wdviz.explain import your_turn as turn
from wdviz.explain.cards import Question, Table
from wdviz.explain.cutting_rounds import recorded_rounds
from wdviz.explain.topics import TOPICS, answer, answers, offered
from wdviz.model.errors import InputError
from wdviz.model.progress import silent
from wdviz.model.wording import in_full
from wdviz.view.export.plain_text import card_text
from wdviz.view.frames.family import Families
from wdviz.view.player import answers as player


def subject_of(trace):
    return shown(trace)[0]


def shown(trace):
    film = film_of(trace)
    families = Families(trace, film.drawing)
    return player.subject_of(trace, film, families), film, families


def table(card):
    found = next(block for block in card.blocks if isinstance(block, Table))
    return [tuple(map(in_full, row.cells)) for row in found.rows]


def exact(text):
    return Fraction(text.replace("−", "-"))


def check_every_question(trace):
    """Each step has an answer, and no answer about an iteration outlasts it."""
    subject, film, families = shown(trace)
    for name in offered(subject):
        topic, size = TOPICS[name], len(trace.instance.ids)
        question = Question(name, vertices=tuple(range(0, size, 2)) * (name in ("set", "history")))
        found = [topic.work(subject.trace, question, silent)] if topic.work else []
        covered = set()
        for each in answers(subject, question, subject.last // 2, *found):
            json.dumps(player.answer_data(subject, each, families.outlines), allow_nan=False)
            steps = range(each.steps[0], each.steps[1] + 1)
            covered.update(steps if each.question == question else ())
            if topic.when == "iterating":
                assert len({film.frames[step].iteration for step in steps}) == 1
        assert covered == set(range(subject.last + 1))


@pytest.fixture(autouse=True)
def short_sweeps(monkeypatch):
    monkeypatch.setattr(typical, "_MANY_RUNS", 5)


def test_every_question_is_answered_at_every_step():
    for trace in random_runs(20):
        check_every_question(trace)


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        ("jain", "network"),
        ("lau-et-al", "network"),
        ("lau-singh", "network"),
        ("singh-lau", "tree"),
        ("goemans", "tree"),
        ("splitting-off", "network"),
    ],
)
def test_the_older_algorithms_get_only_the_questions_that_fit(algorithm, problem):
    costs = {
        "ab": 2,
        "bc": 2,
        "ac": 2,
        "ad": 3,
        "bd": 3,
        "cd": 3,
        "ae": 2,
        "be": 3,
        "ce": 3,
        "de": 2,
    }
    trace = solved(graph(costs.items(), k=2, bounds=2), algorithm=algorithm, problem=problem)
    check_every_question(trace)
    assert not {"turn", "tokens", "accounts"} & offered(subject_of(trace)).keys()


def test_the_duals_on_the_card_add_up_to_the_optimum():
    for trace in random_runs(40, "solved"):
        subject = subject_of(trace)
        for index, iteration in enumerate(trace.iterations):
            card = answer(subject, Question("rows", option=1), subject.steps_of(index)[0]).card
            total = 0
            for row, slack, dual in table(card) if len(card.blocks) > 3 else ():
                sense, rhs = row.split()[-2:]
                total += exact(dual) * exact(rhs) * (-1 if sense == "≤" else 1)
                assert slack == "tight" or dual == "0"
            assert total == iteration.value


def test_the_jump_lands_on_the_step_that_changes_the_edge():
    for trace in random_runs(25, "solved"):
        subject, film, _ = shown(trace)
        for edge in range(len(trace.instance.edges)):
            (button,) = answer(subject, Question("history", edge), 0).card.buttons
            frame = film.frames[button.action.step]
            assert edge in frame.fresh_edges
            assert (frame.phase == "fix") == (edge in trace.edges)


def test_cards_use_the_labels_on_the_graph_and_picks_the_ids():
    instance = two_triangles(2)
    vertices = tuple(replace(v, label=f"Town{v.id.upper()}") for v in instance.vertices)
    subject = subject_of(solved(replace(instance, vertices=vertices)))
    step = subject.steps_of(0)[0]
    for question in (
        Question("history", 0),
        Question("history", vertices=(0,)),
        Question("set", vertices=(0, 3)),
        Question("rows"),
        Question("rows", option=1),
        Question("tokens", option=1),
        Question("turn", vertices=(1,)),
    ):
        text = card_text(answer(subject, question, step).card)
        assert "Town" in text
        assert not re.search(r"\b[a-f]–[a-f]\b|[({][a-f][,)}]|of [b-f]\b", text)
    settings, _ = turn.continued(subject, Question("turn", vertices=(1,)))
    assert settings.choices[0].drop == "b"


def test_parallel_edges_are_told_apart():
    subject = subject_of(solved(graph([("ab", 1), ("ab", 3)])))
    assert "a–b #2 is removed" in card_text(answer(subject, Question("history", 1), 0).card)


def test_a_run_that_the_solver_would_not_repeat_has_no_rounds():
    trace = solved(square())
    other = replace(trace, instance=two_triangles())
    with pytest.raises(InputError, match="another run"):
        recorded_rounds(other, Question("rounds"), silent)
