"""Each sample shows what its description claims."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction as F
from functools import cache
from itertools import combinations, pairwise

import networkx as nx
import pytest
import shapely

import wdviz
from tests.films import film_of
from wdviz.explain.charging import load_accounts
from wdviz.explain.diagnosis import diagnose
from wdviz.formats.own.samples import samples
from wdviz.lab.optimum import optimum
from wdviz.model.connectivity import subsets
from wdviz.model.settings import Settings
from wdviz.verify import verify

HALF, THIRD = F(1, 2), F(1, 3)
FIGURE_1_VALUES = {THIRD: 18, F(1, 6): 9, F(1, 12): 18}


@cache
def solved(key, **settings):
    return wdviz.solve(samples()[key], **settings)


def values(trace, index=0):
    return Counter(trace.iterations[index].x.values())


def chosen(trace):
    return nx.MultiGraph(
        (trace.instance.edges[i].u, trace.instance.edges[i].v) for i in trace.edges
    )


def exceeded(trace):
    return {v: trace.loads[v] for v, bound in trace.bounds.items() if trace.loads[v] > bound}


def best(trace):
    return optimum(trace.instance, trace.settings)


def steps(trace, phase):
    """As the player numbers them."""
    return [n for n, frame in enumerate(film_of(trace).frames, 1) if frame.phase == phase]


def changes(trace):
    """How x* moves on the undecided edges, by the iterations in which it does."""
    moves = (
        {after.x.get(i, 0) - x for i, x in before.x.items() if i not in before.fixed} - {0}
        for before, after in pairwise(trace.iterations)
    )
    return {index: moved for index, moved in enumerate(moves, 1) if moved}


def assert_costs_are_near_lengths(instance):
    """A map distorts distances, but every cost is near the length drawn."""
    at = {vertex.id: (vertex.x, vertex.y) for vertex in instance.vertices}
    scales = [math.dist(at[e.u], at[e.v]) / e.cost for e in instance.edges]
    assert max(scales) < 1.4 * min(scales)


@pytest.mark.parametrize("key", samples())
def test_every_run_verifies(key):
    assert verify(solved(key)).fault is None


@pytest.mark.parametrize("key", samples())
def test_every_sample_is_ready_to_be_shown(key):
    sample = samples()[key]
    assert [other.name for other in samples().values()].count(sample.name) == 1
    assert 0 < len(sample.description) <= 200
    assert all(vertex.x is not None for vertex in sample.vertices)


@pytest.mark.parametrize("key", samples())
def test_no_edge_runs_through_a_vertex(key):
    drawing = film_of(solved(key)).drawing
    points = [shapely.Point(vertex.x, vertex.y) for vertex in drawing.vertices]
    for edge in drawing.edges.values():
        line = shapely.shortest_line(points[edge.u], points[edge.v])
        for i in set(range(len(points))) - {edge.u, edge.v}:
            assert edge.bend or line.distance(points[i]) > drawing.vertices[i].radius + 6, edge.name


@pytest.mark.parametrize(
    ("key", "vertex", "length"),
    [
        ("00-five-towns", "a", 14),
        ("07-before-and-after", "h", 17),
        ("19-across-europe", "London", 33),
    ],
)
def test_step_5_rounds_up_and_step_6_drops_a_binding_bound(key, vertex, length):
    trace = solved(key)
    first = trace.iterations[0]
    assert trace.settings == Settings()
    assert ([first.x[i] for i in first.fixed], steps(trace, "fix")[0]) == ([HALF], 5)
    assert (first.tight, first.dropped, steps(trace, "drop")) == ((vertex,), (vertex,), [6])
    assert first.duals.bounds[vertex] > 0
    assert wdviz.solve(trace.instance.with_bound(None)).lp_value < trace.lp_value
    assert steps(trace, "result") == [length]


def test_five_towns():
    trace = solved("00-five-towns")
    assert next(iter(samples())) == "00-five-towns"
    assert (values(trace), trace.lp_value, trace.cost) == ({HALF: 5}, 6, 8)
    assert (changes(trace), steps(trace, "solve")[2]) == ({2: {HALF, -HALF}}, 9)
    assert nx.is_tree(chosen(trace)) and len(chosen(trace)) == 5
    assert (trace.bounds, chosen(trace).degree["a"], best(trace).value) == ({"a": 1}, 1, 8)


def test_first_look():
    trace = solved("01-first-look")
    first, edges = trace.iterations[0], trace.instance.edges
    assert {3, 6} <= {x.denominator for x in first.x.values()}
    assert [(edges[i].u, edges[i].v) for i, y in first.y.items() if all(y)] == [("e", "g")]
    assert any(len(a) > 1 and a < b for a in first.laminar for b in first.laminar)
    index = next(i for i, step in enumerate(trace.iterations) if "c" in step.dropped)
    before, after = trace.iterations[index : index + 2]
    assert all(before.x[i] == 1 for i in before.fixed)  # so only the drop can have moved x*
    assert after.x != {i: x for i, x in before.x.items() if i not in before.fixed}


def test_halves():
    trace = solved("02-halves")
    assert values(trace) == {HALF: 5}
    assert (trace.lp_value, trace.cost, len(trace.edges)) == (F(5, 2), 4, 4)


def test_thirds():
    trace = solved("03-thirds")
    assert not trace.bounds
    assert set(values(trace)) == {THIRD, 2 * THIRD, 1}
    assert all(max(step.x.values()) >= HALF for step in trace.iterations if step.x)


def test_pairs():
    graph = nx.Graph(chosen(solved("04-pairs")))
    assert nx.edge_connectivity(graph, "p", "q") == 2
    assert nx.edge_connectivity(graph, "s", "t") == 1
    assert set(graph) == set("pqstab")


def test_odd_cuts():
    trace = solved("05-odd-cuts")
    sample = trace.instance
    assert all(sample.requirement(side) == len(side) % 2 for side in subsets(sample.ids))
    # Every two vertices are separated by a set that needs nothing, so no pair may need a path.
    free = [side for side in subsets(sample.ids) if not sample.requirement(side)]
    assert all(any(u in s and v not in s for s in free) for u, v in combinations(sample.ids, 2))
    assert sum(e.cost for e in sample.edges if not e.crosses(set("abc"))) / 2 == 3
    assert (values(trace), trace.lp_value) == ({1: 3}, 5)
    assert dict(chosen(trace).degree) == dict.fromkeys(sample.ids, 1)


def test_shared_load():
    trace = solved("06-shared-load")
    assert trace.bounds["a"] < trace.instance.edges[0].mu / 2
    assert trace.allocation == {0: (1, 3), 1: (1, 3), 2: (2, 2)}
    assert trace.loads == trace.bounds


def test_before_and_after():
    trace = solved("07-before-and-after")
    account = load_accounts(trace)["h"]
    assert (trace.bounds, exceeded(trace)) == ({"h": 3}, {"h": 5})
    assert (account.charged, account.before, account.after) == (1, 2, 3)
    assert [trace.instance.edges[i].v for i in account.edges_before] == ["a"]
    assert (trace.cost, best(trace).value) == (11, 13)


def test_bound_exceeded():
    trace = solved("07-bound-exceeded")
    assert (trace.bounds, exceeded(trace), chosen(trace).degree["h"]) == ({"h": 3}, {"h": 7}, 4)
    assert trace.cost < trace.lp_value


def test_tree_lp_against_cut_lp():
    tree, network = solved("10-tree-lp"), solved("10-tree-lp", problem="network")
    assert (values(tree), tree.lp_value, tree.cost) == ({1: 4}, 14, 14)
    assert (values(network), network.lp_value) == ({HALF: 5}, 10)


def test_weighted_tree():
    trace = solved("11-weighted-tree")
    assert THIRD in values(trace)
    assert set(values(wdviz.solve(trace.instance.with_bound(None)))) == {1}
    assert nx.is_tree(chosen(trace)) and trace.cost <= trace.lp_value
    assert (trace.bounds, exceeded(trace)) == ({"a": 3, "d": 3}, {"a": 4, "d": 4})


def test_least_load_network():
    trace = solved("12-least-load-network")
    assert (trace.uniform_bound, max(trace.loads.values())) == (F(17, 3), 6)
    assert best(trace).value >= trace.uniform_bound


def test_least_load_tree():
    trace = solved("13-least-load-tree")
    assert (4, F(25, 8)) in [(probe.threshold, probe.least) for probe in trace.probes]
    assert [(e.u, e.v) for e in trace.instance.edges if e.threshold >= 4] == [("a", "b")]
    assert (trace.uniform_bound, max(trace.loads.values())) == (F(7, 2), 4)


def test_thin_cut():
    trace = solved("15-thin-cut")
    found = diagnose(trace)
    bridges = [trace.instance.edges[i] for i in found.edges]
    assert (found.kind, [(e.u, e.v) for e in bridges]) == ("thin-cut", [("c", "f")])


def test_too_heavy():
    trace = solved("16-too-heavy")
    assert diagnose(trace).kind == "deleted"
    assert [trace.instance.edges[i].wu for i in trace.pruned] == [3, 3]
    assert values(solved("16-too-heavy", prune=False)) == {HALF: 4}


def test_bounds_in_conflict():
    trace = solved("17-bounds-in-conflict")
    found, sample = diagnose(trace), trace.instance
    assert (found.kind, found.vertices) == ("conflict", ("p", "q"))
    for freed in "pq":
        vertices = [replace(v, bound=None) if v.id == freed else v for v in sample.vertices]
        assert best(wdviz.solve(replace(sample, vertices=vertices))).status == "optimal"


def test_no_integer_solution():
    trace = solved("18-no-integer-solution")
    assert nx.is_isomorphic(nx.Graph((e.u, e.v) for e in trace.instance.edges), nx.petersen_graph())
    assert (trace.status, best(trace).status) == ("solved", "infeasible")
    assert exceeded(trace)


def test_across_europe():
    trace = solved("19-across-europe")
    assert nx.is_tree(chosen(trace)) and len(chosen(trace)) == len(trace.instance.ids)
    assert trace.bounds == {"London": 1}
    assert (set(values(trace)), set(values(trace, 1))) == ({F(1, 4), HALF}, {HALF, 1})
    assert 1 not in changes(solved("19-across-europe", drop="lazy"))  # so the drop is the cause
    assert (trace.lp_value, trace.cost) == (F(177, 4), 72)
    assert_costs_are_near_lengths(trace.instance)


@pytest.mark.parametrize(("key", "index"), [("20-figure-1", 0), ("21-figure-1-pendant", 18)])
def test_figure_1(key, index):
    trace, stuck = solved(key), solved(key, beta=4)
    point, edges = trace.iterations[index], trace.instance.edges
    assert (trace.status, trace.pruned) == ("solved", ())
    assert (values(trace, index), point.value) == (FIGURE_1_VALUES, F(307, 6))
    assert set(Counter(v for i in point.x for v in (edges[i].u, edges[i].v)).values()) == {5}
    assert (len(point.laminar), len(point.tight)) == (27, 18)
    assert point.dropped and not point.fixed
    assert (stuck.status, len(stuck.iterations)) == ("stuck", index + 1)


def test_only_the_pendant_figure_survives_step_1():
    assert solved("20-figure-1", prune=True).status == "infeasible"
    trace = solved("21-figure-1-pendant")
    assert trace.settings.prune
    fixed = [trace.instance.edges[i].v for step in trace.iterations[:18] for i in step.fixed]
    assert set(fixed) == {f"p{i}" for i in range(1, 19)}


def test_backbone():
    trace = solved("22-backbone")
    assert not nx.has_bridges(chosen(trace)) and len(chosen(trace)) == len(trace.instance.ids)
    assert set(trace.bounds.values()) == {3}
    assert trace.iterations[0].duals.bounds["Salt Lake City"] > 0
    assert_costs_are_near_lengths(trace.instance)


def test_twice_the_lp():
    trace = solved("25-twice-the-lp")
    assert (trace.lp_value, trace.cost, trace.guarantee.cost_limit) == (1, 2, 2)
    assert "the LP is 1 and the cost 2" in trace.instance.description


@pytest.mark.parametrize(
    ("key", "vertex", "ratio"),
    [("26-overloaded-network", "f", F(47, 12)), ("27-overloaded-tree", "a", F(7, 2))],
)
def test_overloaded(key, vertex, ratio):
    trace = solved(key)
    load, bound = trace.loads[vertex], trace.bounds[vertex]
    assert load / bound == ratio == max(trace.loads[v] / b for v, b in trace.bounds.items())
    limit = trace.guarantee.load_limits[vertex] / bound
    told = f"at most {limit} times the bound. Here {vertex} carries {load} on a bound of {bound}"
    assert told in trace.instance.description
