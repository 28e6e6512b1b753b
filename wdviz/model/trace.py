"""The record of a run. An algorithm writes it; everything else only reads it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar, Literal, TypeAlias

from wdviz.model.instance import Instance
from wdviz.model.numbers import ZERO
from wdviz.model.settings import Settings

Status: TypeAlias = Literal["solved", "infeasible", "stuck"]
Split: TypeAlias = tuple[Fraction, Fraction]  # at the edge's u, at its v
Family: TypeAlias = tuple[frozenset[str], ...]
MoveKind: TypeAlias = Literal[
    "orient", "exchange", "parity", "matching", "split", "delete",
    "core", "span", "hang", "root", "chain",
]  # fmt: skip


@dataclass(frozen=True, slots=True, kw_only=True)
class Multipliers:
    """Exact multipliers on an LP's rows: duals of an optimum, or a proof of infeasibility.

    Write π for `sets` (≥ 0), λ for `bounds` (≥ 0) and τ for `total` (the row x(E) = |V| − 1 of
    the tree LP; any sign). Let s = +1 for cut rows and −1 for tree rows. Right-hand sides are
    the residual ones. An undecided edge e = uv has the reduced cost

        c(e) − s·Σ{π(U): e is in U's row} − τ + (λ(u)·wu + λ(v)·wv, or μ·min(λ(u), λ(v)))

    and the multipliers prove that every feasible x costs at least

        s·Σ π(U)·rhs(U) + τ·rhs(total) − Σ λ(v)·b(v) + Σ min(0, reduced cost of e).

    The last sum stands for the rows x ≤ 1; an LP without them needs every reduced cost ≥ 0.
    A group's λ counts once for each of its edges. A negative λ stands on the lower bound, which
    then takes the place of b. In an orientation an arc counts −1 in the row of a set it enters.
    A forced edge has x = 1, so its reduced cost counts in full, of either sign.
    Duals make this equal to the cost of x*. A proof of infeasibility makes it positive for c = 0.
    """

    sets: Mapping[frozenset[str], Fraction] = field(default_factory=dict)
    bounds: Mapping[str, Fraction] = field(default_factory=dict)
    total: Fraction = ZERO


@dataclass(frozen=True, slots=True, kw_only=True)
class Round:
    """One cutting-plane round: an exact optimum of the rows so far, and the sets it violates."""

    x: Mapping[int, Fraction]
    y: Mapping[int, Split]
    value: Fraction
    violated: Family


@dataclass(frozen=True, slots=True, kw_only=True)
class Iteration:
    """An extreme point of the residual LP and what was done with it.

    `x` holds the undecided edges with x* > 0; every other undecided edge is removed. A forced
    edge is undecided, at 1, until it is fixed. A forbidden one is in no LP.
    """

    x: Mapping[int, Fraction]
    y: Mapping[int, Split]
    value: Fraction  # the cost of x, without the edges fixed before
    duals: Multipliers
    tight: tuple[str, ...]  # the vertices and groups with an enforced bound that is tight
    fixed: tuple[int, ...]
    dropped: tuple[str, ...]
    lowered: Mapping[str, Fraction]  # the residual bounds that change, with their new values
    laminar: Family | None = None  # None until asked for: it costs more than the solve
    rounds: tuple[Round, ...] | None = None  # None unless recorded; empty if x* was carried over
    why: str = ""  # in the words of a user's rule
    held: Mapping[str, int] = field(default_factory=dict)  # in-degrees that all later LPs keep


@dataclass(frozen=True, slots=True, kw_only=True)
class Probe:
    """One step of the search for R, on the edges whose threshold is at most `threshold`.

    `least` is the least uniform bound that the LP allows on them, reached at (x, y). With c = 0
    and b = 0, `duals` have Σλ ≤ 1 and prove the value `least`. If no bound is enough, `least` is
    None and `duals`, with no λ, prove infeasibility.
    """

    threshold: Fraction
    least: Fraction | None
    x: Mapping[int, Fraction]
    y: Mapping[int, Split]
    duals: Multipliers


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """A step after the LP iterations, in an algorithm that does more than round."""

    kind: MoveKind
    added: tuple[int, ...] = ()  # copies that join the solution
    removed: tuple[int, ...] = ()  # copies that leave it
    vertices: tuple[str, ...] = ()  # a set, the vertex split at, or an order
    heads: Mapping[int, str] = field(default_factory=dict)  # the end that each edge enters

    def applied(self, copies: Counter[int]) -> Counter[int]:
        return copies + Counter(self.added) - Counter(self.removed)


@dataclass(frozen=True, slots=True, kw_only=True)
class Guarantee:
    """What the theory promises for this run, in numbers and as formulas such as "2·LP"."""

    cost_limit: Fraction | None  # None if nothing is promised of the cost
    cost_rule: str
    load_limits: Mapping[str, Fraction]  # a vertex or group with no promise is left out
    load_rule: str
    theta: Fraction | None = None  # None where θ is infinite or plays no part
    caveats: tuple[str, ...] = ()  # why the paper's formula does not apply as printed
    lower_limits: Mapping[str, Fraction] = field(default_factory=dict)
    lower_rule: str = ""


@dataclass(frozen=True, kw_only=True, repr=False)
class Trace:
    """A whole run.

    A stuck run ends with an iteration that neither fixes nor drops, or with a certificate that the
    LP after its last iteration is infeasible. Only a user's rule can bring the second about.
    """

    instance: Instance
    settings: Settings
    status: Status
    bounds: Mapping[str, Fraction]  # those that the first LP enforces: R for the load objective
    lower: Mapping[str, Fraction] = field(default_factory=dict)  # likewise
    pruned: tuple[int, ...] = ()  # the edges that Step 1 deleted
    probes: tuple[Probe, ...] = ()
    uniform_bound: Fraction | None = None  # R
    iterations: tuple[Iteration, ...] = ()
    moves: tuple[Move, ...] = ()
    certificate: Multipliers | None = None  # why an LP is infeasible
    lp_value: Fraction | None = None  # None if infeasible, or if the algorithm has no LP
    edges: tuple[int, ...] = ()  # the result; copies repeat
    cost: Fraction = ZERO
    loads: Mapping[str, Fraction] = field(default_factory=dict)  # of every vertex
    allocation: Mapping[int, Split] = field(default_factory=dict)  # of μ, on shared result edges
    guarantee: Guarantee | None = None  # None unless solved, and for a user's rule
    reason: str | None = None  # why a user's rule got stuck

    # Set by the package, so that the model need not import the view.
    _notebook_view: ClassVar[Callable[[Trace], str]]

    @property
    def totals(self) -> dict[str, Fraction]:
        """What the result puts on each bound: the loads, and then its edges in each group."""
        if not (groups := self.instance.group.items()):
            return dict(self.loads)
        taken = Counter(self.edges)
        return {**self.loads, **{k: Fraction(sum(taken[i] for i in g.edges)) for k, g in groups}}

    def __repr__(self) -> str:
        return (
            f"<Trace {self.instance.name!r}: {self.status}, {len(self.iterations)} iterations, "
            f"LP {self.lp_value}, cost {self.cost}{'. ' + self.reason if self.reason else ''}>"
        )

    def _repr_html_(self) -> str:
        return Trace._notebook_view(self)
