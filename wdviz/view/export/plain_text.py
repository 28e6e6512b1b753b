"""A run as plain text, with every number exact."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from wdviz.algorithms.classics import CATALOGUE
from wdviz.explain.cards import Bar, Card, Paragraph
from wdviz.explain.infeasible import reason_for
from wdviz.explain.result import result_card
from wdviz.model.residual import residuals
from wdviz.model.trace import Guarantee, Iteration, Trace
from wdviz.model.wording import Names, clean, count, in_full
from wdviz.view.classics import BOARDS
from wdviz.view.classics.base import ClassicNarrator
from wdviz.view.classics.splitting_words import SplittingWords
from wdviz.view.narration import Narrator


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
    instance, algorithm = trace.instance, trace.settings.algorithm
    words = BOARDS[algorithm].narrator_type(trace, names)
    size = f"{count(len(instance.ids), 'vertex', 'vertices')}, {count(len(instance.edges), 'edge')}"
    yield f"{clean(instance.name) or 'Instance'}: {size}; wanted: a {words.goal()}"
    if isinstance(words, ClassicNarrator):
        yield from filter(None, [f"Algorithm: {CATALOGUE[algorithm].title}", words.opening()])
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
        yield f"Iteration {turn}: {_summary(iteration, words)}"
    if isinstance(words, ClassicNarrator):
        yield from (f"Move {turn}: {telling}" for turn, telling in enumerate(words.moves(), 1))
    yield ""
    if trace.guarantee:
        yield from _result(trace, trace.guarantee, words)
    elif trace.status == "stuck":
        *_, state = residuals(trace)
        ends = (end for i in state.live for end in (instance.edges[i].u, instance.edges[i].v))
        yield words.stuck(state, Counter(ends))
    elif isinstance(words, SplittingWords):
        yield f"Infeasible.\n\n{card_text(words.infeasibility()[1])}"
    elif reason := reason_for(trace):
        card = reason.card()
        yield f"Infeasible. {reason.headline}\n\n{card_text(card)}\n"
        yield from (f"Repair: {button.label}" for button in card.buttons)
    else:
        yield "Infeasible"


def _summary(iteration: Iteration, words: Narrator) -> str:
    names, parts = words.names, []
    if len(set(iteration.fixed)) < len(iteration.fixed):
        edges = names.edges(dict.fromkeys(iteration.fixed))
        parts.append(f"take {len(iteration.fixed):,} copies in all of {edges}")
    elif len(iteration.fixed) == 1:
        parts.append(f"fix {names.edge(*iteration.fixed)} at {iteration.x[iteration.fixed[0]]}")
    elif iteration.fixed:
        parts.append(f"fix {names.edges(iteration.fixed)}")
    if iteration.dropped:
        parts.append(f"drop the bound of {names.vertices(iteration.dropped)}")
    if isinstance(words, ClassicNarrator):
        parts.reverse()  # they drop first
    return "; ".join([f"LP {iteration.value} on {count(len(iteration.x), 'edge')}", *parts])


def _result(trace: Trace, guarantee: Guarantee, words: Narrator) -> Iterator[str]:
    names, own = words.names, isinstance(words, ClassicNarrator) and words.card(guarantee)
    yield card_text(own or result_card(trace, guarantee, names))
    yield f"\nEdges: {', '.join(map(names.edge, trace.edges)) or 'none'}"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    rows = [[in_full(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
