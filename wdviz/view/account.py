"""A run as plain text, with every number exact."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from wdviz.model.residual import residuals
from wdviz.model.trace import Guarantee, Iteration, Trace
from wdviz.view.cards import Bar, Card, Paragraph
from wdviz.view.narration import Narrator
from wdviz.view.result import result_card
from wdviz.view.text import Names, clean, count, in_full


def account(trace: Trace) -> str:
    return in_full("\n".join(_lines(trace, Names(trace.instance))))


def card_text(card: Card) -> str:
    lines = [card.title]
    for block in card.blocks:
        if isinstance(block, Paragraph):
            lines.append(block.text)
        elif isinstance(block, Bar):
            lines.append(f"{block.label}: {block.value}")
        else:
            lines += ["", *_aligned([block.header, *(row.cells for row in block.rows)])]
    return in_full("\n".join(lines))


def _lines(trace: Trace, names: Names) -> Iterator[str]:
    instance, words = trace.instance, Narrator(trace, names)
    size = f"{count(len(instance.ids), 'vertex', 'vertices')}, {count(len(instance.edges), 'edge')}"
    yield f"{clean(instance.name) or 'Instance'}: {size}; wanted: a {words.goal()}"
    for probe in trace.probes:
        yield words.probe(probe, sum(e.threshold <= probe.threshold for e in instance.edges))
    if trace.uniform_bound is not None:
        yield words.search_result(trace.uniform_bound)
    if trace.pruned:
        yield f"Step 1: {words.prune()}"
    if trace.lp_value is not None:
        value = trace.lp_value
        yield f"First LP: {value}" + (f" ≈ {float(value):.6f}" if value.denominator > 1 else "")
    for turn, iteration in enumerate(trace.iterations, 1):
        yield f"Iteration {turn}: {_summary(iteration, names)}"
    yield ""
    if trace.guarantee:
        yield from _result(trace, trace.guarantee, names)
    elif trace.status == "stuck":
        *_, state = residuals(trace)
        ends = (end for i in state.live for end in (instance.edges[i].u, instance.edges[i].v))
        yield words.stuck(state, Counter(ends))
    else:
        yield "Infeasible"


def _summary(iteration: Iteration, names: Names) -> str:
    parts = [f"LP {iteration.value} on {count(len(iteration.x), 'edge')}"]
    if len(iteration.fixed) == 1:
        parts.append(f"fix {names.edge(*iteration.fixed)} at {iteration.x[iteration.fixed[0]]}")
    elif iteration.fixed:
        parts.append(f"fix {names.edges(iteration.fixed)}")
    if iteration.dropped:
        parts.append(f"drop the bound of {names.vertices(iteration.dropped)}")
    return "; ".join(parts)


def _result(trace: Trace, guarantee: Guarantee, names: Names) -> Iterator[str]:
    yield card_text(result_card(trace, guarantee, names))
    yield f"\nEdges: {', '.join(map(names.edge, trace.edges)) or 'none'}"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    rows = [[in_full(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
