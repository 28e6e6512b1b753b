"""Seeded instances with groups or arcs. Few are fractional, so those are searched for."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, count, islice, permutations

import networkx as nx

import wdviz
from wdviz.model.connectivity import Connectivity
from wdviz.model.groups import Group
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings

NAMES = "abcdefghijklmnop"


def _limits(rng, usual, lower):
    """A bound and a lower bound close to a count that is known to be possible."""
    bound = None if rng.random() < 0.15 else max(usual - (rng.random() < 0.1), 0)
    least = usual if bound is None else bound
    return bound, max(least - (rng.random() < 0.3), 0) if lower and rng.random() < 0.6 else None


def grouped(rng, size=6, *, lower=False):
    names = NAMES[:size]
    pairs = rng.sample(list(combinations(names, 2)), 2 * size - 1)
    graph = nx.Graph((u, v, {"i": i, "weight": rng.random()}) for i, (u, v) in enumerate(pairs))
    tree = {data["i"] for *_, data in nx.minimum_spanning_edges(graph)}
    sets = [[] for _ in range(rng.randint(3, 5))]
    for i in range(len(pairs)):
        for members in rng.sample(sets, rng.choice((1, 2, 2))):
            members.append(i)
    groups = (
        Group(f"g{number}", members, *_limits(rng, len(tree.intersection(members)), lower))
        for number, members in enumerate(sets)
    )
    degree = Counter(end for i in tree for end in pairs[i])
    vertices = [Vertex(v) for v in names]
    if rng.random() < 0.3:
        bound, least = _limits(rng, degree["a"], lower)
        vertices[0] = Vertex("a", bound, lower=least)
    edges = [Edge(u, v, rng.randint(-2, 20)) for u, v in pairs]
    return Instance(vertices, edges, groups=tuple(groups), settings=Settings(problem="tree"))


def rooted(rng, size=6, *, k=1, heaviest=1):
    names = NAMES[:size]
    pairs = rng.sample(list(permutations(names, 2)), (2 + k) * size)
    edges = [Edge(u, v, rng.randint(0, 20), rng.randint(1, heaviest)) for u, v in pairs]
    bounds = (rng.randint(k * (heaviest + 1) // 2, k * heaviest + (v == "a")) for v in names)
    vertices = [
        Vertex(v, bound - (k > 1 and v in "bc") if rng.random() < 0.9 else None)
        for v, bound in zip(names, bounds, strict=True)
    ]
    return Instance(vertices, edges, Connectivity(k=k), directed=True, root="a")


def reversible(rng, size=6, *, k=1):
    """k directed cycles through all vertices and a few more arcs, with some of them turned."""
    names, pairs = NAMES[:size], []
    for _ in range(k):
        order = rng.sample(names, size)
        pairs += zip(order, order[1:] + order[:1], strict=True)
    pairs += (rng.sample(names, 2) for _ in range(rng.randint(2, 4)))
    turned = {i for i in range(len(pairs)) if rng.random() < 0.4}
    usual = Counter(end for i in turned for end in pairs[i])
    limits = {v: _limits(rng, usual[v], True) for v in names}
    vertices = [Vertex(v, bound, lower=least) for v, (bound, least) in limits.items()]
    edges = [
        Edge(*(pair[::-1] if i in turned else pair), rng.randint(-2, 12))
        for i, pair in enumerate(pairs)
    ]
    return Instance(vertices, edges, Connectivity(k=k), directed=True)


def _under(make, algorithm, epsilon=None, **options):
    def instance(rng, size):
        made = make(rng, size, **options)
        return replace(made, settings=replace(made.settings, algorithm=algorithm, epsilon=epsilon))

    return instance


KINDS = {
    "groups": _under(grouped, "kiraly"),
    "groups with lower bounds": _under(grouped, "kiraly", lower=True),
    "weighted arborescence": _under(rooted, "nutov", heaviest=9),
    "two weighted paths": _under(rooted, "nutov", k=2, heaviest=5),
    "unit arborescence": _under(rooted, "nutov"),
    "b + 2": _under(rooted, "bansal"),
    "ε = 1/2": _under(rooted, "bansal-cost"),
    "ε = 1/4, two paths": _under(rooted, "bansal-cost", Fraction(1, 4), k=2),
    "ε = 0": _under(rooted, "bansal-cost", 0),
    "reversal": _under(reversible, "reorient"),
    "reversal with a pin": _under(reversible, "reorient"),
    "two-arc reversal": _under(reversible, "reorient", k=2),
}


# The rarest are one in a thousand, so their search starts from the seeds that it once found.
FOUND = {
    "groups": (48, 53, 97, 148, 157, 170, 251),
    "ε = 1/4, two paths": (948, 1377, 1623, 1674, 1895, 2287, 2662),
    "reversal with a pin": (693, 1001, 2789, 4086, 6407, 6531, 6673),
}
FIRST_INFEASIBLE = {("b + 2", 5): (550,), ("ε = 0", 5): (94,), ("ε = 1/4, two paths", 6): (104,)}


def instance_of(kind, seed, size=6):
    return KINDS[kind](random.Random(f"{kind}/{seed}"), size)


@cache
def _run(kind, seed, size):
    return wdviz.solve(instance_of(kind, seed, size), families=False)


@cache
def _with_families(kind, seed, size):
    return wdviz.solve(instance_of(kind, seed, size))


def _search(kind, amount, size, wanted, known=()):
    seeds = chain(known, count(max(known, default=-1) + 1))
    found = (seed for seed in seeds if wanted(_run(kind, seed, size)))
    return [_with_families(kind, seed, size) for seed in islice(found, amount)]


@cache
def fractional_runs(kind, amount=4, size=6):
    """Runs whose first x* is fractional, with their families."""

    def fractional(trace):
        if kind == "reversal with a pin":
            return any(step.held for step in trace.iterations)
        return trace.iterations and any(x < 1 for x in trace.iterations[0].x.values())

    return _search(kind, amount, size, fractional, FOUND.get(kind, ()))


@cache
def infeasible_runs(kind, amount=2, size=6):
    known = FIRST_INFEASIBLE.get((kind, size), ())
    return _search(kind, amount, size, lambda trace: trace.status == "infeasible", known)


def every_fractional_run(amount=4):
    return [trace for kind in KINDS for trace in fractional_runs(kind, amount)]
