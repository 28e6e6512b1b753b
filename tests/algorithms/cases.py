"""Seeded instances on which the earlier algorithms have real work to do."""

import math
import random
from dataclasses import replace
from itertools import combinations

from wdviz.algorithms import run
from wdviz.formats.own.samples import samples
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings


def solved(instance, algorithm, **settings):
    return run(instance, Settings(algorithm=algorithm, **settings))


def graph(edges, bounds=None, k=1, pairs=()):
    """From (u, v, cost) triples."""
    names = dict.fromkeys(end for edge in edges for end in edge[:2])
    vertices = tuple(Vertex(v, (bounds or {}).get(v)) for v in names)
    wanted = Connectivity(k, tuple(Pair(*pair) for pair in pairs))
    return Instance(vertices, tuple(Edge(*edge) for edge in edges), wanted)


def hubs(seed, k, size=(9, 14), hub_bound=None):
    """Edges at a few hubs are cheap, and the hubs' bounds keep the LP from using them all."""
    rng = random.Random(seed)
    names = [f"v{i}" for i in range(rng.randint(*size))]
    cheap = names[: rng.randint(1, 3)]
    edges = [
        (u, v, rng.randint(1, 9) if u in cheap else rng.randint(15, 40))
        for u, v in combinations(names, 2)
        if u in cheap or rng.random() < 0.6
    ]
    least = max(k, 2)
    bounds = {v: rng.randint(least, least + 1) for v in names if rng.random() < 0.8}
    bounds |= {v: hub_bound or rng.randint(least, least + 3) for v in cheap}
    pairs = [(*rng.sample(names, 2), 1) for _ in range(0 if k else len(names))]
    return graph(edges, bounds, k, pairs)


def metric(seed, size=(5, 10)):
    """Costs are shortest paths through a cheap centre or along dear edges."""
    rng = random.Random(seed)
    names = [f"v{i}" for i in range(rng.randint(*size))]
    cost = {frozenset(pair): rng.randint(4, 30) for pair in combinations(names, 2)}
    for w in names:
        for u, v in combinations([v for v in names if v != w], 2):
            detour = cost[frozenset((u, w))] + cost[frozenset((w, v))]
            cost[frozenset((u, v))] = min(cost[frozenset((u, v))], detour)
    k = rng.randint(2, 4)
    pairs = [(*rng.sample(names, 2), k + rng.randint(1, 3)) for _ in range(rng.randint(0, 2))]
    needs = {v: max([k, *(pair[2] for pair in pairs if v in pair)]) for v in names}
    bounds = {v: needs[v] + (rng.random() < 0.2) for v in names if rng.random() < 0.95}
    edges = [(u, v, cost[frozenset((u, v))]) for u, v in combinations(names, 2)]
    return graph(edges, bounds, k, pairs)


def is_fractional(trace):
    return bool(trace.iterations) and any(x % 1 for x in trace.iterations[0].x.values())


def first_runs(amount, algorithm, make, wanted):
    """The runs on the first seeds that give what is wanted."""
    found = []
    for seed in range(60 * amount):
        trace = solved(make(seed), algorithm)
        assert trace.status != "stuck", seed
        if wanted(trace):
            found.append(trace)
        if len(found) == amount:
            return found
    raise AssertionError("the generator seldom gives what is wanted")


def bounds_bind(trace):
    """Some bound has a price, so the LP would be cheaper without the bounds."""
    return bool(trace.iterations) and any(trace.iterations[0].duals.bounds.values())


def clusters(seed):
    """Odd cycles joined by very cheap rungs, on which the tree LP likes to use halves."""
    rng = random.Random(seed)
    ring = rng.choice((3, 3, 5))
    size = 2 * ring + rng.randint(1, 3)
    cost = {pair: rng.randint(20, 60) for pair in combinations(range(size), 2)}
    for v in range(ring):
        cost[v, v + ring] = rng.randint(1, 3)
        for start in (0, ring):
            cost[tuple(sorted((start + v, start + (v + 1) % ring)))] = rng.randint(5, 12)
    bounds = {f"v{v}": 2 if v < 2 * ring else rng.choice((1, 1, 2, 3)) for v in range(size)}
    return graph([(f"v{u}", f"v{v}", c) for (u, v), c in cost.items()], bounds)


def jittered(name, seed):
    """A sample with its costs disturbed."""
    rng, instance = random.Random(seed), sample(name)
    edges = [replace(edge, cost=4 * edge.cost + rng.randint(0, 12)) for edge in instance.edges]
    return replace(instance, edges=edges)


def flower(petals, bound, pairs=()):
    """Triangles that share the vertex h. The LP for k = 1 puts 1/2 on every edge."""
    triangles = [(f"a{i}", f"b{i}") for i in range(petals)]
    edges = [edge for a, b in triangles for edge in (("h", a, 3), ("h", b, 4), (a, b, 5))]
    return graph(edges, {"h": bound}, 1, pairs)


def complete(names, bounds=None, k=2, pairs=()):
    return graph([(u, v, 1) for u, v in combinations(names, 2)], bounds, k, pairs)


def sample(name):
    return next(instance for key, instance in samples().items() if key[3:] == name)


def sample_run(name):
    return run(sample(name), sample(name).settings)


def cities(seed, size):
    """Points in the plane, to be joined by a tour."""
    rng = random.Random(seed)
    points = [(rng.randint(0, 999), rng.randint(0, 999)) for _ in range(size)]
    edges = [
        (str(u), str(v), math.ceil(math.dist(points[u], points[v])) + 1)
        for u, v in combinations(range(size), 2)
    ]
    return graph(edges, dict.fromkeys(map(str, range(size)), 2), k=2)
