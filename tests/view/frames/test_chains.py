"""What is shown and said of the metric tree of least load, against the numbers."""

import re
from collections import Counter
from fractions import Fraction

import pytest

import wdviz
from tests.algorithms.test_ghodsi import distances, metric_graph, solve, works
from tests.films import film_of
from wdviz.explain.answer import Subject
from wdviz.explain.cards import Question
from wdviz.explain.topics import answer, offered
from wdviz.model.wording import in_full
from wdviz.view.export.plain_text import account, card_text

NUMBER = r"\d+(?:/\d+|\.\d+)?"


def run(seed):
    return solve(metric_graph(seed, (3, 12)))


def numbers(text):
    return [Fraction(each) for each in re.findall(rf"(?<![\w#/]){NUMBER}", in_full(text))]


def styled(scene, *styles):
    return [i for i, look in scene.edges.items() if look.style in styles]


def loads_of(trace, edges):
    loads = Counter()
    for edge in map(trace.instance.edges.__getitem__, edges):
        loads.update({edge.u: edge.wu, edge.v: edge.wu})
    return loads


def members(trace, region):
    return {trace.instance.ids[v] for v in region.members}


def test_the_sample_step_by_step():
    film = film_of(solve(wdviz.load("ghodsi")))
    assert [frame.title for frame in film.frames] == [
        *("The instance", "t = 6 fails", "R = 7", "Span the core", "Hang the rest"),
        *("Root and sort", "Chain the children of a", "Result"),
    ]
    assert film.frames[6].notes[0] == "load 21 → 3"
    assert {frame.line for frame in film.frames[1:-1]} == set(dict(film.pseudocode))


def test_the_threshold_below_r_fails_for_the_reason_given():
    seen = set()
    for trace in map(run, range(60)):
        scene, far = list(film_of(trace).scenes())[1], distances(trace.instance)
        if not trace.uniform_bound:
            seen.add("R = 0")
            assert scene.frame.phase == "core" and not any(far.values())
            continue
        told = scene.frame.narration
        t, half, *rest = numbers(told)
        assert t == max(c for w in far.values() for c in (w, 2 * w) if c < trace.uniform_bound)
        assert half == t / 2 and not works(trace.instance, t)
        core = {u for (u, _), weight in far.items() if weight <= half}
        regions = {region.name: members(trace, region) for region in scene.frame.regions}
        assert regions.pop("Core", set()) == core
        if not core:
            seen.add("empty")
            assert rest == [min(far.values())]
            continue
        ((name, apart),), (heavy,) = regions.items(), styled(scene, "heavy")
        seen.add(name)
        assert apart < core if name == "Cut off" else apart.isdisjoint(core)
        gap = min(far[u, v] for u in apart for v in core - apart)
        assert rest[-2:] == [gap, t] and trace.instance.edges[heavy].wu == gap > t
    assert seen == {"R = 0", "empty", "Cut off", "Too far"}


@pytest.mark.parametrize("seed", range(30))
def test_each_step_agrees_with_its_picture(seed):
    trace = run(seed)
    edges, ids, bound = trace.instance.edges, trace.instance.ids, trace.uniform_bound
    far, before = distances(trace.instance), None
    for scene in film_of(trace).scenes():
        phase, said = scene.frame.phase, numbers(scene.frame.narration)
        tree, joining = styled(scene, "tree", "joining"), styled(scene, "joining")
        loads, heaviest = loads_of(trace, tree), max((edges[i].wu for i in joining), default=None)
        for i, look in scene.edges.items():
            assert look.style == "unused" or numbers(look.label) == [edges[i].wu]
        for position, look in scene.vertices.items():
            v = ids[position]
            if look.badge.startswith("load"):
                assert numbers(look.badge) == [loads[v]]
            elif look.badge.startswith("lightest"):
                assert numbers(look.badge) == [min(far[v, u] for u in ids if u != v)]
        if phase == "core":
            assert all(edges[i].wu <= bound for i in styled(scene, "light"))
        elif phase == "span":
            assert said == [len(tree), heaviest, bound / 2] and heaviest <= bound
        elif phase == "hang":
            assert said[-1] == max(loads.values()) and len(tree) == len(ids) - 1
            assert not joining or said[-2] == heaviest <= bound
        elif phase == "root":
            assert len({scene.edges[i].head for i in tree} - {None}) == len(ids) - 1
            listed = numbers(" ".join(re.findall(r"\((.*?)\)", scene.frame.narration)))
            assert listed == sorted(listed)
        elif phase == "chain":
            parent, (*_, new, link, one, other) = scene.frame.title.split()[-1], said
            assert (said[0], new) == (before[parent], loads[parent]) and link <= one + other
            assert link in {edges[i].wu for i in joining}
            assert len(styled(scene, "leaving")) == len(joining)
        elif phase == "result":
            assert tuple(sorted(tree)) == trace.edges
            assert said == [len(tree), max(loads.values()), bound, bound * 9 / 2]
            assert {look.style for look in scene.vertices.values()} == {"free"}  # R is no bound
        before = loads


@pytest.mark.parametrize("seed", range(12))
def test_the_answers_are_true_and_nothing_speaks_of_an_lp(seed):
    trace = run(seed)
    film, instance = film_of(trace), trace.instance
    steps = [(frame.phase, None) for frame in film.frames]
    subject = Subject(trace, steps, film.drawing.edges, str)
    assert list(offered(subject)) == ["history", "optimum"]
    texts, first = (
        [account(trace), repr((film.frames, film.pseudocode))],
        loads_of(trace, trace.moves[3].heads),
    )
    for position, v in enumerate(instance.ids):
        card = answer(subject, Question("history", vertices=(position,)), 0).card
        lightest, half, before, p, q, _, load, _, limit = numbers(card.blocks[0].text)
        assert (" is in the core" in card.blocks[0].text) == (lightest <= half)
        assert (before, load) == (first[v], trace.loads[v]) and not card.tabs
        assert load <= limit == 3 * p + 2 * half + q <= 9 * half
        texts.append(card_text(card))
    for i in range(len(instance.edges)):
        texts.append(told := card_text(answer(subject, Question("history", i), 0).card))
        assert (i in trace.edges) == ("never" not in told and "leaves" not in told)
    assert not re.search(r"\bLP\b|x\*", " ".join(texts))
