"""Kruskal's algorithm under prices, against enumeration and against the simplex method."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute_force import assert_certified, whole_instance
from tests.strategies import geometric, instance_of, instances
from wdviz.algorithms import run
from wdviz.lp import greedy, sets, unit_tree
from wdviz.lp.ascent import Ascent
from wdviz.lp.graph import Graph
from wdviz.lp.unit_tree import UnitTree
from wdviz.model.instance import Edge
from wdviz.model.settings import Settings
from wdviz.rounding.families import with_families
from wdviz.verify import verify

TREES = [Settings(problem="tree"), Settings(problem="tree", pace="batch", drop="lazy")]


def both_ways(instance, options):
    """With and without Kruskal's algorithm, and the optima that it proved."""
    proved, prove = [], Ascent._proved
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Ascent, "_proved", lambda *a: proved.append(prove(*a)) or proved[-1])
        patch.setattr(sets, "MIDDLING", 0)
        patch.setattr(greedy, "VARIED", 0)
        quick = run(instance, options, record_rounds=True)
        patch.setattr(sets, "MIDDLING", 1000)
        return quick, run(instance, options), [each for each in proved if each]


@settings(max_examples=80)
@given(instances(most_vertices=7, most_edges=16), st.sampled_from(TREES))
def test_every_step_is_certified(instance, options):
    instance = replace(instance, edges=[replace(edge, mu=None) for edge in instance.edges])
    quick, plain, _ = both_ways(instance, options)
    assert_certified(with_families(quick))
    assert (quick.status, quick.lp_value) == (plain.status, plain.lp_value)


@pytest.mark.parametrize("options", [*TREES, Settings(algorithm="singh-lau")])
def test_without_ties_the_run_is_the_same(options):
    priced = 0
    for seed in range(12):
        rng, graph = random.Random(seed), geometric(14, seed, neighbours=4)
        unit, most = (1, 1) if options.algorithm == "singh-lau" else (Fraction(2, 3), 3)
        edges = [
            Edge(
                e.u,
                e.v,
                Fraction(rng.randrange(-(10**5), 10**6), 7),
                *[unit * rng.randint(1, most)] * 2,
            )
            for e in graph.edges
        ]
        instance = replace(graph, edges=edges).with_bound(unit * (2 * most + seed % 2))
        quick, plain, proved = both_ways(instance, options)
        assert verify(with_families(quick)).fault is None
        for ours, theirs in zip(quick.iterations, plain.iterations, strict=True):
            assert replace(ours, duals=theirs.duals, rounds=None) == theirs
        priced += sum(bool(each.duals.bounds) for each in proved)
    assert priced


def test_two_cheapest_trees_are_left_to_the_simplex_method():
    graph = geometric(8, 1)
    instance = replace(graph, edges=[Edge(e.u, e.v) for e in graph.edges]).with_bound(None)
    quick, _, proved = both_ways(instance, Settings(problem="tree", pace="batch"))
    assert quick.lp_value == 7
    assert not proved


def tabled(instance, patch):
    """A run of Singh and Lau's algorithm, and what the table of unit weights answered in it."""
    answers, optimum = [], UnitTree.optimum
    patch.setattr(UnitTree, "optimum", lambda self: answers.append(optimum(self)) or answers[-1])
    patch.setattr(greedy, "FEWER_STEPS", 2)
    quick, plain, _ = both_ways(instance, Settings(algorithm="singh-lau"))
    assert (quick.status, quick.lp_value) == (plain.status, plain.lp_value)
    return with_families(quick), answers


def plain_degrees(size, seed, coarser=1):
    graph = geometric(size, seed, neighbours=5)
    edges = [Edge(e.u, e.v, Fraction(e.cost // coarser - 2, 3)) for e in graph.edges]
    return replace(graph, edges=edges).with_bound(2)


@pytest.mark.parametrize("unit", [unit_tree.UNIT, 1])
def test_the_table_gives_a_proved_vertex_or_hands_over(unit):
    fractional = refused = 0
    for seed in range(12):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(unit_tree, "UNIT", unit)
            trace, answers = tabled(plain_degrees(24, seed, coarser=1 + 40 * (seed % 2)), patch)
        assert verify(trace).fault is None
        fractional += sum(min(each.x.values()) < 1 for each in answers if each)
        refused += answers.count(None)
    assert (bool(fractional), bool(refused)) == (unit > 1, unit == 1)


def test_the_table_copes_with_parallel_edges():
    for seed in range(6):
        graph = plain_degrees(16, seed)
        twins = [replace(edge, cost=edge.cost + 1) for edge in graph.edges[::2]]
        with pytest.MonkeyPatch.context() as patch:
            trace, answers = tabled(replace(graph, edges=[*graph.edges, *twins]), patch)
        assert verify(trace).fault is None
        assert answers and all(answers)


def test_the_table_believes_no_float():
    rng, in_units, verdicts = random.Random(0), unit_tree._in_units, set()

    def spoilt(values, least, most):
        values = values.copy()
        for _ in range(rng.choice([0, 1, 2])):
            values[rng.randrange(len(values))] += rng.choice([-1, -0.5, 0.5, 1])
        return in_units(values, least, most)

    for seed in range(40):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(unit_tree, "_in_units", spoilt)
            trace, answers = tabled(plain_degrees(8, seed, coarser=30), patch)
        assert verify(trace).fault is None
        verdicts.update(map(bool, answers))
    assert verdicts == {True, False}


def test_the_table_proves_only_a_spanning_vertex_with_prices_on_tight_rows():
    square = instance_of([Edge(*ends) for ends in ("ab", "bc", "cd", "ad")]).with_bound(2)
    ascent = Ascent(Graph(square), whole_instance(square, tree=True))
    ascent.optimum(1)
    table, whole = UnitTree(ascent), unit_tree.UNIT

    def proved(*halves, price_at_a=0):
        y = np.zeros(len(table.rhs), np.int64)
        y[0], y[len(square.ids)] = price_at_a, -whole
        return table._proved(np.array(halves) * whole // 2, y, np.zeros(4))

    assert proved(2, 2, 2, 0).value == 3
    assert proved(2, 2, 1, 1) is None
    assert proved(2, 2, 0, 0) is None
    assert proved(2, 2, 2, 0, price_at_a=1) is None


def test_lifted_prices_bound_the_lp_more_closely(monkeypatch):
    def gap(instance):
        ascent = Ascent(Graph(instance), whole_instance(instance, tree=True))
        ascent.optimum(greedy.FEWER_STEPS)
        priced = ascent.cost + ascent.prices[ascent.u] + ascent.prices[ascent.v]
        least = int(priced[ascent.trees[-1]].sum() - ascent.prices @ ascent.bounds)
        value = run(instance, Settings(algorithm="singh-lau")).lp_value
        return value - least * ascent.graph.cost_unit

    graphs = [plain_degrees(45, seed) for seed in range(8)]
    lifted = [*map(gap, graphs)]
    monkeypatch.setattr(Ascent, "_most_unpriced", lambda *_: None)
    assert min(lifted) >= 0
    assert sum(lifted) < sum(map(gap, graphs))
