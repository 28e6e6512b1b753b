"""What an algorithm is: the parts that its module provides, and how they make a run."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from wdviz.algorithms.narrator import Narrator
from wdviz.algorithms.needs import Need, kind_needs
from wdviz.lp.graph import Graph
from wdviz.lp.separation import violated_by
from wdviz.model.instance import Instance
from wdviz.model.numbers import ZERO
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual, row_sizes
from wdviz.model.settings import Objective, Problem, Settings
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import times
from wdviz.rounding.loop import Finished, iterate
from wdviz.rounding.min_load import search_uniform_bound
from wdviz.rounding.rule import Rule, State


def requirement_met(residual: Residual, iterations: int) -> bool:
    instance, polytope = residual.instance, residual.polytope
    if polytope.spanning:
        complete = len(residual.fixed) == max(len(instance.ids) - 1, 0)
    else:  # the LP counts on each edge of negative cost, needed or not
        complete = all(instance.edges[i].cost.numerator >= 0 for i in residual.live)
    complete = complete and not residual.forced
    return complete and not violated_by(instance, polytope, residual.fixed)


def all_decided(residual: Residual, iterations: int) -> bool:
    return not residual.live


@dataclass(frozen=True, kw_only=True)
class Algorithm:
    title: str
    narrator: type[Narrator]  # its pseudocode and its words

    # What it needs, and what it offers
    needs: tuple[Need, ...] = ()
    problem: Problem | None = None  # None if it is among the options
    objective: Objective = "cost"  # with a problem of its own
    options: tuple[str, ...] = ()  # the fields of `Settings` that it has a use for
    bounds: Literal["in the LP", "met later", "ignored"] = "in the LP"
    reads_groups: bool = False  # and lower bounds; else it ignores both, and says so
    caution: Need = lambda instance: None  # a sentence, if it fits but is hardly what was meant
    always_prunes: bool = False  # Step 1 is one of its steps, and no option
    beta: Callable[[Instance, Settings], int] = lambda instance, settings: settings.drop_at
    counts_edges: bool = True  # a degree is a whole number, so the bounds are rounded down
    drops_first: bool = True  # it drops bounds before it fixes edges
    papers_proof: bool = False  # the paper's token count and charging are about its LPs
    forerunner: bool = False  # the nearest to the paper's algorithm, for its problem

    # Its steps, in order
    ruled_out: Callable[[Trace], Trace | None] = lambda start: None  # infeasible before any LP
    rule: Rule | None  # None if it has no LP: then all its work is done `afterwards`
    finished: Finished = requirement_met
    afterwards: Callable[[Trace, Progress], Trace] = lambda trace, progress: trace
    check: Callable[[Trace], None] = lambda trace: None  # refuses settings that the run left unused
    guarantee: Callable[[Trace], Guarantee | None]  # of a solved run

    @property
    def has_lp(self) -> bool:
        return self.rule is not None

    @property
    def has_step_1(self) -> bool:
        return self.always_prunes or "prune" in self.options

    def all_needs(self, settings: Settings) -> tuple[Need, ...]:
        return *kind_needs(self.as_run(settings).polytope), *self.needs

    def ignores(self, instance: Instance) -> str | None:
        parts = ["groups"] * bool(instance.groups)
        parts += ["lower bounds"] * any(vertex.lower for vertex in instance.vertices)
        told = f"This algorithm ignores the {' and the '.join(parts)}."
        unread = bool(parts) and not (self.reads_groups or (instance.directed and instance.groups))
        return " ".join(filter(None, (told * unread, self.caution(instance)))) or None

    def run(
        self, instance: Instance, settings: Settings, progress: Progress, *, record_rounds: bool
    ) -> Trace:
        if self.rule is None:
            start = Trace(instance=instance, settings=settings, status="solved", bounds={})
            trace = self.afterwards(start, progress)
            return replace(trace, guarantee=self.guarantee(trace))
        progress("Setting up the LP", None)
        graph, bounds = Graph(instance, settings.polytope), self.bounds_in(instance)
        trace = Trace(instance=instance, settings=settings, status="infeasible", bounds=bounds)
        if hopeless := self.ruled_out(trace):
            return hopeless
        if self.reads_groups:
            trace = replace(trace, lower=instance.lower)
        if self.bounds != "in the LP":
            trace = replace(trace, bounds={})
        if settings.objective == "load":
            bound, probes = search_uniform_bound(graph, settings.polytope, progress)
            if bound is None:
                return replace(trace, bounds={}, probes=probes, certificate=probes[-1].duals)
            bounds = dict.fromkeys(instance.ids, bound)
            trace = replace(trace, bounds=bounds, probes=probes, uniform_bound=bound)
        if settings.prune:  # Step 1
            trace = replace(trace, pruned=tuple(graph.too_heavy(trace.bounds).tolist()))
        trace = iterate(
            trace, graph, self.rule, self.finished, progress, record_rounds=record_rounds
        )
        if trace.status != "infeasible":
            trace = self.afterwards(trace, progress)
            self.check(trace)
        return (
            replace(trace, guarantee=self.guarantee(trace)) if trace.status == "solved" else trace
        )

    def cut_short(self, iterations: int) -> Algorithm:
        """It stops after so many and promises nothing. One that makes moves has to run whole."""
        if self.afterwards is not Algorithm.afterwards:
            return self
        return replace(
            self,
            finished=lambda left, done: done >= iterations or self.finished(left, done),
            check=Algorithm.check,
            guarantee=lambda trace: None,
        )

    def as_run(self, settings: Settings) -> Settings:
        """The settings that describe what it really does.

        With a problem of its own it has its own objective, and in each iteration takes all that
        qualify as soon as they do.
        """
        own = Settings(algorithm=settings.algorithm, objective=self.objective)
        if self.problem:
            own = replace(own, problem=self.problem, pace="batch", prune=self.always_prunes)
        return replace(own, **{name: getattr(settings, name) for name in self.options})

    def bounds_in(self, instance: Instance) -> dict[str, Fraction]:
        bounds = whole_bounds(instance) if self.counts_edges else dict(instance.bounds)
        return {**bounds, **instance.group_bounds} if self.reads_groups else bounds


def whole_bounds(instance: Instance) -> dict[str, Fraction]:
    return {
        v: b if b.denominator == 1 else Fraction(math.floor(b)) for v, b in instance.bounds.items()
    }


def lowered_by(
    step: Fraction | int, state: State, edges: Iterable[int], dropped: Iterable[str]
) -> dict[str, Fraction]:
    """The bounds that count the edges and stay enforced, less `step` for each edge."""
    picked, gone = row_sizes(state.instance, state.settings.polytope, edges), set(dropped)
    return {v: b - step * picked[v] for v, b in state.bounds.items() if picked[v] and v not in gone}


def promise(
    trace: Trace, factor: int, load_rule: str, limit: Callable[[Fraction], Fraction]
) -> Guarantee:
    """Cost ≤ factor·LP, and degree ≤ limit(b)."""
    limits = {key: limit(b) for key, b in {id(b): b for b in trace.bounds.values()}.items()}
    return Guarantee(
        cost_limit=(trace.lp_value or ZERO) * factor,
        cost_rule=times(factor, "LP"),
        load_limits={v: limits[id(bound)] for v, bound in trace.bounds.items()},
        load_rule=load_rule,
    )


def nearly_within(trace: Trace, slack: int) -> Guarantee:
    """Cost ≤ LP, and each count at most `slack` outside its bounds."""
    plus, minus = (f" {sign} {slack}" * bool(slack) for sign in "+−")
    return replace(
        promise(trace, 1, f"b{plus}", lambda b: b + slack),
        lower_limits={key: least - slack for key, least in trace.lower.items()},
        lower_rule=f"l{minus}" * bool(trace.lower),
    )


def rounding_promise(trace: Trace, alpha: Fraction) -> Guarantee:
    """What fixing edges at x* ≥ 1/α promises of the cost alone. Negative costs weaken it."""
    limit = alpha * (trace.lp_value or ZERO)
    plain = Guarantee(
        cost_limit=limit,
        cost_rule=times(alpha, "LP"),
        load_limits={},
        load_rule="none",
    )
    negative = -sum(cost for i in trace.edges if (cost := trace.instance.edges[i].cost) < 0)
    if not negative or alpha == 1:
        return plain
    return replace(
        plain,
        cost_limit=limit + (alpha - 1) * negative,
        cost_rule=f"{plain.cost_rule} + {times(alpha - 1, '|negative costs chosen|')}",
        caveats=(f"Edges of negative cost were chosen, so cost ≤ {plain.cost_rule} can fail.",),
    )
