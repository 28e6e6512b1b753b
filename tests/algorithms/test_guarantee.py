from fractions import Fraction

import pytest

from tests.strategies import instance_of
from wdviz.algorithms import run
from wdviz.model.instance import Edge
from wdviz.model.settings import Settings

PLAIN = instance_of([Edge("a", "b", 3)], a=2, b=4)
SHARED = instance_of([Edge("a", "b", 3, mu=2)], a=2, b=4)


@pytest.mark.parametrize(
    ("instance", "options", "cost_limit", "limit_at_a", "rule"),
    [
        (PLAIN, Settings(), 6, 14, "7·b"),
        (SHARED, Settings(), 6, 34, "(7 + 5θ)·b"),
        (SHARED, Settings(problem="tree"), 3, 20, "(4 + 3θ)·b"),
        (SHARED, Settings(alpha=3, beta=4), 9, 30, "(7 + 4θ)·b"),
        (PLAIN, Settings(objective="load"), 6, 7, "7·R"),
        (SHARED, Settings(objective="load"), 6, 12, "12·R"),
        (PLAIN, Settings(objective="load", problem="tree"), 3, 4, "4·R"),
        (SHARED, Settings(objective="load", problem="tree"), 3, 7, "7·R"),
    ],
)
def test_the_papers_ratios(instance, options, cost_limit, limit_at_a, rule):
    promise = run(instance, options).guarantee
    assert (promise.cost_limit, promise.load_limits["a"]) == (cost_limit, limit_at_a)
    assert (promise.load_rule, promise.caveats) == (rule, ())


def test_negative_costs_raise_the_limit():
    trace = run(instance_of([Edge("a", "b", -1)]), Settings())
    assert 2 * trace.lp_value < trace.cost == trace.guarantee.cost_limit
    assert "negative" in trace.guarantee.caveats[0]


@pytest.mark.parametrize("other", [0, None])
def test_infinite_theta_falls_back_on_the_edges_left_at_the_drop(other):
    edges = [Edge("a", "c", wu=0), Edge("a", "b", mu=1)]
    promise = run(instance_of(edges, a=1, b=other), Settings()).guarantee
    assert promise.theta is None
    assert promise.load_limits["a"] == 2 * 1 + 1
    assert "θ is infinite" in promise.caveats[0]


def test_without_step_1_an_edge_may_outweigh_a_bound():
    edges = [Edge("a", "b", 1, wu=100), Edge("a", "b", 9, wu=0), Edge("b", "c")]
    trace = run(instance_of(edges, a=Fraction(1)), Settings(prune=False))
    assert 7 < trace.loads["a"] <= trace.guarantee.load_limits["a"]
    assert "Step 1" in trace.guarantee.caveats[0]
