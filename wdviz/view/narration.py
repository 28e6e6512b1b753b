"""The words of the paper's algorithm: its pseudocode, and a sentence or two for each step."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from wdviz.algorithms.classics import as_run
from wdviz.model.residual import Residual
from wdviz.model.settings import Settings
from wdviz.model.trace import Iteration, Probe, Trace
from wdviz.model.wording import Names, clean, count, listing, number


def _aim(settings: Settings) -> tuple[str, str, str]:
    run = as_run(settings)
    return run.algorithm, run.problem, run.objective


class Narrator:
    def __init__(self, trace: Trace, names: Names) -> None:
        self.trace = trace
        self.names = names
        self.settings = trace.settings
        self.edges = trace.instance.edges
        self.tree = trace.settings.problem == "tree"

    @property
    def threshold(self) -> str:
        fix_at = self.settings.fix_at
        return "x* = 1" if fix_at == 1 else f"x* ≥ {number(fix_at)}"

    def pseudocode(self) -> tuple[tuple[str, str], ...]:
        settings, batch = self.settings, self.settings.pace == "batch"
        drop = f"{'each' if batch else 'a'} bound with ≤ {settings.drop_at} edges"
        search = [("search", "Find the least uniform bound R")] * (settings.objective == "load")
        return (
            *search,
            (
                "prune",
                "Delete edges too heavy to use"
                if settings.prune
                else "Keep all edges (Step 1 is off)",
            ),
            ("solve", "Solve the LP: an extreme x*"),
            ("remove", "Remove edges with x* = 0"),
            ("fix", f"Fix {'each' if batch else 'an'} edge with {self.threshold}"),
            ("drop", f"{'Else drop' if settings.drop == 'lazy' else 'Drop'} {drop}"),
            ("result", "Repeat until no edge is left"),
        )

    def family_rule(self) -> str:
        return "x*(E(U)) = |U| − 1" if self.tree else "x*(δ(U)) = f(U)"

    def instance(self) -> str:
        instance = self.trace.instance
        # A description is about the problem that the instance suggests.
        if instance.description and _aim(instance.settings) == _aim(self.settings):
            return clean(instance.description)
        size = (
            f"{count(len(instance.ids), 'vertex', 'vertices')} and {count(len(self.edges), 'edge')}"
        )
        if self.settings.objective == "load":
            return f"{size}. Wanted: a {self.goal()} whose largest load is least."
        bounded = (
            count(len(self.trace.bounds), "degree bound") if self.trace.bounds else "no bounds"
        )
        return f"{size}, with {bounded}. Wanted: the cheapest {self.goal()}."

    def goal(self) -> str:
        wanted = self.trace.instance.connectivity
        if self.tree:
            return "spanning tree"
        if wanted.table:
            return "network with f(U) edges across every cut"
        kind = {0: "network", 1: "connected network"}.get(
            wanted.k, f"{wanted.k}-edge-connected network"
        )
        pairs = count(len(wanted.pairs), "pair requirement")
        return f"{kind} that meets {pairs}" if wanted.pairs else kind

    def probe(self, probe: Probe, kept: int) -> str:
        threshold = number(probe.threshold)
        opening = (
            f"The threshold t = {threshold} keeps {kept:,} of {count(len(self.edges), 'edge')}, "
            "as Step 1 would if every bound were t."
        )
        if probe.least is None and kept == len(self.edges):
            return f"{opening} Even all of them are too few, so no t will do."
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
            f"{'tree' if self.tree else 'network'} has a smaller largest load. "
            "Every bound is set to R, and rounding begins."
        )

    def prune(self) -> str:
        pruned, bounds, names = self.trace.pruned, self.trace.bounds, self.names
        if not self.settings.prune:
            return (
                "Step 1 is switched off, so every edge stays. The paper's load guarantee "
                "holds only if none of them is too heavy for the bounds at its ends."
            )
        if not bounds:
            return "No vertex has a bound, so no edge is too heavy and Step 1 deletes nothing."
        if not pruned:
            return "No edge is too heavy for the bounds at its ends, so Step 1 deletes nothing."
        edge = self.edges[pruned[0]]
        if edge.mu is not None:
            room = number(bounds[edge.u] + bounds[edge.v])
            why = f"has μ = {number(edge.mu)}, more than the {room} that its ends allow together"
        else:
            end, weight = next(
                (end, weight)
                for end, weight in ((edge.u, edge.wu), (edge.v, edge.wv))
                if weight > bounds.get(end, weight)
            )
            why = (
                f"alone puts {number(weight)} on {names.vertex(end)}, "
                f"whose bound is {number(bounds[end])}"
            )
        if len(pruned) == 1:
            return f"{names.edge(pruned[0])} {why}. No solution can use it, so it is deleted."
        return (
            f"{count(len(pruned), 'edge')} are deleted, since no solution can use them. "
            f"For one, {names.edge(pruned[0])} {why}."
        )

    def solve(self, index: int, changed: int) -> str:
        iteration = self.trace.iterations[index]
        value = number(iteration.value)
        if not iteration.x:
            if index == 0:
                return "Nothing is required, so the LP has the optimum 0 with every edge at 0."
            return "The fixed edges meet every requirement, so the LP sets all the rest to 0."
        if index == 0:
            rows = ", with x(E(U)) ≤ |U| − 1 for every set U," * self.tree
            what = "least cost" if self.settings.objective == "load" else "optimum"
            return f"The first LP{rows} has the {what} {value}. {self.values(iteration)}"
        if not changed:
            return (
                f"The rest of x* is still optimal and extreme, now with the value {value}. "
                f"{self.values(iteration)}"
            )
        return (
            f"{self.cause(index)}, x* changes on {count(changed, 'edge')}; the undecided edges "
            f"now cost {value}. {self.values(iteration)}"
        )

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
        tally = Counter(iteration.x.values())
        groups = [(amount, number(x)) for x, amount in sorted(tally.items(), reverse=True)]
        if len(groups) > 4:
            whole = tally[Fraction(1)]
            groups = [(whole, "1")] * bool(whole) + [(len(iteration.x) - whole, "fractional")]
        parts = [f"{value} on {amount:,}" for amount, value in groups]
        parts[0] = f"x* is {groups[0][1]} on {count(groups[0][0], 'edge')}"
        tight = iteration.tight
        if not tight:
            return f"{listing(parts)}."
        if len(tight) > 3:
            return f"{listing(parts)}; {len(tight)} bounds are tight."
        bounds = "bound of {} is" if len(tight) == 1 else "bounds of {} are"
        return f"{listing(parts)}; the {bounds.format(self.names.vertices(tight))} tight."

    def remove(self, removed: Sequence[int], left: int) -> str:
        verb = "has x* = 0 and is" if len(removed) == 1 else "have x* = 0 and are"
        return (
            f"{self.names.edges(removed)} {verb} removed for good: x* stays feasible without "
            f"{'it' if len(removed) == 1 else 'them'}. "
            f"That leaves {count(left, 'undecided edge') if left else 'no edge undecided'}."
        )

    def fix(self, iteration: Iteration, state: Residual) -> str:
        fixed = iteration.fixed
        cost = sum((self.edges[i].cost for i in fixed), Fraction(0))
        share = sum((self.edges[i].cost * iteration.x[i] for i in fixed), Fraction(0))
        paid = f"cost {number(cost)}" + f", of which the LP paid {number(share)}" * (cost != share)
        if len(fixed) > 1:
            lowered = " Each lowers the bounds at its ends by its fractional load."
            return (
                f"{self.names.edges(fixed)} have {self.threshold} and are fixed, at {paid}."
                + lowered * bool(iteration.lowered)
            )
        x, fix_at = iteration.x[fixed[0]], self.settings.fix_at
        reached = f" ≥ {number(fix_at)}" * (fix_at < x < 1)
        return (
            f"{self.names.edge(fixed[0])} has x* = {number(x)}{reached}, so it is fixed, at {paid}."
            f"{self.allocation(iteration)}{self.lowering(iteration, state)}"
        )

    def allocation(self, iteration: Iteration) -> str:
        (index,) = iteration.fixed
        mu = self.edges[index].mu
        if mu is None:
            return ""
        at_u, at_v = (number(mu * y / iteration.x[index]) for y in iteration.y[index])
        return f" Its μ is split as y* is: {at_u} and {at_v}."

    def lowering(self, iteration: Iteration, state: Residual) -> str:
        changes = [
            f"b({self.names.vertex(v)}) from {number(state.bounds[v])} to {number(left)}"
            for v, left in iteration.lowered.items()
            if left != state.bounds[v]
        ]
        load = "load" if iteration.x[iteration.fixed[0]] == 1 else "fractional load"
        return f" Its {load} lowers {listing(changes)}." if changes else ""

    def drop(self, iteration: Iteration, degrees: Counter[str]) -> str:
        dropped, beta = iteration.dropped, self.settings.drop_at
        opening = (
            "" if iteration.fixed or not iteration.x else f"{self.nothing_to_fix(iteration)}. "
        )
        if len(dropped) > 1:
            return (
                f"{opening}{self.names.vertices(dropped)} each have at most β = {beta} undecided "
                "edges, so their bounds are dropped: only those few edges can still load them."
            )
        name, left = self.names.vertex(dropped[0]), degrees[dropped[0]]
        if not left:
            return f"{opening}{name} has no undecided edge, so its bound is dropped at no risk."
        those = "that edge" if left == 1 else f"those {left} edges"
        return (
            f"{opening}{name} has {count(left, 'undecided edge')}, at most β = {beta}, so its "
            f"bound is dropped: its load can grow by {those} at most."
        )

    def nothing_to_fix(self, iteration: Iteration) -> str:
        return f"No edge has {self.threshold} (the largest is {number(max(iteration.x.values()))})"

    def stuck(self, state: Residual, degrees: Counter[str]) -> str:
        bounds = "no bound is left to drop"
        if state.bounds:
            fewest = min(degrees[v] for v in state.bounds)
            bounds = (
                f"every bounded vertex has at least {count(fewest, 'edge')}, "
                f"more than β = {self.settings.drop_at}"
            )
        return (
            f"{self.nothing_to_fix(self.trace.iterations[-1])}, and {bounds}. The run is stuck: "
            f"this polytope is not ({number(1 / self.settings.fix_at)}, "
            f"{self.settings.drop_at})-bounded."
        )
