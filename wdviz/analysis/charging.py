"""Why the result is good: its cost is charged to the LP, and its loads to the bounds."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction

from wdviz.analysis.wording import counted, number
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.trace import Trace


@dataclass(frozen=True, slots=True, kw_only=True)
class Charge:
    """One iteration: lp_value = charged + released + lp_after, and released ≥ 0."""

    iteration: int
    edges: tuple[int, ...]  # those fixed
    lp_value: Fraction
    paid: Fraction  # Σ c(e)
    charged: Fraction  # Σ c(e)·x*(e)
    released: Fraction  # how much further the LP falls once it is solved again
    lp_after: Fraction
    paid_so_far: Fraction
    charged_so_far: Fraction


@dataclass(frozen=True, slots=True, kw_only=True)
class LoadAccount:
    """One vertex: its load is before + after, and `before` took only `charged` from its bound."""

    vertex: str
    bound: Fraction | None
    dropped_in: int | None
    charged: Fraction
    before: Fraction  # from edges fixed up to the iteration of the drop; all, if there was none
    after: Fraction
    edges_before: tuple[int, ...]
    edges_after: tuple[int, ...]
    limit: Fraction | None  # the guarantee
    sentence: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Charging:
    charges: tuple[Charge, ...]
    accounts: tuple[LoadAccount, ...]
    lines: tuple[str, ...]


def charging(trace: Trace) -> Charging:
    """The accounts of the edges that the iterations fixed. Later moves are not in them."""
    charges = _charges(trace)
    return Charging(charges=charges, accounts=_accounts(trace), lines=_lines(trace, charges))


def _charges(trace: Trace) -> tuple[Charge, ...]:
    edges, steps = trace.instance.edges, trace.iterations
    charges, paid_so_far, charged_so_far = [], ZERO, ZERO
    for index, step in enumerate(steps):
        paid = sum((edges[i].cost for i in step.fixed), ZERO)
        charged = sum((edges[i].cost * step.x[i] for i in set(step.fixed)), ZERO)
        lp_after = steps[index + 1].value if index + 1 < len(steps) else step.value - charged
        paid_so_far, charged_so_far = paid_so_far + paid, charged_so_far + charged
        charges.append(
            Charge(
                iteration=index,
                edges=step.fixed,
                lp_value=step.value,
                paid=paid,
                charged=charged,
                released=step.value - charged - lp_after,
                lp_after=lp_after,
                paid_so_far=paid_so_far,
                charged_so_far=charged_so_far,
            )
        )
    return tuple(charges)


def _accounts(trace: Trace) -> tuple[LoadAccount, ...]:
    dropped_in = {v: index for index, step in enumerate(trace.iterations) for v in step.dropped}
    charged: dict[str, Fraction] = defaultdict(Fraction)
    loads: dict[tuple[str, bool], Fraction] = defaultdict(Fraction)
    edges: dict[tuple[str, bool], tuple[int, ...]] = defaultdict(tuple)
    for index, step in enumerate(trace.iterations):
        for i, copies in Counter(step.fixed).items():
            edge, x = trace.instance.edges[i], step.x[i]
            for end, share in zip((edge.u, edge.v), edge.loads(x, step.y.get(i)), strict=True):
                late = index > dropped_in.get(end, index)
                loads[end, late] += copies * share / x
                edges[end, late] += (i,) * copies
                if not late and end in trace.bounds:
                    charged[end] += share
    limits = trace.guarantee.load_limits if trace.guarantee else {}
    accounts = []
    for v in trace.instance.ids:
        bound, before, after = trace.bounds.get(v), loads[v, False], loads[v, True]
        sentence = f"{v} has no bound, and takes a load of {before}."
        if bound is not None:
            sentence = (
                f"While its bound {bound} was enforced, {v} took a load of {before}, for which the "
                f"bound paid {charged[v]}."
            )
        if v in dropped_in:
            sentence += (
                f" After the drop in iteration {dropped_in[v] + 1} it took {after}, from "
                f"{counted(len(edges[v, True]), 'edge')}."
            )
        accounts.append(
            LoadAccount(
                vertex=v,
                bound=bound,
                dropped_in=dropped_in.get(v),
                charged=charged[v],
                before=before,
                after=after,
                edges_before=edges[v, False],
                edges_after=edges[v, True],
                limit=limits.get(v),
                sentence=sentence,
            )
        )
    return tuple(accounts)


def _lines(trace: Trace, charges: tuple[Charge, ...]) -> tuple[str, ...]:
    values = [step.x[i] for step in trace.iterations for i in step.fixed]
    if not values:
        return ("No edge was fixed, so nothing is charged.",)
    last, least = charges[-1], min(ONE, *values)
    lines = [
        "Fixing e takes c(e)·x*(e) out of the LP, and the rest of x* stays feasible: "
        "LP(i) ≥ c(e)·x*(e) + LP(i + 1).",
        f"These charges add up to {number(last.charged_so_far)}, against a first LP of "
        f"{number(charges[0].lp_value)}. The edges really cost {number(last.paid_so_far)}.",
    ]
    if all(value == 1 for value in values):
        lines.append("Every edge was fixed at 1, so each costs just its charge.")
    elif any(trace.instance.edges[i].cost < 0 for step in trace.iterations for i in step.fixed):
        lines.append(
            f"Every edge was fixed at {least} or more, so one of positive cost costs at most "
            f"{1 / least} times its charge. That step fails for the edges of negative cost."
        )
    elif least < 1:
        lines.append(
            f"Every edge was fixed at {least} or more, so each costs at most {1 / least} times "
            "its charge."
        )
    return tuple(lines)
