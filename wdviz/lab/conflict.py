"""An irreducible set of rows that cannot all hold, and the sum that shows it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from wdviz.lp.arithmetic import fraction
from wdviz.lp.formulation import Formulation, Row
from wdviz.lp.graph import Graph
from wdviz.model.numbers import ZERO
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual
from wdviz.model.trace import Multipliers
from wdviz.verify.fault import Fault
from wdviz.verify.polytopes import own
from wdviz.verify.residual_lp import ResidualLp

MOST_WORK = 1_000_000  # rows × edges; reducing a conflict solves an LP for each of its rows
LARGEST_TRIED_MULTIPLIER = 24


@dataclass(frozen=True, slots=True, kw_only=True)
class Conflict:
    """The rows, times whole `multipliers`, add up to demand ≤ supply + Σ uncovered, which is false.

    `uncovered` holds the edges that count for more in the demand than in the supply, and by how
    much; x ≤ 1 limits those. `forced` holds the forced edges that count for more in the supply:
    x ≥ 1 adds that much to the demand. If `irreducible`, the rest can hold without any one set or
    bound. A lower bound has a negative multiplier, and is part of the demand.
    """

    multipliers: Multipliers
    demand: Fraction
    supply: Fraction
    uncovered: Mapping[int, Fraction]
    forced: Mapping[int, Fraction]
    irreducible: bool


def conflict_in(residual: Residual, certificate: Multipliers, progress: Progress) -> Conflict:
    """Shrink a first LP's certificate of infeasibility by leaving out one row at a time."""
    found = _scaled(certificate, Fraction(1), rounded=False)
    rows = [*sorted(found.sets, key=len, reverse=True), *reversed(list(found.bounds))]
    irreducible = len(rows) * len(residual.live) <= MOST_WORK
    if irreducible:
        graph = Graph(residual.instance, residual.polytope)
        for done, row in enumerate(rows):
            progress("Narrowing down the conflict", done / len(rows))
            if row in found.sets or row in found.bounds:
                found = _certificate_without(graph, residual, found, row) or found
    found = _in_small_numbers(residual, found)
    demand, supply = _demand_and_supply(residual, found)
    reduced = _reduced(residual, found, residual.forced)
    forced = {i: value for i, value in reduced if value > 0}
    return Conflict(
        multipliers=found,
        demand=demand + sum(forced.values()),
        forced=forced,
        supply=supply,
        uncovered=uncovered(residual, found, residual.live),
        irreducible=irreducible,
    )


def margin(residual: Residual, given: Multipliers) -> Fraction:
    """By how much the rows of a first LP, so multiplied, contradict each other: a proof if > 0."""
    try:
        return _program(residual).proved_bound(given, costs=False)
    except Fault:
        return ZERO


def uncovered(residual: Residual, given: Multipliers, edges: Iterable[int]) -> dict[int, Fraction]:
    return {i: -value for i, value in _reduced(residual, given, edges) if value < 0}


def _reduced(
    residual: Residual, given: Multipliers, edges: Iterable[int]
) -> Iterator[tuple[int, Fraction]]:
    program = _program(residual)
    return ((i, program.reduced_cost(given, i, costs=False)) for i in edges)


def _program(residual: Residual) -> ResidualLp:
    """The verifier adds up a first LP in whole numbers, which half a million edges need."""
    return ResidualLp(
        instance=residual.instance,
        polytope=own(residual.polytope),
        live=set(residual.live),
        bounds=dict(residual.bounds),
        lower=dict(residual.lower),
        groups=residual.instance.groups_of,
        copies=residual.copies,
    )


def _demand_and_supply(residual: Residual, given: Multipliers) -> tuple[Fraction, Fraction]:
    """The right sides of a first LP times their multipliers: sets and lower bounds, and bounds."""
    sets = sum(pi * residual.rhs(side) for side, pi in given.sets.items())
    demand = given.total * (len(residual.instance.ids) - 1) + residual.polytope.sign * sets
    prices = given.bounds.items()
    demand -= sum(price * residual.lower[key] for key, price in prices if price < 0)
    return demand, sum((price * residual.bounds[key] for key, price in prices if price > 0), ZERO)


def _certificate_without(
    graph: Graph, residual: Residual, given: Multipliers, row: object
) -> Multipliers | None:
    """A certificate from the other rows alone: no violated set is looked for."""
    instance = residual.instance
    kept = {key: price for key, price in given.bounds.items() if key != row}
    bounds = {key: residual.bounds[key] for key, price in kept.items() if price > 0}
    lower = {key: residual.lower[key] for key, price in kept.items() if price < 0}
    masks = {sum(1 << instance.index[v] for v in side): side for side in given.sets if side != row}
    model = Formulation(graph, replace(residual, bounds=bounds, lower=lower))
    model.add_edges(model.live)
    model.add_sets(list(masks))
    model.program.estimate()
    solution = model.program.certify(lambda: None)
    if solution.x is not None:
        return None
    sets, prices, total = {}, {}, ZERO
    for position, value in enumerate(solution.y):
        kind, key = model.kinds[position], model.keys[position]
        if value and kind == Row.SET:
            sets[masks[key]] = fraction(value)
        elif value and kind == Row.LOAD:
            prices[instance.ids[key]] = fraction(value) / graph.weight_unit
        elif value and kind == Row.COUNT:
            name, sign = model.counted[key]
            prices[name] = -sign * fraction(value)
        elif kind == Row.TOTAL:
            total = fraction(value)
    return Multipliers(sets=sets, bounds=prices, total=total)


def _scaled(given: Multipliers, factor: Fraction, *, rounded: bool) -> Multipliers:
    def scale(value: Fraction) -> Fraction:
        return Fraction(round(value * factor)) if rounded else value * factor

    return Multipliers(
        sets={side: scale(value) for side, value in given.sets.items() if scale(value)},
        bounds={v: scale(value) for v, value in given.bounds.items() if scale(value)},
        total=scale(given.total),
    )


def _in_small_numbers(residual: Residual, given: Multipliers) -> Multipliers:
    """A certificate has some margin, so rounding it often leaves a certificate."""
    values = [abs(v) for v in (*given.sets.values(), *given.bounds.values(), given.total) if v]
    whole = Fraction(
        math.lcm(*(value.denominator for value in values)),
        math.gcd(*(value.numerator for value in values)),
    )
    for largest in range(1, min(int(max(values) * whole), LARGEST_TRIED_MULTIPLIER + 1)):
        candidate = _scaled(given, largest / max(values), rounded=True)
        if not residual.copies and margin(residual, candidate) > 0:
            return candidate
    return _scaled(given, whole, rounded=False)
