"""A user's rule is shown and explained like an algorithm, and nothing is promised for it."""

from fractions import Fraction

import wdviz
from tests.algorithms.test_own_rule import FIRST, wild_run
from tests.cases import prism
from tests.explain.test_topics import check_every_question, exact, subject_of
from tests.films import film_of
from tests.rules import strict, timid
from wdviz.explain.cards import Question
from wdviz.explain.topics import answer, offered
from wdviz.formats.own.samples import samples
from wdviz.model.residual import residuals
from wdviz.model.wording import in_full, number
from wdviz.view.export.plain_text import card_text


def test_its_why_is_narrated_once_an_iteration():
    trace = wdviz.solve(FIRST, rule=timid)
    frames = film_of(trace).frames
    quoting = [f.iteration for f in frames if "“The least edge that reaches 1/2.”" in f.narration]
    assert quoting == list(range(len(trace.iterations)))
    assert "a–c at x* = 1/2" in next(f for f in frames if f.phase == "fix").narration


def test_the_result_states_its_ratios():
    trace = wdviz.solve(FIRST, rule=timid)
    last = film_of(trace).frames[-1]
    worst = max(trace.loads[v] / bound for v, bound in FIRST.bounds.items())
    assert f"a ratio of {trace.cost / trace.lp_value}" in last.narration
    assert f"worst load / b = {worst}" in card_text(last.card)
    assert "guarantee" not in last.narration and "At most" not in card_text(last.card)


def test_the_gauges_follow_the_bounds_that_it_sets_and_it_ends_on_its_reason():
    for trace in map(wild_run, range(40)):
        film, states = film_of(trace), list(residuals(trace))
        for scene in film.scenes():
            if scene.frame.phase == "solve":
                for v, left in states[scene.frame.iteration].bounds.items():
                    badge = scene.vertices[trace.instance.index[v]].badge
                    assert badge.removesuffix(" left").endswith(number(left))
            for look in scene.vertices.values():
                assert look.style != "slack" or " < " in look.badge
        if trace.reason:
            assert film.frames[-1].narration == trace.reason


def test_it_gets_every_question_that_makes_sense():
    usual = {"history", "whatif", "point", "set", "rows", "rounds", "tokens", "optimum"}
    assert offered(subject_of(wdviz.solve(FIRST, rule=timid))).keys() == usual | {
        "payments",
        "tidy",
        "sweep",
    }
    assert offered(subject_of(wdviz.solve(FIRST, rule=strict))).keys() == usual
    raising = wdviz.solve(prism(2), rule=lambda state: wdviz.Decision(state.x, bounds={"a": 9}))
    assert "payments" not in offered(subject_of(raising))
    for trace in map(wild_run, range(15)):
        check_every_question(trace)


def test_its_payments_hold_with_the_factor_that_it_reached():
    thirds = wdviz.solve(
        samples()["03-thirds"], rule=lambda state: wdviz.Decision([min(state.x, key=state.x.get)])
    )
    subject = subject_of(thirds)
    least = min(step.x[i] for step in thirds.iterations for i in step.fixed)
    assert least < Fraction(1, 2)
    formula, chain, *_ = answer(subject, Question("payments"), subject.last).card.blocks
    cost, charges, lp = map(exact, in_full(chain.text).split(" ≤ "))
    assert formula.text == f"cost ≤ {1 / least}·charges ≤ {1 / least}·LP"
    assert thirds.cost == cost <= charges <= lp == thirds.lp_value / least
