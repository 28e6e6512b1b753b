"""Changes to an infeasible instance after which its first LP, Step 1 included, is feasible."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from wdviz.lab.conflict import first_program, uncovered
from wdviz.lab.ratios import Ratio, ratio
from wdviz.lp import Infeasible, least_factor, solve_lp
from wdviz.model.connectivity import Connectivity
from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual
from wdviz.model.settings import Settings
from wdviz.model.wording import comma_list, count
from wdviz.rounding.deletions import deletion
from wdviz.verify.cuts import Cuts

MOST_NEW_EDGES = 60
MOST_ROUNDS_OF_REMOVAL = 6


@dataclass(frozen=True, slots=True)
class Repair:
    label: str
    instance: Instance
    factor: Fraction | None = None  # by which the bounds were multiplied, if they were


def bound_repairs(instance: Instance, settings: Settings, progress: Progress) -> Iterator[Repair]:
    """For a graph that has enough edges: the least factor, and doing without some bounds."""
    if (factor := least_bound_factor(instance, settings, progress)) is not None:
        scaled = {v: factor * bound for v, bound in instance.bounds.items()}
        yield Repair(f"Multiply every bound by {factor}", instance.with_bounds(scaled), factor)
    kept = _bounds_that_can_stay(instance, settings, progress)
    gone = instance.names.in_order(instance.bounds.keys() - kept)
    label = f"Remove the bound{'s' if len(gone) > 1 else ''} of {comma_list(gone)}"
    yield Repair(label if kept else "Remove every bound", instance.with_bounds(kept))


def graph_repairs(instance: Instance, settings: Settings, progress: Progress) -> Iterator[Repair]:
    """For a graph with a thin cut. Where the bounds would fail next, they are repaired too."""
    cuts = Cuts(instance, settings.polytope.requirement(instance))
    lowered = _lowered(instance) if settings.polytope.reads_requirements else None
    for repair in (lowered, _with_more_edges(instance, cuts)):
        if repair is None:
            continue
        if settings.objective == "cost":
            first = _first_lp(repair.instance, settings, _entry_factors(repair.instance), ONE)
            if isinstance(solve_lp(first, progress), Infeasible):
                then = next(bound_repairs(repair.instance, settings, progress))
                label = f"{repair.label}, and {then.label[0].lower()}{then.label[1:]}"
                repair = replace(then, label=label)
        yield repair


def least_bound_factor(
    instance: Instance, settings: Settings, progress: Progress
) -> Fraction | None:
    """The least factor ≥ 1 on the bounds that makes the LP feasible; None if none does.

    A larger factor also brings back edges that Step 1 deleted, so bisect on where they return.
    """
    entries = _entry_factors(instance)
    returning = (e for e in entries if settings.prune and isinstance(e, Fraction) and e > 1)
    levels = sorted({ONE, *returning})
    low, high, reached = 0, len(levels), []
    while low < high:
        middle = (low + high) // 2
        found = least_factor(_first_lp(instance, settings, entries, levels[middle]), progress)
        if not isinstance(found, Infeasible):
            reached.append(max(levels[middle], found.value))
        if isinstance(found, Infeasible) or found.value > levels[middle]:
            low = middle + 1
        else:
            high = middle
    return min(reached, default=None)


def _entry_factors(instance: Instance) -> list[Ratio]:
    """For each edge, the least factor on the bounds under which Step 1 keeps it."""
    bounds = instance.bounds

    def entry(edge: Edge) -> Ratio:
        if edge.mu is None:
            ends = (edge.u, edge.wu), (edge.v, edge.wv)
            return max((ratio(w, bounds[v]) for v, w in ends if v in bounds), default=ZERO)
        bounded = edge.u in bounds and edge.v in bounds
        return ratio(edge.mu, bounds[edge.u] + bounds[edge.v]) if bounded else ZERO

    return [entry(edge) for edge in instance.edges]


def _first_lp(
    instance: Instance, settings: Settings, entries: Sequence[Ratio], level: Fraction
) -> Residual:
    live = tuple(i for i, entry in enumerate(entries) if entry <= level or not settings.prune)
    return Residual(
        instance=instance, polytope=settings.polytope, live=live, bounds=instance.bounds
    )


def _bounds_that_can_stay(
    instance: Instance, settings: Settings, progress: Progress
) -> Mapping[str, Fraction]:
    """Take away the bounds that each certificate blames, or in the end all of them."""
    for _ in range(MOST_ROUNDS_OF_REMOVAL):
        first = _first_lp(instance, settings, _entry_factors(instance), ONE)
        found = solve_lp(first, progress)
        if not isinstance(found, Infeasible):
            return instance.bounds
        blamed = {v for v, price in found.certificate.bounds.items() if price}
        if not blamed:
            deleted = tuple(set(range(len(instance.edges))) - set(first.live))
            missed = uncovered(first_program(first), found.certificate, deleted)
            culprits = Counter(
                v for i in sorted(missed) for v in deletion(instance, instance.bounds, i).vertices
            )
            blamed = {v for v, _ in culprits.most_common(1)}
        kept = {v: bound for v, bound in instance.bounds.items() if v not in blamed}
        instance = instance.with_bounds(kept)
    return {}


def _lowered(instance: Instance) -> Repair | None:
    """Each requirement lowered to what the graph can carry, unless nothing would be left."""
    before = instance.connectivity
    while (side := Cuts(instance).thin_cut(instance.edges)) is not None:
        most, wanted = sum(edge.crosses(side) for edge in instance.edges), instance.connectivity
        pairs = (
            replace(p, r=min(p.r, most)) if (p.u in side) != (p.v in side) else p
            for p in wanted.pairs
        )
        table = tuple((members, min(need, most)) for members, need in wanted.table)
        lowered = Connectivity(min(wanted.k, most), tuple(pairs), table)
        try:
            instance = replace(instance, connectivity=lowered)
        except InputError:  # A table that is cut off need not be skew supermodular.
            return None
    after = instance.connectivity
    parts = [f"k to {after.k}"] if after.k < before.k else []
    changed = [new for old, new in zip(before.pairs, after.pairs, strict=True) if new != old]
    name = instance.names.vertex
    parts += [f"r({name(p.u)}, {name(p.v)}) to {p.r}" for p in changed]
    if after.table != before.table:
        parts.append(f"f to at most {max(need for _, need in after.table)}")
    label = comma_list(parts) if len(parts) <= 3 else count(len(parts), "requirement")
    return Repair(f"Lower {label}", instance) if after.largest else None


def _with_more_edges(instance: Instance, cuts: Cuts) -> Repair | None:
    """New edges across the thin cuts, as dear as the dearest edge and as light as the lightest."""
    old = instance.edges
    cost = max((edge.cost for edge in old), default=ONE)
    weight = min((edge.threshold for edge in old), default=ONE)
    new: list[Edge] = []
    while (side := cuts.thin_cut([*old, *new])) is not None:
        if len(new) == MOST_NEW_EDGES:
            return None
        new.append(Edge(*_best_ends(instance, cuts, [*old, *new], side), cost, weight, weight))
    for edge in list(new):
        new.remove(edge)
        if cuts.thin_cut([*old, *new], lost=[edge]) is not None:
            new.append(edge)
    names = comma_list([instance.names.path(edge.u, edge.v) for edge in new])
    label = f"the edge{'s' if len(new) > 1 else ''} {names}"
    label = label if len(new) <= 3 else count(len(new), "edge")
    return Repair(f"Add {label}", replace(instance, edges=(*old, *new)))


def _best_ends(
    instance: Instance, cuts: Cuts, edges: Sequence[Edge], side: frozenset[str]
) -> tuple[str, str]:
    """Ends with few edges, close together and, if possible, not yet joined."""
    for pair in cuts.wanted.pairs:
        if (pair.u in side) != (pair.v in side) and pair.r == cuts.need(side) > cuts.wanted.k:
            return pair.u, pair.v
    degrees = Counter(end for edge in edges for end in (edge.u, edge.v))
    u = min((v for v in instance.ids if v in side), key=degrees.__getitem__)
    joined = Counter(edge.v if edge.u == u else edge.u for edge in edges if u in (edge.u, edge.v))
    place = {v.id: (v.x or 0.0, v.y or 0.0) for v in instance.vertices}
    enough = cuts.need(side)
    return u, min(
        (v for v in instance.ids if v not in side),
        key=lambda v: (joined[v], degrees[v] >= enough, math.dist(place[u], place[v])),
    )
