"""Cheap guesses at violated sets, which save most of the cutting rounds on larger graphs.

They work in floats and may find nothing. Feasibility is always settled by flows.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from wdviz.lp.arithmetic import Floats, Indices, indices
from wdviz.lp.formulation import NO_EDGE, Formulation, Row
from wdviz.lp.polytope import CutPolytope
from wdviz.lp.program import Estimate
from wdviz.lp.sets import Partition, masks_of, members, membership, smaller_side

FEWEST_VERTICES = 25  # below this the rounds are quick, and plainer to watch without guesses
CLEARLY = 1e-4
MOVES = 12
NEARLY_USED = 0.05  # a reduced cost, against a typical edge's cost
NEARLY_USED_VALUE = 0.02


def guessed_tree_sets(model: Formulation, estimate: Estimate) -> list[int]:
    """The violated components that Kruskal's algorithm meets when loads have prices.

    With the optimal prices on the bounds, these are exactly the rows that the optimum needs.
    """
    if not model.residual.tree or model.graph.size < FEWEST_VERTICES:
        return []
    costs = model.program.priced_costs(estimate.y * (model.kinds == Row.LOAD))
    return _violated(model, estimate, _kruskal_sets(model, estimate, costs))


def guessed_cuts(model: Formulation, estimate: Estimate) -> list[int]:
    """Violated cuts for pair requirements, where flows find too few at a time."""
    size, polytope = model.graph.size, model.polytope
    if not (isinstance(polytope, CutPolytope) and polytope.pairs) or size < FEWEST_VERTICES:
        return []
    reduced = np.maximum(model.program.priced_costs(estimate.y), 0).round(6)
    sets = _nearby_cuts(model, estimate, reduced, polytope) + _kruskal_sets(
        model, estimate, reduced
    )
    return _violated(model, estimate, [smaller_side(mask, size) for mask in sets])


def _kruskal_sets(model: Formulation, estimate: Estimate, costs: Floats) -> list[int]:
    graph, edges = model.graph, model.edges[np.lexsort((-estimate.x, costs))]
    edges = np.concatenate([indices(model.residual.fixed), edges[edges != NO_EDGE]])
    joined = map(Partition(graph.size).join, graph.u[edges].tolist(), graph.v[edges].tolist())
    return [mask for mask in joined if mask]


def _nearby_cuts(
    model: Formulation, estimate: Estimate, reduced: Floats, polytope: CutPolytope
) -> list[int]:
    """Smaller cuts a few vertices away from those that have a price.

    Each cut moves its best vertex across, again and again, as in Kernighan and Lin's heuristic.
    Edges that are nearly worth using count a little, since the next x would escape along them.
    """
    graph = model.graph
    starts = model.keys[(model.kinds == Row.SET) & (estimate.y > 0)].tolist()
    edges, values = _with_fixed(model, estimate.x + NEARLY_USED_VALUE * (reduced < NEARLY_USED))
    u, v = graph.u[edges], graph.v[edges]
    both_ways = np.concatenate([u, v]), np.concatenate([v, u])
    sparse = csr_array((np.tile(values, 2).astype(np.float32), both_ways), (graph.size, graph.size))
    between = sparse.toarray()

    inside = membership(starts, graph.size)
    ends = np.array([members(pair) for pair, _ in polytope.pairs])
    neediest = (inside[:, ends[:, 0]] != inside[:, ends[:, 1]]).argmax(axis=1)
    each = np.arange(len(starts))
    side = np.where(inside, np.float32(1), np.float32(-1))
    pull = np.ascontiguousarray((sparse @ side.T).T)
    locked = np.zeros_like(side)
    locked[each[:, None], ends[neediest]] = locked[:, ~between.any(axis=1)] = np.inf
    change, least, best = np.zeros(len(starts)), np.zeros(len(starts)), side.copy()
    for _ in range(MOVES):
        growth = side * pull + locked
        vertex = growth.argmin(axis=1)
        change += growth[each, vertex]
        locked[each, vertex] = np.inf
        moved = side[each, vertex]
        pull -= 2 * moved[:, None] * between[vertex]
        side[each, vertex] = -moved
        better = change < least - CLEARLY
        least[better], best[better] = change[better], side[better]
    return masks_of(best[least < 0] > 0)


def _with_fixed(model: Formulation, x: Floats) -> tuple[Indices, Floats]:
    used, fixed = (x > 0) & (model.edges != NO_EDGE), indices(model.residual.fixed)
    return np.concatenate([model.edges[used], fixed]), np.concatenate(
        [x[used], np.ones(len(fixed))]
    )


def _violated(model: Formulation, estimate: Estimate, sets: list[int]) -> list[int]:
    sets = list(dict.fromkeys(sets))
    edges, values = _with_fixed(model, estimate.x)
    sums = np.einsum("se,e->s", model.incidence(sets, edges), values)
    missing = model.polytope.sign * (indices(map(model.polytope.rhs, sets)) - sums)
    return [sets[index] for index in np.flatnonzero(missing > CLEARLY)]
