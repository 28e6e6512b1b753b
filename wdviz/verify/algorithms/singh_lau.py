"""Checks Singh and Lau's steps and guarantee."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from wdviz.model.trace import Guarantee
from wdviz.verify.algorithms.base import EarlierCheck
from wdviz.verify.residual_lp import ResidualLp


class Check(EarlierCheck):
    problem = "tree"

    def drops(self, edges: int, left: Fraction, x: Mapping[int, Fraction]) -> bool:
        return edges <= left + 1 and not self._is_tree(x)

    def picks(
        self, program: ResidualLp, x: Mapping[int, Fraction], enforced: Mapping[str, Fraction]
    ) -> Iterable[int]:
        return list(x) if self._is_tree(x) else []

    def _is_tree(self, x: Mapping[int, Fraction]) -> bool:
        """x* is at most 1 and adds up to |V| − 1, so it is whole just if it has no more edges."""
        return len(x) < len(self.instance.ids)

    def guarantee(self) -> Guarantee:
        return self.promise(1, 1, 1, "b + 1")
