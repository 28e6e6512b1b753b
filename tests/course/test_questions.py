"""Verdicts against brute force that shares no code with them."""

import re
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import pytest

from tests.brute_force import rank
from tests.course.lessons import chapter, questions
from wdviz.course.example import Example
from wdviz.course.exercises import exercises
from wdviz.course.lesson import GRAPHS
from wdviz.course.questions import by_hand, extreme, sets
from wdviz.course.tasks import Item, SetValues
from wdviz.formats import load
from wdviz.formats.own.samples import samples
from wdviz.model.settings import Settings

SHEETS = range(1, 7)


@cache
def sheet(number):
    return list(exercises(number))


def shown_point(figure):
    """As the student reads it off the labels."""
    return {i: Fraction(look.label) for i, look in figure.film.frames[0].edges.items()}


def cuts(instance):
    for mask in range(1, 2 ** len(instance.ids) - 1):
        side = {v for bit, v in enumerate(instance.ids) if mask >> bit & 1}
        yield mask, [i for i, e in enumerate(instance.edges) if (e.u in side) != (e.v in side)]


def is_feasible(instance, x):
    within = all(0 <= value <= 1 for value in x.values())
    return within and all(sum(x[i] for i in cut) >= 1 for _, cut in cuts(instance))


def assert_sums_add_up(text):
    for terms, total in re.findall(r"up to ((?:\S+ \+ )+\S+) = ([^\s,]+)", text):
        assert sum(map(Fraction, terms.split(" + "))) == Fraction(total)


@pytest.mark.parametrize("number", SHEETS)
def test_violated_and_tight_sets(number):
    violated, tight = sheet(number)[:2]
    x = shown_point(violated.figure)
    for mask, cut in cuts(violated.figure.example.instance):
        verdict, total = violated.task.sets[mask], sum(x[i] for i in cut)
        assert verdict.right == (total < 1) and f" {total}, and it needs 1" in verdict.text
        assert_sums_add_up(verdict.text)
    x, instance = shown_point(tight.figure), tight.figure.example.instance
    expected = {m for m, cut in cuts(instance) if sum(x[i] for i in cut) == 1 < m.bit_count() < 5}
    assert is_feasible(instance, x) and len(expected) >= 4
    assert {mask for pair in tight.task.wanted for mask in pair} == expected
    assert {mask for mask, verdict in tight.task.sets.items() if verdict.right} == expected


def test_extreme_points_by_rank_and_each_move_by_trying_it():
    answers = set()
    for exercise in (sheet(number)[2] for number in SHEETS):
        instance, x = exercise.figure.example.instance, shown_point(exercise.figure)
        units = {i: {i: 1} for i in x}
        rows = [dict.fromkeys(cut, 1) for _, cut in cuts(instance) if sum(map(x.get, cut)) == 1]
        rows += [units[i] for i in x if x[i] in (0, 1)]
        answers.add(is_extreme := rank(rows) == len(x))
        assert is_feasible(instance, x) and exercise.task.buttons[0][1].right == is_extreme
        for i in x:
            verdict = exercise.task.items[Item("edge", i)]
            assert verdict.right == (rank([*rows, units[i]]) > rank(rows))
            if not verdict.right:
                continue
            labels = {j: look.label.split(" ", 1)[1] for j, look in verdict.picture.edges.items()}
            move = {j: Fraction(t.replace("−", "-").replace(" ", "")) for j, t in labels.items()}
            assert move[i]
            for sign in (1, -1):
                assert is_feasible(instance, {j: x[j] + sign * move.get(j, 0) for j in x})
    assert answers == {True, False}


@pytest.mark.parametrize("key", ["03-thirds", "11-weighted-tree", "07-before-and-after"])
def test_every_optimum_of_a_run_is_found_extreme(key):
    example = Example(samples()[key], samples()[key].settings)
    solves = [step for step, frame in enumerate(example.film.frames) if frame.phase == "solve"]
    for step in solves[:3]:
        assert extreme.extreme(example.at(step)).buttons[0][1].right


def test_a_pinned_edge_is_given_its_equation():
    example = Example(load(GRAPHS / "prism.json"), Settings())
    verdict = extreme.extreme(example.at(2)).items[Item("edge", example.edge("d-a"))]
    assert verdict.text.endswith("2·x(a–d) = x(δ(a)) + x(δ(d)) − x(δ(a, d)) = 1.")


@pytest.mark.parametrize("number", SHEETS)
def test_what_qualifies_and_what_is_left_of_the_bounds(number):
    qualify, left = sheet(number)[3:]
    instance, x = qualify.figure.example.instance, shown_point(qualify.figure)
    ends = [end for i, e in enumerate(instance.edges) if x[i] for end in (e.u, e.v)]
    expected = {Item("edge", i) for i in x if 2 * x[i] >= 1}
    expected |= {Item("vertex", instance.index[v]) for v in instance.bounds if ends.count(v) <= 2}
    assert {item for item, verdict in qualify.task.items.items() if verdict.right} == expected
    assert {item.kind for item in expected} == {"edge", "vertex"}
    assert 2 * len(expected) < len(qualify.task.items)

    instance, x = left.figure.example.instance, shown_point(left.figure)
    edge = instance.edges[i := left.task.light.edges[0]]
    assert f"{edge.u}–{edge.v} is fixed, at x* = {x[i]}" in left.question
    assert {blank.label: blank.answer for blank in left.task.blanks} == {
        f"Left at {edge.u}": instance.bounds[edge.u] - edge.wu * x[i],
        f"Left at {edge.v}": instance.bounds[edge.v] - edge.wv * x[i],
    }
    assert all(blank.answer not in blank.reasons for blank in left.task.blanks)


def test_a_sheet_is_its_number_alone():
    def look(found):
        return tuple((e.figure.example.instance.edges, e.task.worked.text) for e in found)

    assert look(exercises(1)) == look(sheet(1))
    assert len({look(sheet(number)) for number in SHEETS}) == len(SHEETS)


def test_a_set_crosses_only_with_all_four_corners():
    example = Example(samples()["02-halves"], Settings())
    task = sets.tight(example.at(2), 2, example.side("a b"))
    right = {"".join(sorted(example.sets[m])) for m, verdict in task.sets.items() if verdict.right}
    assert right == {"bc", "ae", "bcd", "ade"}


def test_values_by_hand_have_a_solution_exactly_when_one_exists():
    found = []
    for key in ("01-cuts", "02-the-lp", "03-extreme-points", "07-degree-bounds", "10-trees"):
        for asked in questions(chapter(key)):
            if not isinstance(task := asked.task, SetValues):
                continue
            instance = asked.figure.example.instance

            def reaches(point, task=task, instance=instance):
                x, edges = [task.values[at] for at in point], instance.edges
                k = instance.connectivity.k
                connected = all(sum(x[i] for i in cut) >= k for _, cut in cuts(instance))
                if task.goal == "break":
                    return not connected
                cost = sum(e.cost * value for e, value in zip(edges, x, strict=True))
                cheap = (
                    task.limit is None
                    or cost < task.limit
                    or (cost == task.limit and not task.strict)
                )
                return (
                    connected
                    and cheap
                    and point != task.start
                    and all(
                        sum(x[i] * {e.u: e.wu, e.v: e.wv}.get(v, 0) for i, e in enumerate(edges))
                        <= b
                        for v, b in instance.bounds.items()
                    )
                )

            found.append(task.solution is not None)
            everything = product(range(len(task.values)), repeat=len(task.start))
            assert reaches(task.solution) if task.solution else not any(map(reaches, everything))
            assert not reaches(task.start)
    assert found == [True, True, True, True, False, True]


def test_every_cut_has_a_row_and_only_one():
    example = Example(samples()["04-pairs"], Settings())
    rows = by_hand.breaking(example).cuts
    sides = [set(s) for n in (1, 2, 3) for s in combinations(example.instance.ids, n)]
    needs = {example.names.side(s): example.instance.requirement(s) for s in sides}
    assert {row.name: row.need for row in rows} == {name: f for name, f in needs.items() if f}
