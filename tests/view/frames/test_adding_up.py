"""What a step shows can be added up, and what it says has changed is what has."""

import re
from fractions import Fraction
from math import prod

from tests.algorithms.cases import sample_run
from tests.algorithms.test_own_rule import wild_run
from tests.cases import random_runs
from tests.cited import every_fractional_run
from tests.exports import FIRST_LOOK, sample
from tests.films import film_of
from wdviz.algorithms.bansal_cost import epsilon_of
from wdviz.model.settings import EARLIER_ALGORITHMS
from wdviz.model.wording import in_full


def exact(text):
    return Fraction(in_full(text).replace("−", "-"))


def added(text):
    """The value of "3·1/2 + 1 = 5/2", which must be the same on both sides."""
    (value,) = {
        sum(prod(map(exact, term.split("·"))) for term in side.split(" + "))
        for side in text.replace(" − ", " + −").split(" = ")
    }
    return value


def runs():
    earlier = map(sample_run, EARLIER_ALGORITHMS)
    return [*random_runs(60), *map(wild_run, range(25)), *earlier, *every_fractional_run()]


def badged(look):
    return exact(re.sub("^(load|count) ", "", look.badge).split(" ")[0])


def test_the_sum_of_a_weighted_vertex_before_and_after_a_fix():
    scenes = list(sample(FIRST_LOOK).film.scenes())
    assert scenes[2].vertices[2].equation == "load(c) = 3·1/2 + 1/2 + 1 = 3\nb(c) = 3"
    assert scenes[4].vertices[2].equation == (
        "undecided load(c) = 3·1/2 + 1/2 = 2\nb(c) = 3, less 1 used up by fixed edges, leaves 2"
    )
    assert (scenes[4].frame.notes[2], scenes[6].frame.notes[2]) == ("bound 3 → 2", "load 3 → 4")


def test_every_sum_adds_up_to_the_badge_and_what_is_used_up_to_the_bound():
    used_up = 0
    for trace in runs():
        for frame in film_of(trace).frames:
            ids, keys = trace.instance.ids, list(trace.instance.group)
            groups = [(keys[place], look) for place, look in frame.groups.items()]
            for key, look in [*((ids[v], look) for v, look in frame.vertices.items()), *groups]:
                if not look.equation:
                    continue
                first, second = in_full(look.equation).split("\n")
                load = added(first.split(" = ", 1)[1])
                assert load == badged(look)
                if frame.phase == "result":
                    assert load == trace.totals[key]
                if found := re.search(r"= (\S+), less (.*) used up.* leaves (\S+)", second):
                    used_up += 1
                    assert exact(found[1]) - added(found[2]) == exact(found[3])
                    assert in_full(look.badge).endswith(f"{found[3]} left")
    assert used_up > 100


def test_a_load_can_be_added_up_from_the_labels_on_its_edges():
    for trace in *random_runs(60), *every_fractional_run():
        film, polytope = film_of(trace), trace.settings.polytope
        counted = 1 if polytope.directed and not polytope.reverses else 2
        for scene in film.scenes():
            if scene.frame.phase not in ("solve", "result"):
                continue
            loads = dict.fromkeys(scene.vertices, 0)
            for i, look in scene.edges.items():
                shape = film.drawing.edges[i]
                if look.style not in ("one", "fractional", "fixed", "reversed"):
                    continue
                ends = look.ends or shape.weights or ("", "")
                for end, text in zip((shape.u, shape.v)[:counted], ends, strict=False):
                    amount = exact(text[2:] or "1")
                    if look.style in ("one", "fractional"):
                        loads[end] += amount * exact(shape.mu[2:] or look.label)
                    elif scene.vertices[end].style not in ("slack", "tight"):
                        loads[end] += amount
            for v, look in scene.vertices.items():
                if look.badge or not trace.instance.groups:
                    assert loads[v] == badged(look)


def test_a_changed_value_names_the_old_one_and_its_direction():
    rose = set()
    for trace in random_runs(80):
        film = film_of(trace)
        for step, frame in enumerate(film.frames):
            if frame.phase != "solve" or not frame.iteration:
                assert not frame.was
                continue
            before, after = trace.iterations[frame.iteration - 1 : frame.iteration + 1]
            old = {i: x for i, x in before.x.items() if i not in before.fixed}
            due = {i: (x, after.x.get(i, 0) > x) for i, x in old.items() if after.x.get(i) != x}
            assert {i: (exact(text), up) for i, (text, up) in frame.was.items()} == due
            assert step in film.changes or not due
            rose.update(up for _, up in due.values())
    assert rose == {True, False}


def test_the_account_is_that_of_the_edges_fixed_so_far():
    limits = set()
    for trace in runs():
        cost = paid = 0
        for frame in film_of(trace).frames:
            if frame.phase == "fix":
                step, edges = trace.iterations[frame.iteration], trace.instance.edges
                cost += sum(edges[i].cost for i in step.fixed)
                paid += sum(edges[i].cost * step.x[i] for i in set(step.fixed))
                assert bool(frame.account) != (trace.settings.algorithm in ("kiraly", "reorient"))
            if frame.account:
                values = [exact(bar.value) for bar in frame.account.blocks]
                assert values[:2] == [paid, cost]
                assert all(0 <= bar.share <= 1 for bar in frame.account.blocks)
                for limit in values[2:]:
                    name = trace.settings.algorithm
                    factor = 1 / epsilon_of(trace.settings) if name == "bansal-cost" else 2
                    limits.add(factor)
                    assert cost <= limit == factor * paid and not trace.settings.rule_name
                    assert name != "bansal"
    assert limits == {2, 4}


def test_a_drop_says_how_the_whole_load_is_made_up():
    notes = 0
    for trace in runs():
        film = film_of(trace)
        for scene in film.scenes():
            for v in scene.frame.fresh_vertices if scene.frame.phase == "drop" else ():
                if found := re.fullmatch(
                    r"(.+) fixed \+ (.+) undecided", scene.frame.notes.get(v, "")
                ):
                    notes += 1
                    assert exact(found[1]) > 0
                    assert exact(found[1]) + exact(found[2]) == exact(
                        scene.vertices[v].badge.split(" ")[0]
                    )
    assert notes > 20


def test_a_new_lp_value_is_told_with_the_old_one():
    told = set()
    for trace in runs():
        for frame in film_of(trace).frames:
            if frame.phase != "solve" or not frame.iteration or trace.settings.copies:
                continue
            before, after = trace.iterations[frame.iteration - 1 : frame.iteration + 1]
            edges = trace.instance.edges
            rest = sum(edges[i].cost * x for i, x in before.x.items() if i not in before.fixed)
            said = in_full(frame.narration)
            if found := re.search(r"costs (\S+) − (\S+) = (\S+)\. ", said):
                old, paid, new = map(exact, found.groups())
                assert (old, old - paid, new) == (before.value, rest, after.value) and rest == new
                told.add("less")
            elif found := re.search(r"(falls|rises) from (\S+) to (\S+)\. ", said):
                assert (exact(found[2]), exact(found[3])) == (rest, after.value)
                assert found[1] == ("falls" if after.value < rest else "rises")
                told.add(found[1])
            elif after.x:
                assert exact(re.search(r"(?:stays|costs) (\S+)\. ", said)[1]) == rest == after.value
    assert told >= {"less", "falls"}


def test_the_family_is_dated_once_an_edge_is_fixed():
    film = sample(FIRST_LOOK).film
    assert [(film.frames[step].phase, film.family_caption(step)) for step in (2, 4, 5, 6)] == [
        ("solve", "x*(δ(U)) = f(U)"),
        ("fix", "before the fix"),
        ("drop", "before the fix"),
        ("solve", "x*(δ(U)) = f(U)"),
    ]
