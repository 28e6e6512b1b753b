"""Small seeded instances whose bounds bind, and checks by enumeration."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

from wdviz.algorithms import run
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings
from wdviz.rounding.families import with_families


def graph(edges, k=1, bounds=None, extra=""):
    """Edges are written "ab" or ("ab", cost, wu, wv) or ("ab", cost, 1, 1, mu)."""
    rows = [(edge,) if isinstance(edge, str) else edge for edge in edges]
    names = sorted({end for row in rows for end in row[0]} | set(extra))
    bounds = bounds if isinstance(bounds, dict) else dict.fromkeys(names, bounds)
    return Instance(
        tuple(Vertex(name, bounds.get(name)) for name in names),
        tuple(Edge(*row[0], *row[1:]) for row in rows),
        Connectivity(k=k),
    )


def solved(instance, **settings):
    return with_families(run(instance, Settings(**settings), record_rounds=True))


def prism(bounds=None):
    """Two dear triangles and a cheap matching: x* is 1/2 on the triangles and 1 between them."""
    sides = [(pair, 2) for pair in ("ab", "bc", "ac", "de", "ef", "df")]
    return graph([*sides, ("ad", 1), ("be", 1), ("cf", 1)], k=2, bounds=bounds)


def random_instance(seed):
    rng = random.Random(seed)
    ids = [f"v{i}" for i in range(rng.choice([1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 8, 8]))]
    pairs = list(combinations(ids, 2))
    chosen = [pair for pair in pairs if rng.random() < 0.8] + rng.sample(pairs, len(pairs) // 8)
    odd = rng.random() < 0.25
    edges = [
        Edge(u, v, rng.randint(-2 * odd, 9), *(rng.randint(1 - odd, 5) for _ in "uv"), mu)
        for u, v in chosen
        for mu in [rng.randint(1 - odd, 9) if rng.random() < 0.3 else None]
    ]
    k, low = rng.choice([1, 1, 2]), rng.choice([2, 3, 4])
    bounds = [Fraction(rng.randint(2 * low * k, 2 * low * k + 4), 2) for _ in ids]
    if odd:
        bounds = [rng.choice([bound, bound, bound, 9, None, 0]) for bound in bounds]
    instance = Instance(tuple(map(Vertex, ids, bounds)), tuple(edges), Connectivity(k=k))
    if (kind := rng.random()) < 0.25 and pairs:
        wanted = tuple(Pair(*rng.choice(pairs), rng.randint(1, 3)) for _ in range(3))
        return replace(instance, connectivity=Connectivity(k=k - 1, pairs=wanted))
    if kind < 0.4 and len(ids) % 2 == 0:
        return instance.with_requirement(lambda side: len(side) % 2)
    return instance


@cache
def random_run(seed):
    rng = random.Random(f"settings {seed}")
    return solved(
        random_instance(seed),
        problem=rng.choice(["network", "network", "tree"]),
        objective=rng.choice(["cost", "cost", "cost", "load"]),
        pace=rng.choice(["paper", "batch"]),
        drop=rng.choice(["eager", "lazy"]),
        prune=rng.random() < 0.8,
        beta=rng.choice([None, None, None, 0]),
    )


def random_runs(count, status=None):
    return [run for run in map(random_run, range(count)) if status in (None, run.status)]


def sides(instance):
    ids = instance.ids
    return [frozenset(side) for size in range(len(ids)) for side in combinations(ids, size + 1)]


def meets_requirement(instance, edges, tree):
    chosen, count = [instance.edges[i] for i in edges], len(instance.ids)
    if tree and len(chosen) != count - 1:
        return False
    return all(
        sum(edge.crosses(side) for edge in chosen) >= (1 if tree else instance.requirement(side))
        for side in sides(instance)[:-1]
    )
