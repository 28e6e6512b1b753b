from fractions import Fraction
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute_force import slack, vertex_sets, whole_instance
from tests.strategies import instance_of, instances
from wdviz.lp.flow import capacities
from wdviz.lp.graph import Graph
from wdviz.lp.separation import separation_for
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.instance import Edge
from wdviz.model.polytope import NETWORK, TREE


def violations(instance, values, unit, tree=False):
    """The sets that separation finds for x = values/unit, each with its true slack."""
    graph = Graph(instance)
    point = capacities(graph.size, zip(graph.u.tolist(), graph.v.tolist(), values, strict=True))
    sides = map(
        graph.names, separation_for(instance, TREE if tree else NETWORK).violated(point, unit)
    )
    x = {i: Fraction(value, unit) for i, value in enumerate(values)}
    return {side: slack(whole_instance(instance, tree), side, x) for side in sides}


def complete(connectivity):
    return instance_of([Edge(u, v) for u, v in combinations("0123", 2)], connectivity)


def test_the_side_of_a_minimum_cut_has_its_value():
    instance = complete(Connectivity(pairs=[Pair("0", "3", 2)]))
    assert violations(instance, [3, 9, 6, 7, 9, 1], 10) == {frozenset("3"): Fraction(-2, 5)}


def test_a_cut_that_is_just_met_is_not_reported():
    found = violations(complete(Connectivity(k=2)), [1] * 6, 2)
    assert found
    assert all(len(side) == 1 and gap == Fraction(-1, 2) for side, gap in found.items())


def test_a_violation_far_below_float_precision_is_found():
    unit = 3 * 10**40
    thirds = [2 * unit // 3] * 6
    assert not violations(complete(Connectivity(k=2)), thirds, unit)
    assert violations(complete(Connectivity(k=2)), [thirds[0] - 1, *thirds[1:]], unit)


@settings(max_examples=300)
@given(instances(most_vertices=7, most_edges=18), st.booleans(), st.randoms(use_true_random=False))
def test_separation_agrees_with_enumeration(instance, tree, rng):
    low, high = rng.choice([(0, 3), (0, 6), (1, 3), (2, 6)])
    values = [rng.randint(low, high) for _ in instance.edges]
    x = {i: Fraction(value, 6) for i, value in enumerate(values)}
    residual = whole_instance(instance, tree)
    found = violations(instance, values, 6, tree)
    assert all(gap < 0 for gap in found.values())
    assert bool(found) == any(slack(residual, side, x) < 0 for side in vertex_sets(instance))
