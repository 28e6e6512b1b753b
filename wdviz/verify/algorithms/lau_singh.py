"""Checks Lau and Singh's steps and guarantee, in both forms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from wdviz.model.numbers import HALF
from wdviz.model.trace import Guarantee, Trace
from wdviz.verify.algorithms.base import EarlierCheck
from wdviz.verify.residual_lp import ResidualLp


class Check(EarlierCheck):
    def __init__(self, trace: Trace) -> None:
        super().__init__(trace)
        self.largest = trace.instance.connectivity.largest
        self.forest = self.largest <= 1

    def drops(self, edges: int, left: Fraction, x: Mapping[int, Fraction]) -> bool:
        return edges <= (left + 3 if self.forest else 4)

    def picks(
        self, program: ResidualLp, x: Mapping[int, Fraction], enforced: Mapping[str, Fraction]
    ) -> Iterable[int]:
        loads = program.loads(x, {})
        guarded = {v for v in enforced if self.forest or loads[v] >= 6 * self.largest}
        return (i for i in x if x[i] == 1 or (x[i] >= HALF and guarded.isdisjoint(self.ends(i))))

    def lower(self, left: Fraction, x: Fraction) -> Fraction:
        return left - 1 if x == 1 else min(left, Fraction(6 * self.largest)) - HALF

    def guarantee(self) -> Guarantee:
        if self.forest:
            return self.promise(2, 1, 3, "b + 3")
        return self.promise(2, 1, 6 * self.largest + 3, "b + 6·r_max + 3")
