"""Checks the steps and the guarantee of Lau et al."""

from __future__ import annotations

from fractions import Fraction

from wdviz.model.numbers import HALF
from wdviz.model.trace import Guarantee
from wdviz.verify.algorithms.base import EarlierCheck


class Check(EarlierCheck):
    def lower(self, left: Fraction, x: Fraction) -> Fraction:
        return left - HALF

    def guarantee(self) -> Guarantee:
        return self.promise(2, 2, 3, "2·b + 3")
