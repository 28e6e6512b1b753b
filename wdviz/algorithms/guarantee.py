"""What Theorem 3.1 promises for a run, and what holds where its assumptions fail."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.trace import Guarantee, Trace


def guarantee_of(trace: Trace, *, kept_heavy_edges: bool) -> Guarantee:
    """The guarantee of a solved run. `kept_heavy_edges`: Step 1 was off and would have deleted."""
    assert trace.lp_value is not None
    alpha, beta = 1 / trace.settings.fix_at, trace.settings.drop_at
    caveats = []

    cost_limit, cost_rule = alpha * trace.lp_value, _times(alpha, "LP")
    negative = -sum(cost for i in trace.edges if (cost := trace.instance.edges[i].cost) < 0)
    if negative and alpha > 1:
        cost_limit += (alpha - 1) * negative
        cost_rule += f" + {_times(alpha - 1, '|negative costs chosen|')}"
        caveats.append(
            f"Edges of negative cost were chosen, so cost ≤ {_times(alpha, 'LP')} can fail."
        )

    bound = "R" if trace.settings.objective == "load" else "b"
    theta = theta_of(trace.instance, trace.bounds)
    if theta is None:
        caveats.append("θ is infinite: at one end of a shared edge the bound is 0 or absent.")
    if kept_heavy_edges:
        caveats.append("Step 1 was skipped, so a single edge may weigh more than a bound.")
    if theta is None or kept_heavy_edges:
        load_limits = _limits_from_drops(trace, alpha)
        load_rule = f"{_times(alpha, bound)} + the weights left when the bound was dropped"
    else:
        ratio = alpha + beta * (1 + theta)
        load_limits = {name: ratio * value for name, value in trace.bounds.items()}
        with_theta = f"({alpha + beta} + {beta}θ)·{bound}"
        load_rule = with_theta if theta and bound == "b" else _times(ratio, bound)
    return Guarantee(
        cost_limit=cost_limit,
        cost_rule=cost_rule,
        load_limits=load_limits,
        load_rule=load_rule,
        theta=theta,
        caveats=tuple(caveats),
    )


def theta_of(instance: Instance, bounds: Mapping[str, Fraction]) -> Fraction | None:
    """The largest ratio between the bounds at the ends of a shared edge; None if infinite."""
    theta = ZERO
    for at_u, at_v in {
        (bounds.get(e.u), bounds.get(e.v)) for e in instance.edges if e.mu is not None
    }:
        if at_u == at_v:
            theta = max(theta, ONE)
        elif at_u and at_v:
            theta = max(theta, at_u / at_v, at_v / at_u)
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


def _times(factor: Fraction, term: str) -> str:
    if factor == 1:
        return term
    return f"{factor}·{term}" if factor.denominator == 1 else f"({factor})·{term}"
