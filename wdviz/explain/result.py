"""The end of a run: what it achieved, against the LP and the guarantee."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from wdviz.algorithms import narrator_of
from wdviz.explain.cards import Bar, Block, Card, Light, Paragraph, Row, Table
from wdviz.lab.ratios import Standing, figures_of, ratio_text, standings
from wdviz.lab.scope import has_lp
from wdviz.model.numbers import ZERO
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import count, interval, number


def result_sentence(trace: Trace) -> str:
    trace, promise = _judged(trace), trace.guarantee
    verb = "reverses" if trace.settings.polytope.reverses else "has"
    chosen = f"The result {verb} {count(len(trace.edges), trace.instance.names.noun)}"
    if trace.uniform_bound is not None:
        told = (
            f"{chosen} and the largest load {number(figures_of(trace).worst_load)}, against the "
            f"lower bound R = {number(trace.uniform_bound)}"
        )
        limit = max(promise.load_limits.values(), default=None) if promise else None
        return f"{told}." if limit is None else f"{told} and the guarantee {number(limit)}."
    lp = number(trace.lp_value or 0)
    told = f"{chosen} and costs {number(trace.cost)}, against the LP bound {lp}"
    if promise and promise.cost_limit is not None:
        told += f" and the guarantee {number(promise.cost_limit)}"
    elif (ratio := figures_of(trace).cost_ratio) is not None:
        told += f": a ratio of {number(ratio)}"
    if promise and promise.cost_limit is None:
        told += ". Nothing is promised of the cost"
    copies = "Each copy counts as an edge." * (len(set(trace.edges)) < len(trace.edges))
    return " ".join(filter(None, (f"{told}.", _excess(trace), copies)))


def _judged(trace: Trace) -> Trace:
    """With the bounds that the result is held against, even where the LP left them out."""
    return replace(trace, bounds=narrator_of(trace).bounds)


def _excess(trace: Trace) -> str:
    everyone = standings(trace, trace.bounds)
    missed = [each for each in everyone if each.missed]
    if not missed:
        bounded = [each for each in everyone if each.bound is not None or each.lower]
        what = " and ".join(dict.fromkeys(_quantity(trace, each.key) for each in bounded))
        plural = "s" * any(each.lower for each in bounded)
        return f"Every {what} is within its bound{plural}." if bounded else ""
    worst, over = missed[0], all(each.over for each in missed)
    which = f"One bound is {'exceeded' if over else 'missed'}:"
    if len(missed) > 1:
        which = f"It {'exceeds' if over else 'misses'} {len(missed)} bounds"
        which += "; at worst" if over else "; for one,"
    has = f"carries {number(worst.total)}"
    if _quantity(trace, worst.key) == "count" or not worst.over:
        noun = "reversed " * trace.settings.polytope.reverses + trace.instance.names.noun
        has = f"has {count(int(worst.total), noun)}"
    against = number(worst.bound or 0) if worst.over else f"at least {worst.lower}"
    cheap = trace.cost < (trace.lp_value or 0)
    return (
        f"{which} {trace.instance.names.vertex(worst.key)} {has} against {against}."
        + " That is how it can cost less than the LP." * (cheap and _in_the_lp(trace, worst))
    )


def _quantity(trace: Trace, key: str) -> str:
    return "count" if key in trace.instance.group or trace.settings.polytope.reverses else "load"


def _in_the_lp(trace: Trace, missed: Standing) -> bool:
    return missed.key in (trace.bounds if missed.over else trace.lower)


def result_card(trace: Trace) -> Card:
    remark = narrator_of(trace).remark()
    trace, promise = _judged(trace), trace.guarantee
    blocks: list[Block] = []
    if trace.uniform_bound is not None:
        lines = [
            ("Lower bound R", trace.uniform_bound),
            ("Largest load", figures_of(trace).worst_load),
        ]
        if promise and promise.load_limits:
            lines.append((f"Guarantee, {promise.load_rule}", max(promise.load_limits.values())))
        blocks += [*_bars(lines), Paragraph(f"It costs {number(trace.cost)}.", "note")]
    else:
        lines = [("LP bound", trace.lp_value or Fraction(0)), ("Cost", trace.cost)]
        if promise and promise.cost_limit is not None:
            lines.append((f"Guarantee, {promise.cost_rule}", promise.cost_limit))
        blocks += _bars(lines)
    blocks += caveats(promise) if promise else _reached(trace)
    blocks += [*_loads(trace), *_allocation(trace)]
    return Card("Result", (*blocks, *([Paragraph(remark, "note")] if remark else [])))


def _reached(trace: Trace) -> Iterator[Block]:
    """In the place of a guarantee."""
    figures, by_load = figures_of(trace), trace.uniform_bound is not None
    if figures.cost_ratio is not None and not by_load:
        yield Paragraph(f"cost / LP = {number(figures.cost_ratio)}", "formula")
    if (v := figures.worst_vertex) is not None:
        ratio, name = ratio_text(figures.worst_ratio), trace.instance.names.vertex(v)
        yield Paragraph(f"worst load / {'R' if by_load else 'b'} = {ratio}, at {name}", "formula")
    yield Paragraph("These are this run's figures. No guarantee is claimed.", "note")


def _bars(lines: Sequence[tuple[str, Fraction]]) -> list[Bar]:
    longest = max(abs(value) for _, value in lines) or Fraction(1)
    return [
        Bar(label, number(value), round(float(max(value, Fraction(0)) / longest), 3), colour)
        for (label, value), colour in zip(lines, ("value", "ink", "plain"), strict=False)
    ]


def _loads(trace: Trace) -> Iterator[Block]:
    instance, promise, everyone = trace.instance, trace.guarantee, standings(trace, trace.bounds)
    vertices = [each for each in everyone if each.key not in instance.group]
    if groups := [each for each in everyone if each.key in instance.group]:
        yield _table(trace, "Group", groups)
    if not groups or any(each.bound is not None or each.lower for each in vertices):
        yield _table(trace, "Vertex", vertices)
    if promise and (promise.load_limits or promise.lower_limits):
        yield load_rule_note(trace, promise)
    if ignored := narrator_of(trace).algorithm.ignores(instance):
        yield Paragraph(ignored, "note")


def _table(trace: Trace, heading: str, listed: Sequence[Standing]) -> Table:
    instance, promise = trace.instance, trace.guarantee
    most, least = (promise.load_limits, promise.lower_limits) if promise else ({}, {})
    places = {key: place for place, key in enumerate(instance.group)}
    ranged = any(each.lower for each in listed)

    def limits(lower: Fraction | None, upper: Fraction | None, as_range: bool) -> str:
        if as_range and (lower, upper) != (None, None):
            return interval(max(lower or ZERO, ZERO), upper)
        return "–" if upper is None else number(upper)

    keys = [each.key for each in listed]
    quantity = _quantity(trace, keys[0]) if keys else "load"
    columns = {
        heading: list(map(instance.names.vertex, keys)),
        quantity.capitalize(): [number(each.total) for each in listed],
    }
    promised = not (most.keys().isdisjoint(keys) and least.keys().isdisjoint(keys))
    # Without an LP, R bounds the best largest load from below, and no vertex from above.
    bounded = has_lp(trace)
    if bounded and (promised or ranged or any(each.bound is not None for each in listed)):
        columns["Bound" + "s" * ranged] = [limits(e.lower, e.bound, ranged) for e in listed]
    if promised:
        columns[_promised(promise)] = [limits(least.get(k), most.get(k), bool(least)) for k in keys]
    rows, taken = [], set(trace.edges)
    for each, cells in zip(listed, zip(*columns.values(), strict=True), strict=True):
        group = instance.group.get(each.key)
        light = Light(tuple(i for i in group.edges if i in taken)) if group else None
        rows.append(Row(cells, bounded and each.missed, light, group=places.get(each.key)))
    return Table(tuple(columns), tuple(rows))


def _promised(guarantee: Guarantee | None) -> str:
    return "Limits" if guarantee and guarantee.lower_limits else "At most"


def load_rule_note(trace: Trace, guarantee: Guarantee) -> Paragraph:
    rule, theta = guarantee.load_rule, guarantee.theta
    if theta is not None and "θ" in rule:
        rule += f". Here θ = {number(theta)}{_why_theta(trace)}"
    if guarantee.lower_limits:
        rule = f"[{guarantee.lower_rule}, {rule}] for the bounds [l, b]"
    return Paragraph(f"“{_promised(guarantee)}” is the guarantee {rule}.", "note")


def _why_theta(trace: Trace) -> str:
    """θ is finite, so the ends of a shared edge have a ratio, or both 0, or both no bound."""
    bounds, edges = trace.bounds, trace.instance.edges
    shared = [i for i, edge in enumerate(edges) if edge.mu is not None]
    if not shared or any(bounds.get(edges[i].u) for i in shared):
        return ", the largest ratio of the bounds at a shared edge"
    ends = "the bound 0" if edges[shared[0]].u in bounds else "no bound"
    return (
        " by convention: no shared edge has a ratio of bounds. Both ends of "
        f"{trace.instance.names.edge(shared[0])} have {ends}, which counts as equal bounds"
    )


def caveats(guarantee: Guarantee) -> Iterator[Block]:
    """Where a guarantee does not hold as published, and another is shown."""
    for caveat in guarantee.caveats:
        which = "cost" if "negative cost" in caveat else "load"
        yield Paragraph(f"{caveat} The {which} guarantee is corrected for this.", "warning")


def _allocation(trace: Trace) -> Iterator[Block]:
    rows = []
    for index, (at_u, at_v) in trace.allocation.items():
        rows.append(
            Row(
                (
                    trace.instance.names.edge(index),
                    number(at_u + at_v),
                    f"{number(at_u)} + {number(at_v)}",
                )
            )
        )
    if rows:
        yield Table(("Shared edge", "μ", "Split"), tuple(rows))
