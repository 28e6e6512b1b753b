"""Fukunaga and Nagamochi's algorithm (2010), for networks and trees, least cost and least load.

Cost ≤ α·LP and load ≤ (α + β(1 + θ))·b, by their Theorem 3.1.

    Step 1      delete the edges that alone would break a bound     the option `prune`
    Steps 2, 3  find an extreme x*, and keep its support            the loop
    Step 4      fix an edge with x* ≥ 1/α, and lower the bounds     `rule`
    Step 5      drop a bound with at most β edges left              `rule`
    Step 6      repeat until no edge is left                        `all_decided`
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from wdviz.algorithms.base import Algorithm, all_decided, rounding_promise
from wdviz.algorithms.narrator import Narrator, Pseudocode
from wdviz.lp.graph import Graph
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.residual import Residual, degrees
from wdviz.model.settings import Choice
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import count, number, times
from wdviz.rounding.rule import Decision, State, degrees_without


def rule(state: State) -> Decision:
    settings, x = state.settings, state.x
    batch, lazy, enough = settings.pace == "batch", settings.drop == "lazy", settings.fix_at
    choice = _choice(state)

    # Step 4. The paper's pace takes one edge: the largest x*, and of those the first.
    if batch:
        fix = [edge for edge, value in x.items() if value >= enough]
    else:
        best = _largest(x) if choice.fix is None else choice.fix
        fix = [best] if best is not None and x[best] >= enough else []

    # Step 5. The paper's pace takes one bound: the fewest edges, but a lazy drop a tight one first.
    left, few = degrees_without(state, fix), settings.drop_at
    drop = [] if lazy and fix else [v for v in state.bounds if left[v] <= few]
    if choice.drop is not None and choice.drop not in drop:
        raise _not_droppable(state, choice.drop, left)
    if drop and not batch:
        tight = set(state.tight if lazy else ())
        first = [v for v in drop if v in tight] if tight else []
        drop = [choice.drop or min(first or drop, key=left.__getitem__)]
    return Decision(fix, drop)


def _largest(x: Mapping[int, Fraction]) -> int | None:
    """The first of the largest values. This is much quicker than to compare Fractions."""
    best, most, unit = None, 0, 1
    for edge, value in x.items():
        above, below = value.as_integer_ratio()
        if above == below:
            return edge
        if above * unit > most * below:
            best, most, unit = edge, above, below
    return best


def guarantee(trace: Trace) -> Guarantee:
    """Theorem 3.1, and what holds where its assumptions fail."""
    settings = trace.settings
    alpha, beta, bound = (
        1 / settings.fix_at,
        settings.drop_at,
        "R" if settings.objective == "load" else "b",
    )
    promise, theta = rounding_promise(trace, alpha), theta_of(trace.instance, trace.bounds)
    caveats = []
    if theta is None:
        caveats.append("θ is infinite: at one end of a shared edge the bound is 0 or absent.")
    if not settings.prune and len(Graph(trace.instance).too_heavy(trace.bounds)):
        caveats.append("Step 1 was skipped, so a single edge may weigh more than a bound.")
    if theta is None or caveats:
        limits = _limits_from_drops(trace, alpha)
        formula = f"{times(alpha, bound)} + the weights left when the bound was dropped"
    else:
        ratio = alpha + beta * (1 + theta)
        limits = {v: ratio * value for v, value in trace.bounds.items()}
        formula = f"({alpha + beta} + {beta}θ)·b" if theta and bound == "b" else times(ratio, bound)
    caveats[:0] = promise.caveats
    return replace(
        promise, load_limits=limits, load_rule=formula, theta=theta, caveats=tuple(caveats)
    )


def theta_of(instance: Instance, bounds: Mapping[str, Fraction]) -> Fraction | None:
    """The largest ratio between the bounds at the ends of a shared edge; None if infinite."""
    pairs = {v: bound.as_integer_ratio() for v, bound in bounds.items()}  # quicker than Fractions
    theta = ZERO
    for at_u, at_v in {
        (pairs.get(e.u), pairs.get(e.v)) for e in instance.edges if e.mu is not None
    }:
        if at_u == at_v:
            theta = max(theta, ONE)
        elif at_u and at_v and at_u[0] and at_v[0]:
            less, more = sorted((at_u[0] * at_v[1], at_v[0] * at_u[1]))
            theta = max(theta, Fraction(more, less))
        else:
            return None
    return theta


def _limits_from_drops(trace: Trace, alpha: Fraction) -> dict[str, Fraction]:
    """α·b(v), plus the most that the edges left at v when its bound was dropped can put on it."""
    limits = {name: alpha * bound for name, bound in trace.bounds.items()}
    for step in trace.iterations:
        dropped = set(step.dropped)
        for position in step.x.keys() - step.fixed if dropped else ():
            edge = trace.instance.edges[position]
            for end, weight in ((edge.u, edge.wu), (edge.v, edge.wv)):
                if end in dropped:
                    limits[end] += weight if edge.mu is None else edge.mu
    return limits


# A person's picks, which take the place of the tie-breaking


def _choice(state: State) -> Choice:
    mine = [choice for choice in state.settings.choices if choice.iteration == state.iteration]
    if len(mine) > 1:
        raise InputError(f"Iteration {state.iteration + 1} has {len(mine)} choices. Keep one.")
    choice, x, enough = next(iter(mine), Choice(state.iteration)), state.x, state.settings.fix_at
    if choice.fix is not None and x.get(choice.fix, 0) < enough:
        found = f"has x* = {x[choice.fix]}" if choice.fix in x else "is not in the support of x*"
        raise InputError(
            f"In iteration {state.iteration + 1}, edge {choice.fix} {found}. "
            f"Choose an edge with x* ≥ {enough}."
        )
    return choice


def _not_droppable(state: State, vertex: str, left: Mapping[str, int]) -> InputError:
    place, few = (
        f"In iteration {state.iteration + 1}, vertex {quoted(vertex)}",
        state.settings.drop_at,
    )
    if vertex not in state.bounds:
        return InputError(f"{place} has no bound to drop. Choose a vertex that has one.")
    if left[vertex] > few:
        return InputError(f"{place} has {left[vertex]} edges left. Choose one with at most {few}.")
    return InputError(
        f"{place} keeps its bound: an edge has x* ≥ {state.settings.fix_at}, and lazy drops wait "
        "until none has. Use eager drops."
    )


def _refuse_unused_choices(trace: Trace) -> None:
    for choice in trace.settings.choices:
        if not 0 <= choice.iteration < len(trace.iterations):
            raise InputError(
                f"A choice is for iteration {choice.iteration + 1}, but the run has "
                f"{len(trace.iterations)}. Remove that choice."
            )


class Words(Narrator):
    def pseudocode(self) -> Pseudocode:
        settings, batch = self.settings, self.settings.pace == "batch"
        drop = f"{'each' if batch else 'a'} bound with ≤ {settings.drop_at} edges"
        return (
            *self.first_lines(),
            ("fix", f"Fix {'each' if batch else 'an'} edge with {self.threshold}"),
            ("drop", f"{'Else drop' if settings.drop == 'lazy' else 'Drop'} {drop}"),
            ("result", "Repeat until no edge is left"),
        )

    def fix(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        fixed, paid = iteration.fixed, self.paid(iteration)
        if len(fixed) > 1:
            lowered = " Each lowers the bounds at its ends by its fractional load."
            return (
                f"{self.names.edges(fixed)} have {self.threshold} and are fixed, at {paid}."
                + lowered * bool(iteration.lowered)
            )
        (edge,), fix_at = fixed, self.settings.fix_at
        x, mu = iteration.x[edge], self.edges[edge].mu
        reached = f" ≥ {number(fix_at)}" * (fix_at < x < 1)
        told = f"{self.names.edge(edge)} has x* = {number(x)}{reached}, so it is fixed, at {paid}."
        if mu is not None:
            at_u, at_v = (number(mu * y / x) for y in iteration.y[edge])
            told += f" Its μ is split as y* is: {at_u} and {at_v}."
        if changes := self.changes(iteration.lowered, state):
            told += f" Its {'load' if x == 1 else 'fractional load'} lowers {changes}."
        return told

    def drop(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        dropped, beta = iteration.dropped, self.settings.drop_at
        opening = (
            "" if iteration.fixed or not iteration.x else f"{self.nothing_to_fix(iteration)}. "
        )
        if len(dropped) > 1:
            return (
                f"{opening}{self.names.vertices(dropped)} each have at most β = {beta} undecided "
                "edges, so their bounds are dropped: only those few edges can still load them."
            )
        name, left = self.names.vertex(dropped[0]), self.edges_left(index)[dropped[0]]
        if not left:
            return f"{opening}{name} has no undecided edge, so its bound is dropped at no risk."
        those = "that edge" if left == 1 else f"those {left} edges"
        return (
            f"{opening}{name} has {count(left, 'undecided edge')}, at most β = {beta}, so its "
            f"bound is dropped: its load can grow by {those} at most."
        )

    def stuck(self, state: Residual) -> str:
        bounds = "no bound is left to drop"
        if state.bounds:
            left = degrees(self.trace.instance, state.live)
            fewest = min(left[v] for v in state.bounds)
            bounds = (
                f"every bounded vertex has at least {count(fewest, 'edge')}, "
                f"more than β = {self.settings.drop_at}"
            )
        return (
            f"{self.nothing_to_fix(self.trace.iterations[-1])}, and {bounds}. The run is stuck: "
            f"this polytope is not ({number(1 / self.settings.fix_at)}, "
            f"{self.settings.drop_at})-bounded."
        )


ALGORITHM = Algorithm(
    title="Weighted degrees",
    narrator=Words,
    options=("problem", "objective", "prune", "pace", "drop", "alpha", "beta", "choices"),
    counts_edges=False,
    drops_first=False,
    papers_proof=True,
    rule=rule,
    finished=all_decided,
    check=_refuse_unused_choices,
    guarantee=guarantee,
)
