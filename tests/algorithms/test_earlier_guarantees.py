"""Each guarantee, worked out here from the instance, on runs that had something to round."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from tests.algorithms.cases import (
    bounds_bind,
    clusters,
    first_runs,
    hubs,
    is_fractional,
    jittered,
    metric,
)
from wdviz.rounding.families import with_families
from wdviz.verify import verify

RUNS = 12


def hard(trace):
    return is_fractional(trace) and bounds_bind(trace)


def keeps_a_bound(trace):
    return hard(trace) and len(trace.iterations[0].dropped) < len(trace.bounds)


def network(trace):
    graph = nx.Graph()
    graph.add_nodes_from(trace.instance.ids)
    for i in trace.edges:
        edge = trace.instance.edges[i]
        copies = graph.get_edge_data(edge.u, edge.v, {"capacity": 0})["capacity"]
        graph.add_edge(edge.u, edge.v, capacity=copies + 1)
    return graph


def check(trace, factor, most):
    instance, graph = trace.instance, network(trace)
    if trace.settings.problem == "tree":
        assert nx.is_tree(graph) and len(trace.edges) == len(graph) - 1
    else:
        wanted = [(instance.ids[0], v, instance.connectivity.k) for v in instance.ids[1:]]
        for u, v, r in wanted + [(p.u, p.v, p.r) for p in instance.connectivity.pairs]:
            assert nx.maximum_flow_value(graph, u, v) >= r
    assert sum(instance.edges[i].cost for i in trace.edges) <= factor * trace.lp_value
    assert trace.guarantee.cost_limit == factor * trace.lp_value
    limits = {v: most(bound) for v, bound in instance.bounds.items()} if most else {}
    assert trace.guarantee.load_limits == limits
    assert all(graph.degree(v, "capacity") <= limit for v, limit in limits.items())
    assert verify(with_families(trace)).fault is None


def over_a_bound(trace):
    return any(trace.loads[v] > bound for v, bound in trace.instance.bounds.items())


@pytest.mark.parametrize(
    ("algorithm", "k", "wanted", "most"),
    [
        ("jain", 1, is_fractional, None),
        ("jain", 3, is_fractional, None),
        ("lau-et-al", 1, keeps_a_bound, lambda b: 2 * b + 3),
        ("lau-et-al", 3, keeps_a_bound, lambda b: 2 * b + 3),
        ("lau-singh", 0, hard, lambda b: b + 3),
        ("lau-singh", 1, hard, lambda b: b + 3),
        ("lau-singh", 2, keeps_a_bound, lambda b: b + 15),
        ("lau-singh", 3, keeps_a_bound, lambda b: b + 21),
    ],
)
def test_a_network_costs_at_most_twice_the_lp(algorithm, k, wanted, most):
    runs = first_runs(RUNS, algorithm, lambda seed: hubs(seed, k), wanted)
    for trace in runs:
        check(trace, 2, most)
    assert any(map(over_a_bound, runs))


@pytest.mark.parametrize(("algorithm", "excess"), [("singh-lau", 1), ("goemans", 2)])
def test_a_tree_costs_at_most_the_lp(algorithm, excess):
    runs = first_runs(RUNS, algorithm, clusters, hard)
    for trace in runs:
        check(trace, 1, lambda b: b + excess)
    assert any(map(over_a_bound, runs))


def test_goemans_finds_the_cheapest_tree_within_the_caps():
    def exchanges(trace):
        return any(move.removed for move in trace.moves)

    for trace in first_runs(6, "goemans", lambda seed: jittered("goemans", seed), exchanges):
        edges, heads = trace.instance.edges, trace.moves[0].heads
        assert max(Counter(heads.values()).values()) <= 2
        costs = []
        for tree in combinations(heads, len(trace.instance.ids) - 1):
            tails = Counter(edges[i].u if heads[i] == edges[i].v else edges[i].v for i in tree)
            graph = nx.Graph((edges[i].u, edges[i].v) for i in tree)
            if all(tails[v] <= b for v, b in trace.bounds.items()) and nx.is_forest(graph):
                costs.append(sum(edges[i].cost for i in tree))
        assert trace.cost == min(costs)


def test_splitting_off_keeps_every_bound():
    def splits(trace):
        return is_fractional(trace) and any(move.kind == "split" for move in trace.moves)

    runs = first_runs(3 * RUNS, "splitting-off", metric, splits)
    for trace in runs:
        check(trace, 2 + Fraction(1, trace.instance.connectivity.k), lambda b: b)
    assert any(move.kind == "matching" for trace in runs for move in trace.moves)
    assert any(len(set(trace.edges)) < len(trace.edges) for trace in runs)
