"""Cheap guesses at violated sets, which save most of the cutting rounds on larger graphs.

They work in floats and may find nothing. Feasibility is always settled by flows.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wdviz.lp.arithmetic import Floats, Indices, indices
from wdviz.lp.cut_separation import CutSeparation
from wdviz.lp.formulation import NO_EDGE, Formulation, Row
from wdviz.lp.highs_model import Estimate
from wdviz.lp.sets import (
    closed_blocks,
    is_large,
    is_large_for_pairs,
    joined_sets,
    masks_of,
    membership,
    smaller_side,
)
from wdviz.model.residual import Residual

if TYPE_CHECKING:
    from scipy.sparse import csr_array

FEWEST_VERTICES = 25  # below this the rounds are quick, and plainer to watch without guesses
CLEARLY = 1e-4
MOVES = 8
CUTS_PER_VERTEX = 0.5  # guessed in one round
# Edges that are nearly worth using count a little, since the next x would escape along them.
# Each pair is a reduced cost, against a typical edge's cost, and what an edge below it counts.
NEARLY_USED = 0.05, 0.02
FADING = 0.4, 0.15  # in a larger graph, falling to nothing at that cost


def guessed_tree_sets(model: Formulation, estimate: Estimate, found: list[int]) -> list[int]:
    """More violated sets: the components that Kruskal's algorithm meets when loads have prices.

    With the optimal prices on the bounds, these are exactly the rows that the optimum needs.
    """
    if not model.residual.polytope.spanning or model.graph.size < FEWEST_VERTICES:
        return []
    if is_large(model.graph.size) and model.residual.fixed:
        sets = priced_blocks(model, estimate, model.residual)
    else:
        sets = _kruskal_sets(model, estimate, _priced_by_bounds(model, estimate))
    known = {*model.keys[model.rows_of(Row.SET)].tolist(), *found}
    return list(_violations(model, estimate, [mask for mask in sets if mask not in known]))


def priced_blocks(model: Formulation, estimate: Estimate, residual: Residual) -> list[int]:
    """The blocks that form as the residual's edges come in, fixed ones first, then by priced cost.

    A set's row follows from its blocks' rows and x ≤ 1. With few edges, the blocks are fewer.
    """
    order = _cheapest_first(model, estimate, _priced_by_bounds(model, estimate)).tolist()
    live = dict.fromkeys(filter(set(residual.live).__contains__, order))
    ends = model.graph.ends(indices([*residual.fixed, *live]))
    return list(dict.fromkeys(closed_blocks(model.graph.size, ends)))


def _priced_by_bounds(model: Formulation, estimate: Estimate) -> Floats:
    costs = model.program.priced_costs(estimate.y * (model.kinds == Row.LOAD))
    # Rounded, so that x, and not the rounding errors, orders equal ones.
    return costs.round(7) if is_large(model.graph.size) else costs


def uncrossed(
    model: Formulation, estimate: Estimate, found: list[int], tight: list[int]
) -> list[int]:
    """More violated sets of a tree: each one found, uncrossed with the tight ones in turn.

    Of a violated and a tight set that meet, the union or the intersection is violated. Rows that
    cross can be dodged one after another, for dozens of rounds.
    """
    graph, (edges, values) = model.graph, _with_fixed(model, estimate.x)
    u, v, reshaped = graph.u[edges], graph.v[edges], []
    tight = sorted(tight, key=int.bit_count, reverse=True)
    for mask in found:
        for other in tight:
            if (both := mask & other) and both != mask and both != other:
                (inside,) = membership([either := mask | other], graph.size)
                over = values[inside[u] & inside[v]].sum() - model.separation.rhs(either)
                mask = either if over > CLEARLY else both
        reshaped.append(mask)
    return [mask for mask in _violations(model, estimate, reshaped) if mask not in found]


def can_guess_cuts(model: Formulation) -> bool:
    """Only for pair requirements do flows find too few cuts at a time."""
    separation = model.separation
    paired = isinstance(separation, CutSeparation) and bool(separation.pairs)
    return paired and model.graph.size >= FEWEST_VERTICES


def first_cuts(model: Formulation) -> list[int]:
    """Round the components that Kruskal's algorithm meets. The first rounds would ask for them."""
    nothing = Estimate(np.zeros(len(model.edges)), np.zeros(len(model.kinds)))
    sets = _kruskal_sets(model, nothing, model.program.priced_costs(nothing.y))
    sides = (smaller_side(mask, model.graph.size) for mask in sets)
    return [side for side in sides if model.separation.rhs(side)]


def guessed_cuts(model: Formulation, estimate: Estimate, found: list[int]) -> list[int]:
    """Violated cuts near the tight ones and those just `found`, or round nearly free edges."""
    reduced = np.maximum(model.program.priced_costs(estimate.y), 0).round(6)
    tight = model.keys[(model.kinds == Row.SET) & (model.program.slack() < CLEARLY)].tolist()
    if is_large_for_pairs(model.graph.size):
        nearly = FADING[1] * np.maximum(1 - reduced / FADING[0], 0)
    else:
        nearly = np.where(reduced < NEARLY_USED[0], NEARLY_USED[1], 0.0)
    sets = _nearby_cuts(model, estimate.x + nearly, tight + found)
    sets += _kruskal_sets(model, estimate, reduced)
    sides = [smaller_side(mask, model.graph.size) for mask in sets]
    return _most_useful(model, _violations(model, estimate, sides))


def _kruskal_sets(model: Formulation, estimate: Estimate, costs: Floats) -> list[int]:
    edges = np.concatenate([indices(model.residual.fixed), _cheapest_first(model, estimate, costs)])
    return joined_sets(model.graph.size, model.graph.ends(edges))


def _cheapest_first(model: Formulation, estimate: Estimate, costs: Floats) -> Indices:
    edges = model.edges[np.lexsort((-estimate.x, costs))]
    return edges.compress(edges != NO_EDGE)


def _nearby_cuts(model: Formulation, x: Floats, starts: list[int]) -> list[int]:
    """Smaller cuts a few vertices away from the starts.

    Each cut moves its best vertex across, again and again, as in Kernighan and Lin's heuristic.
    """
    assert isinstance(model.separation, CutSeparation)
    sparse = _adjacency(model, x)
    twice_between = 2 * sparse.toarray()
    inside, ends = membership(starts, model.graph.size), model.separation.pair_ends
    neediest = (inside[:, ends[:, 0]] != inside[:, ends[:, 1]]).argmax(axis=1)
    each = np.arange(len(starts))
    side = inside * np.float32(2) - np.float32(1)
    # What each vertex would add to the cut by changing sides; infinite if it must stay.
    growth = np.multiply(side, (sparse @ side.T).T, order="C")
    growth[each[:, None], ends[neediest]] = growth[:, ~twice_between.any(axis=1)] = np.inf
    moved, change = np.zeros((MOVES, len(starts)), np.int64), np.zeros((MOVES, len(starts)))
    for move in range(MOVES):
        moved[move] = vertex = growth.argmin(axis=1)
        change[move] = growth[each, vertex]
        growth[each, vertex] = np.inf
        saved = twice_between.take(vertex, axis=0)
        saved *= side
        saved *= side[each, vertex][:, None]
        growth -= saved
    totals = (change + CLEARLY).cumsum(axis=0)
    made, cuts = np.nonzero(np.arange(MOVES)[:, None] <= totals.argmin(axis=0))
    inside[cuts, moved[made, cuts]] ^= True
    return masks_of(inside[totals.min(axis=0) < 0])


def _adjacency(model: Formulation, x: Floats) -> csr_array:
    from scipy.sparse import csr_array  # slow to load, and small graphs never get here

    graph, (edges, values) = model.graph, _with_fixed(model, x)
    u, v = graph.u[edges], graph.v[edges]
    tails, heads = np.concatenate([u, v]), np.concatenate([v, u])
    order = np.argsort(tails, kind="stable")
    starts = np.searchsorted(tails[order], np.arange(graph.size + 1))
    entries = np.tile(values.astype(np.float32), 2)[order]
    return csr_array((entries, heads[order], starts), (graph.size, graph.size))


def _with_fixed(model: Formulation, x: Floats) -> tuple[Indices, Floats]:
    used, fixed = (x > 0) & (model.edges != NO_EDGE), indices(model.residual.fixed)
    return np.concatenate([model.edges[used], fixed]), np.concatenate(
        [x[used], np.ones(len(fixed))]
    )


def _violations(model: Formulation, estimate: Estimate, sets: list[int]) -> dict[int, float]:
    """The violated sets, each with the amount."""
    sets = list(dict.fromkeys(sets))
    edges, values = _with_fixed(model, estimate.x)
    separation, inside = model.separation, membership(sets, model.graph.size)
    sums = np.einsum("se,e->s", model.incidence_of(inside, edges), values)
    if isinstance(separation, CutSeparation) and not separation.table:
        rhs = separation.needs(inside)
    else:
        rhs = indices(map(separation.rhs, sets))
    missing = separation.sign * (rhs - sums)
    return {mask: by for mask, by in zip(sets, missing.tolist(), strict=True) if by > CLEARLY}


def _most_useful(model: Formulation, violations: dict[int, float]) -> list[int]:
    """The sets most violated for the length of their rows, which every later pivot pays for."""
    sets, most = list(violations), int(CUTS_PER_VERTEX * model.graph.size)
    if len(sets) <= most:
        return sets
    lengths = np.count_nonzero(model.incidence(sets, model.edges), axis=1) + 1
    worth = np.array(list(violations.values())) / lengths
    return [sets[index] for index in np.argsort(-worth, kind="stable")[:most]]
