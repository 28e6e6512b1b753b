"""The legal steps and the guarantees of the earlier algorithms that round iteratively."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from wdviz.model.numbers import ZERO
from wdviz.model.settings import Problem, Settings
from wdviz.model.trace import Guarantee, Iteration, Trace
from wdviz.verify.cuts import Cuts
from wdviz.verify.fault import require, require_equal, require_same
from wdviz.verify.residual_lp import ResidualLp

HALF = Fraction(1, 2)


class ClassicRules:
    """These algorithms leave no choice in an iteration, so a subclass says what is due in it."""

    problem: Problem = "network"
    counts_degrees = True

    def __init__(self, trace: Trace) -> None:
        self.trace, self.instance = trace, trace.instance
        self.bounds = {v: Fraction(math.floor(b)) for v, b in trace.instance.bounds.items()}
        self.checked: list[str] = []
        self.skipped: list[str] = []

    def check_setting(self) -> None:
        recorded = self.trace.settings
        true = Settings(
            algorithm=recorded.algorithm, problem=self.problem, pace="batch", prune=False
        )
        for name in ("problem", "objective", "pace", "drop", "prune", "alpha", "beta", "choices"):
            require_equal(f"the setting {name}", getattr(recorded, name), getattr(true, name))
        for i, edge in enumerate(self.instance.edges if self.counts_degrees else ()):
            plain = edge.mu is None and edge.wu == edge.wv == 1
            require(plain, f"this algorithm needs unit weights, which edge {i} does not have")

    def impossible_without_lp(self) -> bool:
        """Whether the run says so of the instance. If it does, that is checked."""
        return False

    def first_program(self) -> ResidualLp:
        return ResidualLp(
            instance=self.instance,
            tree=self.problem == "tree",
            live=set(range(len(self.instance.edges))),
            bounds=dict(self.bounds),
        )

    def finished(self, program: ResidualLp) -> bool:
        edges = self.instance.edges
        if any(edges[i].cost < 0 for i in program.live):
            return False
        return Cuts(self.instance, tree=False).thin_cut([edges[i] for i in program.fixed]) is None

    def check_decision(
        self, program: ResidualLp, iteration: Iteration, index: int
    ) -> Mapping[str, Fraction]:
        x, support = iteration.x, program.degrees(iteration.x)
        dropped = {v for v, left in program.bounds.items() if self.drops(support[v], left, x)}
        require_same("the number of drops at", Counter(iteration.dropped), Counter(dropped))
        left = {v: bound for v, bound in program.bounds.items() if v not in dropped}
        fixed = Counter(self.picks(program, x, left))
        require_same("the number of picks of edge", Counter(iteration.fixed), fixed)
        lowered: dict[str, Fraction] = {}
        for i in sorted(fixed, key=lambda i: x[i] < 1):
            for v in left.keys() & self.ends(i):
                lowered[v] = self.lower(lowered.get(v, left[v]), x[i])
        return lowered if self.problem == "network" else {}

    def ends(self, position: int) -> set[str]:
        return {self.instance.edges[position].u, self.instance.edges[position].v}

    def drops(self, edges: int, left: Fraction, x: Mapping[int, Fraction]) -> bool:
        return edges <= 4

    def picks(
        self, program: ResidualLp, x: Mapping[int, Fraction], enforced: Mapping[str, Fraction]
    ) -> Iterable[int]:
        return (i for i in x if x[i] >= HALF)

    def lower(self, left: Fraction, x: Fraction) -> Fraction:
        """A bound after an edge with this value is picked at its vertex."""
        return left - 1

    def result(self, program: ResidualLp) -> Sequence[int]:
        require(not self.trace.moves, "this algorithm makes no moves after its iterations")
        return program.fixed

    def guarantee(self) -> Guarantee:
        raise NotImplementedError

    def promise(self, factor: int, times: int, plus: int, load_rule: str) -> Guarantee:
        """Cost ≤ factor·LP and degree ≤ times·b + plus."""
        return Guarantee(
            cost_limit=factor * (self.trace.lp_value or ZERO),
            cost_rule="LP" if factor == 1 else f"{factor}·LP",
            load_limits={v: times * bound + plus for v, bound in self.bounds.items()},
            load_rule=load_rule,
        )


class JainRules(ClassicRules):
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


class LauEtAlRules(ClassicRules):
    def lower(self, left: Fraction, x: Fraction) -> Fraction:
        return left - HALF

    def guarantee(self) -> Guarantee:
        return self.promise(2, 2, 3, "2·b + 3")


class LauSinghRules(ClassicRules):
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


class SinghLauRules(ClassicRules):
    problem = "tree"

    def finished(self, program: ResidualLp) -> bool:
        return not program.live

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
