"""Checks by enumeration on small graphs. They share nothing with the solver but the model."""

from fractions import Fraction
from itertools import combinations
from math import lcm

from flint import fmpq, fmpq_mat

from wdviz.model.polytope import NETWORK, TREE
from wdviz.model.residual import Residual, fractional_loads, residuals


def vertex_sets(instance):
    ids = instance.ids
    return [frozenset(side) for size in range(len(ids)) for side in combinations(ids, size + 1)]


def whole_instance(instance, tree=False, **changes):
    """The LP of all the edges and bounds."""
    fields = {"live": instance.allowed(), "bounds": instance.bounds, **changes}
    return Residual(instance=instance, polytope=TREE if tree else NETWORK, **fields)


def slack(residual, side, x):
    total, rhs = sum(residual.terms(side, x).values()), residual.rhs(side)
    return rhs - total if residual.polytope.spanning else total - rhs


def _signs_of_slack(residual, x):
    """For each vertex set, a whole number with the sign of its slack. Fractions are slow."""
    unit = lcm(*(value.denominator for value in x.values()))
    whole, sign = {i: int(v * unit) for i, v in x.items()}, -1 if residual.polytope.spanning else 1
    for side in vertex_sets(residual.instance):
        yield side, sign * (sum(residual.terms(side, whole).values()) - residual.rhs(side) * unit)


def meets_requirement(residual, x):
    instance = residual.instance
    if residual.polytope.spanning and sum(x.values()) != residual.rhs(frozenset(instance.ids)):
        return False
    return all(left >= 0 for _, left in _signs_of_slack(residual, x))


def rank(vectors):
    keys = list({key for vector in vectors for key in vector})
    entries = [Fraction(vector.get(key, 0)) for vector in vectors for key in keys]
    exact = [fmpq(entry.numerator, entry.denominator) for entry in entries]
    return fmpq_mat(len(vectors), len(keys), exact).rank()


def set_rows(residual, sides, x):
    return [dict.fromkeys(residual.terms(side, x), 1) for side in sides]


def tight_sets(residual, x):
    return [side for side, left in _signs_of_slack(residual, x) if left == 0]


def proved_bound(residual, multipliers, costs=True):
    """The least cost that the multipliers allow a feasible x."""
    instance, sign = residual.instance, -1 if residual.polytope.spanning else 1
    sets, prices, total = multipliers.sets, multipliers.bounds, multipliers.total
    assert all(price >= 0 for price in [*sets.values(), *prices.values()])
    assert residual.polytope.spanning or not total
    bound = sign * sum(price * residual.rhs(side) for side, price in sets.items())
    bound += total * (len(instance.ids) - 1 - len(residual.fixed))
    bound -= sum(price * residual.bounds[name] for name, price in prices.items())
    for position in residual.live:
        edge = instance.edges[position]
        at_u, at_v = prices.get(edge.u, 0), prices.get(edge.v, 0)
        reduced = edge.cost * costs - total
        reduced -= sign * sum(price for side, price in sets.items() if residual.in_row(edge, side))
        reduced += at_u * edge.wu + at_v * edge.wv if edge.mu is None else edge.mu * min(at_u, at_v)
        assert reduced >= 0 or not residual.copies
        bound += reduced if edge.use == "always" else min(reduced, 0)
    return bound


def assert_feasible(residual, x, y):
    assert x.keys() <= set(residual.live)
    uses = {i: residual.instance.edges[i].use for i in residual.live}
    assert all(use is None or (use == "always" and x[i] == 1) for i, use in uses.items())
    assert all(value > 0 and (value <= 1 or residual.copies) for value in x.values())
    assert y.keys() == {i for i in x if residual.instance.edges[i].mu is not None}
    assert all(min(split) >= 0 and sum(split) == x[i] for i, split in y.items())
    assert meets_requirement(residual, x)
    loads = fractional_loads(residual.instance, x, y)
    assert all(loads[name] <= bound for name, bound in residual.bounds.items())


def assert_optimal_vertex(residual, point):
    """`point` is an iteration or an optimum: anything with x, y, value, duals and tight."""
    instance, x, y = residual.instance, point.x, point.y
    assert_feasible(residual, x, y)
    assert point.value == sum(instance.edges[i].cost * value for i, value in x.items())
    assert proved_bound(residual, point.duals) == point.value
    loads = fractional_loads(instance, x, y)
    assert list(point.tight) == [v for v in instance.ids if loads[v] == residual.bounds.get(v)]
    assert_vertex(residual, x, y, point.tight)


def assert_vertex(residual, x, y, tight):
    rows = set_rows(residual, tight_sets(residual, x), x)
    rows += [{i: 1} for i in x if x[i] == 1 and not residual.copies]
    rows += [{i: 1, (i, 0): -1, (i, 1): -1} for i in y]
    rows += [{(i, end): 1} for i in y for end in (0, 1) if y[i][end] == 0]
    rows += [_load_row(residual.instance, name, x) for name in tight]
    assert rank(rows) == len(x) + 2 * len(y), "not an extreme point"


def _load_row(instance, name, x):
    row = {}
    for i in x:
        edge = instance.edges[i]
        for end, (vertex, weight) in enumerate([(edge.u, edge.wu), (edge.v, edge.wv)]):
            if vertex == name:
                row.update({i: weight} if edge.mu is None else {(i, end): edge.mu})
    return row


def assert_spanning_family(residual, x, family):
    tight = tight_sets(residual, x)
    assert set(family) <= set(tight)
    assert all(a <= b or b <= a or not a & b for a, b in combinations(family, 2))
    assert len(family) == rank(set_rows(residual, family, x)) == rank(set_rows(residual, tight, x))


def assert_certified(trace):
    """Every LP verdict of the run is proved, and a result keeps its guarantee."""
    states = list(residuals(trace))
    if trace.status == "infeasible":
        assert proved_bound(states[0], trace.certificate, costs=False) > 0
    for residual, step in zip(states, trace.iterations, strict=False):
        assert_optimal_vertex(residual, step)
        if step.laminar is not None:
            assert_spanning_family(residual, step.x, step.laminar)
    if trace.status == "solved":
        assert meets_requirement(states[-1], {})
        assert trace.cost <= trace.guarantee.cost_limit
        assert all(trace.loads[v] <= limit for v, limit in trace.guarantee.load_limits.items())


def solutions(instance, tree=False):
    """Every edge set that meets the requirement, whatever its loads."""
    residual, positions = whole_instance(instance, tree), range(len(instance.edges))
    rows = [
        ({i for i in positions if residual.in_row(instance.edges[i], side)}, residual.rhs(side))
        for side in vertex_sets(instance)
    ]
    for size in [len(instance.ids) - 1] if tree else range(len(positions) + 1):
        for edges in combinations(positions, size):
            if any((i in edges) != (instance.edges[i].use == "always") for i in instance.pinned):
                continue
            counts = ((len(row.intersection(edges)), rhs) for row, rhs in rows)
            if all(count <= rhs if tree else count >= rhs for count, rhs in counts):
                yield edges


def forced_loads(instance, edges):
    """What each vertex set must carry however μ is split. By Hall, nothing else limits a split."""
    chosen = [instance.edges[i] for i in edges]
    for side in vertex_sets(instance):
        plain = (e.wu * (e.u in side) + e.wv * (e.v in side) for e in chosen if e.mu is None)
        shared = (e.mu for e in chosen if e.mu is not None and e.within(side))
        yield side, Fraction(sum(plain) + sum(shared))


def best_value(instance, tree=False, objective="cost"):
    """The least cost within the bounds, or the least maximum load. None if there is no solution."""
    found = solutions(instance, tree)
    if objective == "load":
        peaks = (max(load / len(side) for side, load in forced_loads(instance, e)) for e in found)
        return min(peaks, default=None)
    bounds = instance.bounds
    for cost, edges in sorted((sum(instance.edges[i].cost for i in e), e) for e in found):
        bounded = (each for each in forced_loads(instance, edges) if each[0] <= bounds.keys())
        if all(load <= sum(bounds[name] for name in side) for side, load in bounded):
            return cost
    return None
