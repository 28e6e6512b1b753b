"""The words for the steps that algorithms share. Each algorithm's module adds its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from wdviz.formats.own.samples import samples
from wdviz.lp.graph import cycle_in
from wdviz.model.numbers import HALF, ZERO
from wdviz.model.residual import Residual, cost_of, row_sizes
from wdviz.model.trace import Iteration, Probe, Trace
from wdviz.model.wording import clean, count, listing, number
from wdviz.rounding.deletions import deletion

if TYPE_CHECKING:
    from wdviz.algorithms.base import Algorithm

Pseudocode: TypeAlias = tuple[tuple[str, str], ...]  # each line's phase and text

SOLVE = (("solve", "Solve the LP: an extreme x*"), ("remove", "Remove edges with x* = 0"))
UNTIL_MET = ("result", "Repeat until f is met")
SOLVE_ARCS = (SOLVE[0], ("remove", "Remove arcs with x* = 0"))
UNTIL_REACHED = ("result", "Repeat until k fixed arcs enter every set without the root")


@dataclass(frozen=True, slots=True)
class Mark:
    """A vertex set to draw, with the edges of its row. No colour means that of its level."""

    name: str
    side: frozenset[str]
    edges: tuple[int, ...]
    equation: str  # two lines
    colour: str | None = None


@dataclass(frozen=True, slots=True)
class MoveText:
    title: str
    sentence: str
    line: str  # of the pseudocode
    marks: tuple[Mark, ...] = ()


@dataclass(frozen=True, slots=True)
class Shortfall:
    """Why the last threshold below R fails, in a search without probes."""

    threshold: Fraction
    sentence: str
    edges: tuple[int, ...] = ()  # of the best try; the first is too heavy
    marks: tuple[Mark, ...] = ()  # the core, and what it cannot reach


@dataclass(frozen=True, slots=True, kw_only=True)
class Obstacle:
    """Why an algorithm has found the instance infeasible without any LP."""

    vertices: tuple[str, ...]  # each needs as many edges as its bound allows, or more
    reason: str
    formula: str
    remedy: str


class Narrator:
    """`index` counts iterations from 0, and `state` is that iteration's LP."""

    out = ""  # it follows the noun, for the edges that a bound counts

    def __init__(self, trace: Trace, algorithm: Algorithm) -> None:
        self.trace, self.algorithm, self.settings = trace, algorithm, trace.settings
        self.names, self.edges = trace.instance.names, trace.instance.edges
        self.noun = self.names.noun  # "edge" or "arc"

    @cached_property
    def bounds(self) -> Mapping[str, Fraction]:
        """The result is held against these, even where the LP leaves them out."""
        by_load = self.settings.objective == "load"
        return self.trace.bounds if by_load else self.algorithm.bounds_in(self.trace.instance)

    # What an algorithm says for itself

    def pseudocode(self) -> Pseudocode:
        raise NotImplementedError

    def fix(self, index: int, state: Residual) -> str:
        raise NotImplementedError

    def drop(self, index: int, state: Residual) -> str:
        raise NotImplementedError

    def stuck(self, state: Residual) -> str:
        return f"No {self.noun} can be fixed and no bound dropped, so the run is stuck."

    def factor(self) -> Fraction | None:
        """The most that a fixed edge costs, as a multiple of what the LP paid for it."""
        return None if self.settings.rule_name else 1 / self.settings.fix_at

    def moves(self) -> Iterator[MoveText]:
        """One for each move of the trace."""
        return iter(())

    def obstacle(self) -> Obstacle | None:
        return None

    def remark(self) -> str | None:
        """A note that closes the result card."""
        return None

    def kept(self, vertex: str) -> str:
        """Of a bound that is never dropped, with the reason if it is exceeded all the same."""
        trace, bound = self.trace, self.trace.bounds[vertex]
        told = f"The bound {bound} of {self.names.vertex(vertex)} is never dropped."
        if (load := trace.loads.get(vertex, ZERO)) <= bound:
            return told
        lowered = [step.lowered[vertex] for step in trace.iterations if vertex in step.lowered]
        taken = bound - (lowered[-1] if lowered else bound)
        if not 0 <= taken < load:
            return f"{told} The rule lets it be exceeded all the same."
        return f"{told} It is exceeded all the same: its fixed edges took only {taken} off it."

    # For an algorithm without an LP

    def shortfall(self) -> Shortfall | None:
        return None

    def lightest_edges(self) -> dict[str, int]:
        """One at each vertex."""
        raise NotImplementedError

    def edge_story(self, edge: int) -> str:
        raise NotImplementedError

    def vertex_story(self, vertex: str) -> str:
        raise NotImplementedError

    # Before the first LP

    def instance(self) -> str:
        ignored = self.algorithm.ignores(self.trace.instance)
        return " ".join(filter(None, (self._wanted(), ignored, self.pins())))

    def pins(self) -> str | None:
        instance = self.trace.instance
        told = [
            f"{self.names.edges(edges, 3)} {'is' if len(edges) == 1 else 'are'} {what} in every LP."
            for edges, what in (
                (instance.forced, "forced: x = 1"),
                (instance.forbidden, "forbidden: x = 0"),
            )
            if edges
        ]
        return " ".join(told) or None

    def _wanted(self) -> str:
        instance, settings = self.trace.instance, self.settings
        if self._is_described():
            return clean(instance.description)
        vertices = count(len(instance.ids), "vertex", "vertices")
        size = f"{vertices} and {count(len(self.edges), self.noun)}"
        goal = settings.polytope.goal(instance)
        if settings.objective == "load":
            return f"{size}. Wanted: a {goal} whose largest load is least."
        return f"{size}, with {self.bounded()}. Wanted: the cheapest {goal}."

    def bounded(self) -> str:
        """What bounds the instance has, as a noun."""
        return count(len(self.bounds), "degree bound") if self.bounds else "no bounds"

    def _is_described(self) -> bool:
        """Whether this is the very run that the instance's description was written for."""
        instance = self.trace.instance
        if (own := instance.described) is None:
            return False
        # A file does not record what its text was written for, but for a sample's that is known.
        known = (s.described for s in samples().values() if s.description == own.text)
        meant = next(known, None) or own
        return (
            meant.problem == instance.problem
            and meant.settings.algorithm == self.settings.algorithm
            and self.algorithm.as_run(meant.settings).spelled_out() == self.settings.spelled_out()
        )

    def opening(self) -> str | None:
        """What is done to the instance before the first LP, if anything."""
        given = self.trace.instance.bounds
        cut = next((v for v, bound in given.items() if bound.denominator > 1), None)
        if cut is None or not self.algorithm.counts_edges:
            return None
        return (
            "A degree is a whole number, so each bound is rounded down: "
            f"b({self.names.vertex(cut)}) from {number(given[cut])} to {number(self.bounds[cut])}."
        )

    def probe(self, probe: Probe, kept: int) -> str:
        threshold = number(probe.threshold)
        opening = (
            f"The threshold t = {threshold} keeps {kept:,} of {count(len(self.edges), 'edge')}, "
            "as Step 1 would if every bound were t."
        )
        instance = self.trace.instance
        if self.settings.polytope.spanning and cycle_in(instance, instance.forced):
            return f"{opening} The forced ones close a cycle, so no t will do."
        if probe.least is None and kept == len(self.edges) - len(instance.forbidden):
            allowed = "that are not forbidden" if instance.forbidden else "of them"
            return f"{opening} Even all {allowed} are too few, so no t will do."
        if probe.least is None:
            return f"{opening} They are too few to connect the graph as required: t is too low."
        verdict = (
            "That is above t, so no lower threshold can do better."
            if probe.least > probe.threshold
            else "That is at most t, so no higher threshold can do better."
        )
        return f"{opening} On them the LP needs a uniform bound of {number(probe.least)}. {verdict}"

    def search_result(self, bound: Fraction) -> str:
        return (
            f"R = {number(bound)} is the least value of max(t, bound needed), so no "
            f"{self.settings.problem} has a smaller largest load. "
            "Every bound is set to R, and rounding begins."
        )

    def prune(self) -> str:
        pruned, bounds, names = self.trace.pruned, self.trace.bounds, self.names
        directed = self.trace.instance.directed
        at_ends = "the bound at its tail" if directed else "the bounds at its ends"
        if not self.settings.prune:
            return (
                "Step 1 is switched off, so every edge stays. The paper's load guarantee "
                "holds only if none of them is too heavy for the bounds at its ends."
            )
        if not bounds:
            return (
                f"No vertex has a bound, so no {self.noun} is too heavy and Step 1 deletes nothing."
            )
        if not pruned and self.trace.instance.pinned:
            return (
                f"Step 1 leaves forced and forbidden {self.noun}s alone. No other is too heavy for "
                f"{at_ends}, so it deletes nothing."
            )
        if not pruned:
            return f"No {self.noun} is too heavy for {at_ends}, so Step 1 deletes nothing."
        first = deletion(self.trace.instance, bounds, pruned[0])
        weight, room = number(first.weight), number(first.bound)
        why = f"alone puts {weight} on {names.vertices(first.vertices)}, whose bound is {room}"
        if len(first.vertices) > 1:
            why = f"has μ = {weight}, more than the {room} that its ends allow together"
        if len(pruned) == 1:
            return f"{names.edge(pruned[0])} {why}. No solution can use it, so it is deleted."
        return (
            f"{count(len(pruned), self.noun)} are deleted, since no solution can use them. "
            f"For one, {names.edge(pruned[0])} {why}."
        )

    def first_lines(self) -> Pseudocode:
        """The search for R, Step 1 and the LP, for an algorithm with those options."""
        search = [("search", "Find the least uniform bound R")] * (
            self.settings.objective == "load"
        )
        kept = "Keep all edges (Step 1 is off)"
        return (
            *search,
            ("prune", "Delete edges too heavy to use" if self.settings.prune else kept),
            *SOLVE,
        )

    # An iteration

    def solve(self, index: int, changed: int) -> str:
        iteration = self.trace.iterations[index]
        value = number(iteration.value)
        if not iteration.x:
            if index == 0:
                return (
                    f"Nothing is required, so the LP has the optimum 0 with every {self.noun} at 0."
                )
            return (
                f"The fixed {self.noun}s meet every requirement, so the LP sets all the rest to 0."
            )
        if index == 0:
            rows = ", with x(E(U)) ≤ |U| − 1 for every set U," * self.settings.polytope.spanning
            what = "least cost" if self.settings.objective == "load" else "optimum"
            return f"The first LP{rows} has the {what} {value}. {self.values(iteration)}"
        before = self.trace.iterations[index - 1]
        paid = sum((self.edges[i].cost * before.x[i] for i in before.fixed), ZERO)
        rest = before.value - paid
        if not changed:
            less = f"{number(before.value)} − {number(paid)} = " * (paid > 0)
            told = f"The rest of x* is still optimal and extreme, and costs {less}{value}."
        else:
            trend = "falls" if iteration.value < rest else "rises"
            moves = "stays" if iteration.value == rest else f"{trend} from {number(rest)} to"
            told = (
                f"{self.cause(index)}, x* changes on {count(changed, self.noun)}; its cost on the "
                f"undecided {self.noun}s {moves} {value}."
            )
        return f"{told} {self.values(iteration)}"

    def cause(self, index: int) -> str:
        before = self.trace.iterations[index - 1]
        causes = []
        if rounded := [i for i in before.fixed if before.x[i] < 1]:
            causes.append(f"{self.names.edges(rounded, 2)} rounded up")
        if before.dropped:
            bounds = "bound" if len(before.dropped) == 1 else "bounds"
            causes.append(f"the {bounds} of {self.names.vertices(before.dropped, 2)} gone")
        return f"With {' and '.join(causes)}" if causes else "On what is left"

    def values(self, iteration: Iteration) -> str:
        # Pairs of integers are hashed many times faster than fractions.
        tally = Counter(map(Fraction.as_integer_ratio, iteration.x.values()))
        if len(tally) > 4:
            whole = tally[1, 1]
            groups = [(whole, "1")] * bool(whole) + [(len(iteration.x) - whole, "fractional")]
        else:
            values = sorted((Fraction(*ratio) for ratio in tally), reverse=True)
            groups = [(tally[x.as_integer_ratio()], number(x)) for x in values]
        parts = [f"{value} on {amount:,}" for amount, value in groups]
        parts[0] = f"x* is {groups[0][1]} on {count(groups[0][0], self.noun)}"
        tight = iteration.tight
        if not tight:
            return f"{listing(parts)}."
        if len(tight) > 3:
            return f"{listing(parts)}; {len(tight)} bounds are tight."
        bounds = "bound of {} is" if len(tight) == 1 else "bounds of {} are"
        return f"{listing(parts)}; the {bounds.format(self.names.vertices(tight))} tight."

    def remove(self, removed: Sequence[int], left: int) -> str:
        verb = "has x* = 0 and is" if len(removed) == 1 else "have x* = 0 and are"
        rest = count(left, f"undecided {self.noun}") if left else f"no {self.noun} undecided"
        return (
            f"{self.names.edges(removed)} {verb} removed for good: x* stays feasible without "
            f"{'it' if len(removed) == 1 else 'them'}. That leaves {rest}."
        )

    # Phrases for `fix` and `drop`

    @property
    def threshold(self) -> str:
        fix_at = self.settings.fix_at
        return "x* = 1" if fix_at == 1 else f"x* ≥ {number(fix_at)}"

    def nothing_to_fix(self, iteration: Iteration) -> str:
        largest = number(max(iteration.x.values()))
        return f"No {self.noun} has {self.threshold} (the largest is {largest})"

    def paid(self, iteration: Iteration) -> str:
        cost = self.cost(iteration.fixed)
        share = sum((self.edges[i].cost * iteration.x[i] for i in set(iteration.fixed)), ZERO)
        return f"cost {number(cost)}" + f", of which the LP paid {number(share)}" * (cost != share)

    def cost(self, edges: Iterable[int]) -> Fraction:
        return cost_of(self.trace.instance, edges)

    def picked(self, iteration: Iteration, reason: str | None = "x* ≥ 1/2") -> str:
        fixed = iteration.fixed
        have, are = ("has", "is") if len(fixed) == 1 else ("have", "are")
        which = self.names.edges(fixed) if len(fixed) <= 3 else count(len(fixed), self.noun)
        why = f"{have} {reason}" if reason else "qualifies" if len(fixed) == 1 else "qualify"
        return f"{which} {why} and {are} fixed, at {self.paid(iteration)}."

    def below_half(self, iteration: Iteration) -> str:
        small = [i for i, x in iteration.x.items() if x < HALF]
        if not small:
            return ""
        return f" {self.names.edges(small)} {'stays' if len(small) == 1 else 'stay'} below 1/2."

    def changes(self, lowered: Mapping[str, Fraction], state: Residual, most: int = 3) -> str:
        changes = [
            f"b({self.names.vertex(v)}) from {number(state.bounds[v])} to {number(left)}"
            for v, left in lowered.items()
            if left != state.bounds[v]
        ]
        return listing(changes, most)

    def edges_left(self, index: int) -> Counter[str]:
        """How many undecided edges each bound counts when the iteration drops bounds."""
        step = self.trace.iterations[index]
        gone = () if self.algorithm.drops_first else step.fixed
        return row_sizes(self.trace.instance, self.settings.polytope, step.x.keys() - gone)

    def dropped_at_most(self, index: int, state: Residual, plus: int, *, over_b: bool) -> str:
        """For a rule that drops each bound with at most `plus` edges, or b + `plus`."""
        dropped, left = self.trace.iterations[index].dropped, self.edges_left(index)
        rule, edges = f"b + {plus}" if over_b else str(plus), f"{self.noun}s{self.out}"

        def most(v: str) -> str:
            return rule + f" = {number(state.bounds[v] + plus)}" * over_b

        if len(dropped) == 1:
            (v,) = dropped
            has = count(left[v], self.noun) + self.out
            told = f"{self.names.vertex(v)} has {has}, at most {most(v)}, so its bound is dropped."
        else:
            told = (
                f"{self.names.vertices(dropped)} each have at most {rule} {edges}, so their bounds "
                "are dropped."
            )
        kept = [v for v in state.bounds if v not in dropped]
        if not kept:
            return f"{told} No bound is left."
        first, *rest = kept
        others = f" So {'does' if len(rest) == 1 else 'do'} {self.names.vertices(rest, 3)}."
        return (
            f"{told} {self.names.vertex(first)} has {left[first]} {edges}, more than "
            f"{most(first)}, and keeps its bound.{others * bool(rest)}"
        )


class ArcNarrator(Narrator):
    """For a network from a root, in which a bound counts the arcs that leave its vertex."""

    out = " out"

    def bounded(self) -> str:
        return count(len(self.bounds), "out-degree bound") if self.bounds else "no bounds"
