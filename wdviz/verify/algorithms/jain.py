"""Checks Jain's steps and guarantee."""

from __future__ import annotations

from wdviz.model.numbers import ZERO
from wdviz.model.trace import Guarantee, Trace
from wdviz.verify.algorithms.base import EarlierCheck


class Check(EarlierCheck):
    counts_degrees = False

    def __init__(self, trace: Trace) -> None:
        super().__init__(trace)
        self.bounds = {}

    def guarantee(self) -> Guarantee:
        gain = sum(max(-self.instance.edges[i].cost, ZERO) for i in self.trace.edges)
        return Guarantee(
            cost_limit=2 * (self.trace.lp_value or ZERO) + gain,
            cost_rule="2·LP + |negative costs chosen|" if gain else "2·LP",
            load_limits={},
            load_rule="none",
            caveats=("negative cost",) if gain else (),
        )
