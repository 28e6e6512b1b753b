"""Instances for tests: Hypothesis strategies for small awkward ones, and builders for others."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings

TINY = Fraction(1, 10**11)


def instance_of(edges, connectivity=None, **bounds):
    """The graph of these edges, with bounds by vertex id."""
    names = sorted({*(e.u for e in edges), *(e.v for e in edges), *bounds})
    vertices = [Vertex(name, bounds.get(name)) for name in names]
    return Instance(vertices, edges, connectivity or Connectivity(k=1))


def k4(cost=1, weight_at_a=1, **bounds):
    """A cycle of cost 1 an edge with two chords of cost 5, to be 2-edge-connected."""
    costs = {"ab": 1, "bc": 1, "cd": 1, "ad": 1, "ac": 5, "bd": 5}
    edges = [
        Edge(u, v, Fraction(cost) * each, wu=weight_at_a if u == "a" else 1)
        for (u, v), each in costs.items()
    ]
    return instance_of(edges, Connectivity(k=2), **bounds)


def scaled(instance, costs=1, weights=1):
    """All costs times one factor; all weights and bounds times another."""
    edges = [
        Edge(e.u, e.v, e.cost * costs, e.wu * weights, e.wv * weights, e.mu and e.mu * weights)
        for e in instance.edges
    ]
    vertices = [replace(v, bound=v.bound and v.bound * weights) for v in instance.vertices]
    return replace(instance, vertices=vertices, edges=edges)


def geometric(size, seed, *, neighbours=6, k=2, pairs=0, bound=10):
    """Random points joined to their nearest, with both kinds of edge and bounds that bind."""
    rng = random.Random(seed)
    points = [(rng.randrange(500), rng.randrange(500)) for _ in range(size)]

    def length(ends):
        return math.dist(points[ends[0]], points[ends[1]])

    links = {(i - 1, i) for i in range(1, size)} | {(0, size - 1)}
    for i in range(size):
        around = [(min(i, j), max(i, j)) for j in range(size) if j != i]
        links.update(sorted(around, key=length)[:neighbours])
    edges = []
    for i, j in sorted(links):
        wu, wv = rng.randint(1, 6), rng.randint(1, 6)
        mu = wu + wv if rng.random() < 0.3 else None
        edges.append(Edge(str(i), str(j), math.ceil(length((i, j))), wu, wv, mu))
    wanted = [Pair(*map(str, rng.sample(range(size), 2)), rng.randint(1, 3)) for _ in range(pairs)]
    vertices = [Vertex(str(i), bound, x, y) for i, (x, y) in enumerate(points)]
    return Instance(vertices, edges, Connectivity(k=k, pairs=wanted))


@st.composite
def instances(draw, most_vertices=6, most_edges=14):
    """Small instances with zero weights and bounds, parallel edges, near ties and negative costs.

    Most are dense enough to be feasible; some have one vertex, no edges or several components.
    """
    rng = random.Random(draw(st.integers(0, 2**32)))
    size = draw(st.sampled_from([*range(most_vertices, 0, -1), most_vertices, most_vertices - 1]))
    names = "abcdefghijkl"[:size]
    couples = list(combinations(names, 2))
    count = rng.choice([most_edges, most_edges, most_edges, rng.randint(0, most_edges)])
    ends = (rng.sample(couples, len(couples)) * 2)[:count]
    costs = rng.choice([[1], range(1, 30), range(-3, 9), [1, 1 + TINY, 1 - TINY, 2], [0, "1/3", 7]])
    weights = rng.choice([[1], [0, 1, 2], [1, 2, 3, "3/2"], [1, 1 + TINY]])
    shared = rng.choice([0, 0.3, 1])
    edges = [
        Edge(*rng.sample(pair, 2), rng.choice(costs), mu=2 * Fraction(rng.choice(weights)))
        if rng.random() < shared
        else Edge(*pair, rng.choice(costs), rng.choice(weights), rng.choice(weights))
        for pair in ends
    ]
    bounds = rng.choice([[2], [2, 3], [3, 4, "7/2"], [0, 3, 5, None], [2 - TINY, 4], [None]])
    vertices = [Vertex(name, rng.choice(bounds)) for name in names]
    pairs = [Pair(*pair, rng.randint(0, 3)) for pair in rng.sample(couples, min(3, len(couples)))]
    wanted = [Connectivity(k=1), Connectivity(k=2), Connectivity(rng.randint(0, 1), pairs)]
    instance = Instance(vertices, edges, rng.choice(wanted))
    if size % 2 == 0 and rng.random() < 0.2:
        return instance.with_requirement(lambda side: len(side) % 2)
    return instance


def run_settings():
    return st.builds(
        Settings,
        problem=st.sampled_from(["network", "tree"]),
        objective=st.sampled_from(["cost", "load"]),
        pace=st.sampled_from(["paper", "batch"]),
        drop=st.sampled_from(["eager", "lazy"]),
        prune=st.sampled_from([True, True, False]),
    )
