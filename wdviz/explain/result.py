"""The end of a run: what it achieved, against the LP and the guarantee."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from wdviz.explain.cards import Bar, Block, Card, Paragraph, Row, Table
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import Names, count, number


def result_sentence(trace: Trace, guarantee: Guarantee, names: Names) -> str:
    chosen = f"The result has {count(len(trace.edges), 'edge')}"
    if trace.uniform_bound is not None:
        worst = max(trace.loads.values(), default=Fraction(0))
        limit = max(guarantee.load_limits.values(), default=None)
        promise = "" if limit is None else f" and the guarantee {number(limit)}"
        return (
            f"{chosen} and the largest load {number(worst)}, against the lower bound "
            f"R = {number(trace.uniform_bound)}{promise}."
        )
    return (
        f"{chosen} and costs {number(trace.cost)}, against the LP bound "
        f"{number(trace.lp_value or 0)} and the guarantee {number(guarantee.cost_limit)}. "
        f"{_excess(trace, names)}"
    ).strip()


def _excess(trace: Trace, names: Names) -> str:
    over = [v for v in _worst_first(trace) if trace.loads[v] > trace.bounds.get(v, trace.loads[v])]
    if not over:
        return "Every load is within its bound." if trace.bounds else ""
    worst = over[0]
    which = (
        "One bound is exceeded:" if len(over) == 1 else f"It exceeds {len(over)} bounds; at worst"
    )
    cheap = " That is how it can cost less than the LP." * (trace.cost < (trace.lp_value or 0))
    return (
        f"{which} {names.vertex(worst)} carries {number(trace.loads[worst])} against "
        f"{number(trace.bounds[worst])}.{cheap}"
    )


def _worst_first(trace: Trace) -> list[str]:
    def strain(vertex: str) -> tuple[bool, Fraction]:
        load, bound = trace.loads[vertex], trace.bounds.get(vertex)
        return bound == 0 and load > 0, load / bound if bound else Fraction(0)

    return sorted(trace.instance.ids, key=strain, reverse=True)


def result_card(trace: Trace, guarantee: Guarantee, names: Names) -> Card:
    blocks: list[Block] = []
    if trace.uniform_bound is not None:
        lines = [
            ("Lower bound R", trace.uniform_bound),
            ("Largest load", max(trace.loads.values(), default=Fraction(0))),
        ]
        if guarantee.load_limits:
            lines.append((f"Guarantee, {guarantee.load_rule}", max(guarantee.load_limits.values())))
        blocks += _bars(lines)
        blocks.append(Paragraph(f"It costs {number(trace.cost)}.", "note"))
    else:
        blocks += _bars(
            [
                ("LP bound", trace.lp_value or Fraction(0)),
                ("Cost", trace.cost),
                (f"Guarantee, {guarantee.cost_rule}", guarantee.cost_limit),
            ]
        )
    blocks += caveats(guarantee)
    blocks += _loads(trace, guarantee, names)
    blocks += _allocation(trace, names)
    return Card("Result", tuple(blocks))


def _bars(lines: Sequence[tuple[str, Fraction]]) -> list[Bar]:
    longest = max(abs(value) for _, value in lines) or Fraction(1)
    return [
        Bar(label, number(value), round(float(max(value, Fraction(0)) / longest), 3), colour)
        for (label, value), colour in zip(lines, ("value", "ink", "plain"), strict=False)
    ]


def _loads(trace: Trace, guarantee: Guarantee, names: Names) -> Iterator[Block]:
    rows = []
    columns = 4 if guarantee.load_limits else 3 if trace.bounds else 2
    for vertex in _worst_first(trace):
        load, bound = trace.loads[vertex], trace.bounds.get(vertex)
        values = (load, bound, guarantee.load_limits.get(vertex))
        cells = ("–" if value is None else number(value) for value in values)
        over = bound is not None and load > bound
        rows.append(Row((names.vertex(vertex), *cells)[:columns], over))
    yield Table(("Vertex", "Load", "Bound", "At most")[:columns], tuple(rows))
    if guarantee.load_limits:
        yield load_rule_note(guarantee)


def load_rule_note(guarantee: Guarantee) -> Paragraph:
    rule, theta = guarantee.load_rule, guarantee.theta
    if theta is not None and "θ" in rule:
        rule += f". Here θ = {number(theta)}, the largest ratio of the bounds at a shared edge"
    return Paragraph(f"“At most” is the guarantee {rule}.", "note")


def caveats(guarantee: Guarantee) -> Iterator[Block]:
    """Where a guarantee does not hold as published, and another is shown."""
    for caveat in guarantee.caveats:
        which = "cost" if "negative cost" in caveat else "load"
        yield Paragraph(f"{caveat} The {which} guarantee is corrected for this.", "warning")


def _allocation(trace: Trace, names: Names) -> Iterator[Block]:
    rows = []
    for index, (at_u, at_v) in trace.allocation.items():
        rows.append(
            Row((names.edge(index), number(at_u + at_v), f"{number(at_u)} + {number(at_v)}"))
        )
    if rows:
        yield Table(("Shared edge", "μ", "Split"), tuple(rows))
