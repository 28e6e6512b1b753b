"""What the earlier algorithms have in common: plain degrees, and a plain guarantee."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from wdviz.lp.flow import capacities
from wdviz.lp.separation import polytope_of
from wdviz.model.instance import Instance
from wdviz.model.trace import Guarantee, Trace

HALF = Fraction(1, 2)


def whole_bounds(instance: Instance) -> dict[str, Fraction]:
    """Each bound rounded down, as a degree is a whole number."""
    return {v: Fraction(math.floor(bound)) for v, bound in instance.bounds.items()}


class Requirement:
    """Tests whole edges against every cut's requirement."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._polytope = polytope_of(instance, tree=False)

    def met_by(self, edges: Iterable[int]) -> bool:
        index, every = self._instance.index, self._instance.edges
        ends = ((index[every[i].u], index[every[i].v], 1) for i in edges)
        return not self._polytope.violated(capacities(len(index), ends), 1)


def promised(
    trace: Trace,
    factor: Fraction | int,
    cost_rule: str,
    limits: Mapping[str, Fraction],
    load_rule: str,
) -> Trace:
    """A solved trace with its guarantee: cost ≤ factor·LP, and these limits on the degrees."""
    if trace.status != "solved" or trace.lp_value is None:
        return trace
    guarantee = Guarantee(
        cost_limit=factor * trace.lp_value,
        cost_rule=cost_rule,
        load_limits=limits,
        load_rule=load_rule,
    )
    return replace(trace, guarantee=guarantee)
