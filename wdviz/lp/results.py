"""What solving an LP gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from wdviz.model.trace import Multipliers, Round, Split


@dataclass(frozen=True, slots=True, kw_only=True)
class Optimum:
    """An exact optimal extreme point, with the duals that prove it. `x` has no zeros."""

    x: Mapping[int, Fraction]
    y: Mapping[int, Split]
    value: Fraction
    duals: Multipliers
    tight: tuple[str, ...]  # the vertices whose bound is tight
    binding: frozenset[str]  # those among them whose row helps to determine the point
    rounds: tuple[Round, ...] | None = None


@dataclass(frozen=True, slots=True)
class Infeasible:
    certificate: Multipliers
