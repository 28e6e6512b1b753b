"""What the replay asks of each algorithm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Protocol

from wdviz.model.trace import Guarantee, Iteration, Trace
from wdviz.verify.residual_lp import ResidualLp


class Rules(Protocol):
    """One algorithm's legal steps, for one run. A method raises `Fault` at an illegal one."""

    def __init__(self, trace: Trace) -> None: ...

    def first_program(self) -> ResidualLp:
        """The first LP: the bounds that it enforces and the edges that it keeps."""

    def finished(self, program: ResidualLp) -> bool:
        """Whether the iterations stop here."""

    def check_decision(
        self, program: ResidualLp, iteration: Iteration, index: int
    ) -> Mapping[str, Fraction]:
        """Check what was fixed and dropped, and return the bounds that this lowers."""

    def result(self, program: ResidualLp) -> Sequence[int]:
        """Check the moves after the last iteration, and return the edges that they end with."""

    def guarantee(self) -> Guarantee:
        """The promise for a solved run. Its caveats are phrases that the recorded ones contain."""
