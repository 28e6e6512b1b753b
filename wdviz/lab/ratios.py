"""How far loads exceed their bounds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from wdviz.model.numbers import ZERO
from wdviz.model.trace import Trace

Ratio: TypeAlias = Fraction | float  # the only float is infinity: a load on a bound of 0


def bounds_to_meet(trace: Trace) -> Mapping[str, Fraction]:
    """R for the load objective; else the instance's bounds, even if the algorithm ignores them."""
    return trace.bounds if trace.settings.objective == "load" else trace.instance.bounds


def ratio(load: Fraction, bound: Fraction) -> Ratio:
    if not bound:
        return math.inf if load else ZERO
    return load / bound


def worst_ratio(
    loads: Mapping[str, Fraction], bounds: Mapping[str, Fraction]
) -> tuple[Ratio, str] | tuple[None, None]:
    """The largest load / bound and its first vertex, or Nones if no vertex has a bound."""
    ratios = ((ratio(loads[v], bound), v) for v, bound in bounds.items())
    return max(ratios, key=lambda pair: pair[0], default=(None, None))


def ratio_text(value: Ratio | None) -> str:
    return "none" if value is None else "∞" if value == math.inf else str(value)
