"""The verdict on an infeasible run with arcs, groups or lower bounds."""

import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from tests.cited import KINDS, infeasible_runs, instance_of
from tests.explain.reading import edges_that, left_side, paragraphs, tables, value
from tests.films import film_of
from wdviz.algorithms import misfits, run
from wdviz.explain.diagnosis import diagnose
from wdviz.explain.infeasible import reason_for
from wdviz.model.connectivity import Connectivity
from wdviz.model.groups import Group
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.trace import Multipliers


def spoiled(kind, seed):
    """With pinned edges, a higher k or bounds that are not whole."""
    rng, instance = random.Random(seed), instance_of(kind, seed)
    pins = rng.sample(range(len(instance.edges)), 5)
    instance = instance.with_use(force=pins[: seed % 3], forbid=pins[2 : 2 + seed % 4])
    if seed % 5 == 0:
        instance = instance.with_k(instance.connectivity.k + 1)
    if seed % 4 == 1:
        instance = instance.with_bounds({v: b + Fraction(1, 2) for v, b in instance.bounds.items()})
    return instance


@cache
def runs_of(kind):
    instances = (spoiled(kind, seed) for seed in range(20))
    fitting = (each for each in instances if each.settings.algorithm not in misfits(each))
    runs = (run(each, each.settings) for each in fitting)
    return [*infeasible_runs(kind), *(trace for trace in runs if trace.status == "infeasible")]


def check_conflict(trace, card):
    """Adds the rows up again from their text."""
    instance, told = trace.instance, " ".join(paragraphs(card))
    sets = {n: set(vs.split(", ")) for n, vs in re.findall(r"(U\S*) = \{(.*?)\}", told)}
    sums, sides = {}, {}
    for name, (*rows, total) in ((n, tables(card)[n]) for n in ("Required", "Allowed")):
        sums[name], sides[name] = Counter(), value(total[2])
        assert sides[name] == sum(value(gives) for *_, gives in rows)
        for row, times, gives in rows:
            left, sense, rhs = re.fullmatch(r"(.*) ([≤≥=]) (\S+)", row).groups()
            assert value(times) * value(rhs) == value(gives)
            assert sense == "=" or (value(times) > 0) == (sense == "≥≤"[name == "Allowed"])
            assert value(rhs) == right_side(trace, left, sense, sets)
            sums[name].update(
                {i: value(times) * a for i, a in left_side(trace, left, sets).items()}
            )
    for i in instance.allowed(without=trace.pruned):
        assert sums["Allowed"][i] >= sums["Required"][i]
    assert sides["Required"] > sides["Allowed"]


def right_side(trace, left, sense, sets):
    instance, k = trace.instance, trace.instance.connectivity.k
    if found := re.fullmatch(r"(?:load|count)\((\w+)\)", left):
        return (trace.bounds if sense == "≤" else instance.lower)[found[1]]
    if not (found := re.match(r"x\((E|in|out)\(([^)]+)\)", left)):
        return len(instance.ids) - 1 if left == "x(E)" else 1
    side = sets.get(found[2], {found[2]})
    assert instance.root not in side
    entering = edges_that(instance, "in", side).total()
    return {"E": len(side) - 1, "in": k, "out": k - entering}[found[1]]


def check_cut(trace, found, card):
    (side,), instance, polytope = found.sets, trace.instance, trace.settings.polytope
    across = edges_that(instance, "in" if polytope.covering else "δ", side).keys()
    deleted = trace.pruned if found.kind == "deleted" else ()
    across -= set() if polytope.reverses else {*instance.forbidden, *deleted}
    need = 1 if polytope.spanning else instance.connectivity.k * (1 + polytope.reverses)
    assert set(found.edges) == across and len(across) < need and instance.root not in side
    assert any(text.endswith(f"| = {len(across)} < {need}") for text in paragraphs(card))


@pytest.mark.parametrize("kind", KINDS)
def test_the_card_is_a_proof_and_each_repair_works(kind):
    for trace in runs_of(kind):
        found, film = diagnose(trace), film_of(trace)
        card = film.frames[-1].card
        if "Required" in tables(card):
            check_conflict(trace, card)
        elif found.kind != "cycle":
            check_cut(trace, found, card)
        assert len(card.buttons) == len(film.repairs) > 0
        for repaired in film.repairs:
            assert run(repaired, trace.settings).status != "infeasible"
            assert (repaired.directed, repaired.root) == (
                trace.instance.directed,
                trace.instance.root,
            )
            assert [g.edges for g in repaired.groups] == [g.edges for g in trace.instance.groups]


def small(pairs, k=1, limits=None, **more):
    names = sorted({v for pair in pairs.split() for v in pair})
    bounds = {v: (limits or {}).get(v, (None, None)) for v in names}
    vertices = [Vertex(v, bound, lower=lower) for v, (lower, bound) in bounds.items()]
    return Instance(vertices, [Edge(*pair) for pair in pairs.split()], Connectivity(k), **more)


ARCS = {"directed": True}


@pytest.mark.parametrize(
    ("instance", "headline", "repairs"),
    [
        (
            small("ab cb", root="a", **ARCS),
            "The set {c} needs 1 arc in, as the root is outside it, but no arc enters it.",
            ["Add the arc a→c"],
        ),
        (
            small("ab ac", limits={"a": (None, 1)}, root="a", **ARCS),
            "The bound of a leaves too little room for the requirement.",
            ["Multiply every bound by 2", "Remove every bound"],
        ),
        (
            small("ab bc ca cd", **ARCS),
            "The set {d} needs 1 arc in and 1 out, but only 1 arc joins it to the rest of the "
            "graph (c→d).",
            ["Add the arc a→d"],
        ),
        (
            small("ab bc ac", **ARCS).with_use(forbid=["a-b", "a-c"]),
            "The requirement cannot be met with a→b and a→c forbidden.",
            ["Allow a→b", "Allow a→b and a→c"],
        ),
        (
            small("ab bc ac", groups=(Group("red", (0, 1, 2), lower=3),)),
            "The lower bound of red asks for more than a spanning tree allows.",
            ["Remove every bound"],
        ),
        (
            small("ab bc ac cd", groups=(Group("few", (0, 1), 1), Group("many", (0, 1), lower=2))),
            "The bound of few leaves too little room for the lower bound of many.",
            ["Remove the bound of many"],
        ),
    ],
)
def test_the_words_for_each_reason(instance, headline, repairs):
    reason = reason_for(run(instance, instance.settings))
    assert reason.headline == headline
    assert [button.label for button in reason.card.buttons] == repairs


@pytest.mark.parametrize("prices", [{}, {"a": Fraction(-5)}, {"nobody": Fraction(1)}])
def test_a_certificate_that_proves_nothing_gets_no_explanation(prices):
    (trace, _) = infeasible_runs("unit arborescence")
    assert reason_for(replace(trace, certificate=Multipliers(bounds=prices))) is None
