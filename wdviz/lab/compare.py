"""Runs side by side: one row of figures for each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from wdviz.lab.ratios import Ratio, bounds_to_meet, worst_ratio
from wdviz.model.numbers import ZERO
from wdviz.model.settings import Settings
from wdviz.model.trace import Guarantee, Status, Trace


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    """The figures of a result are None unless the run is solved."""

    label: str  # the settings in which the runs differ
    status: Status
    iterations: int
    lp_value: Fraction | None
    cost: Fraction | None
    cost_ratio: Fraction | None  # cost / LP, if the LP is positive
    worst_load: Fraction | None
    worst_ratio: Ratio | None  # load / bound; None also if no vertex has a bound
    worst_vertex: str | None  # where that ratio is reached
    over_bound: int | None  # how many vertices
    guarantee: Guarantee | None


def compare(traces: Sequence[Trace]) -> tuple[Comparison, ...]:
    described = [_described(trace.settings) for trace in traces]
    differing = [len(set(column)) > 1 for column in zip(*described, strict=True)]
    labels = (
        ", ".join(word for word, differs in zip(words, differing, strict=True) if differs)
        for words in described
    )
    return tuple(
        _row(trace, label or trace.settings.algorithm)
        for trace, label in zip(traces, labels, strict=True)
    )


def _described(settings: Settings) -> tuple[str, ...]:
    return (
        settings.algorithm,
        settings.problem,
        f"least {settings.objective}",
        f"{settings.pace} pace",
        f"{settings.drop} drops",
        "with Step 1" if settings.prune else "without Step 1",
        "the paper's α" if settings.alpha is None else f"α = {settings.alpha}",
        "the paper's β" if settings.beta is None else f"β = {settings.beta}",
        "your choices" if settings.choices else "no choices",
    )


def _row(trace: Trace, label: str) -> Comparison:
    solved, lp, bounds = trace.status == "solved", trace.lp_value, bounds_to_meet(trace)
    worst, vertex = worst_ratio(trace.loads, bounds if solved else {})
    return Comparison(
        label=label,
        status=trace.status,
        iterations=len(trace.iterations),
        lp_value=lp,
        cost=trace.cost if solved else None,
        cost_ratio=trace.cost / lp if solved and lp is not None and lp > 0 else None,
        worst_load=max(trace.loads.values(), default=ZERO) if solved else None,
        worst_ratio=worst,
        worst_vertex=vertex,
        over_bound=sum(trace.loads[v] > bound for v, bound in bounds.items()) if solved else None,
        guarantee=trace.guarantee,
    )
