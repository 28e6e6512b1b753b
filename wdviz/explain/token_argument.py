"""The counting argument in words, with one iteration's numbers."""

from __future__ import annotations

from collections.abc import Iterator

from wdviz.algorithms import algorithm_of
from wdviz.explain.cards import Light, Paragraph
from wdviz.explain.marks import light
from wdviz.explain.token_count import Count
from wdviz.explain.token_play import KEPT
from wdviz.model.trace import Trace
from wdviz.model.wording import count, listing, number


def supposition(found: Count) -> str:
    bounded = bool(found.state.bounds)
    edges = f" and every vertex with a bound had {found.few + 1} edges or more" * bounded
    return f"Suppose that every x* were below {found.large}{edges}."


def promise(found: Count) -> str:
    noun = "piece" if found.state.polytope.spanning else "set"
    bounds = f", and each tight bound {found.few + 1}" * bool(found.tight)
    return f"each {noun} would collect at least {found.promised} tokens{bounds}."


def breach(found: Count, witness: int | str) -> str:
    """How an edge or a vertex contradicts the supposition."""
    names = found.state.instance.names
    if isinstance(witness, int):
        return f"x*({names.edge(witness)}) = {number(found.x[witness])}"
    edges = found.sparse_vertices[witness]
    return f"{names.vertex(witness)} has {'only ' + count(edges, 'edge') if edges else 'no edge'}"


def witnesses(found: Count) -> Light:
    return light(found.state.instance, found.large_edges[:1], list(found.sparse_vertices)[:1])


def conclusion(trace: Trace, index: int, found: Count) -> Iterator[Paragraph]:
    """What the tokens have shown, once every holder has had its turn."""
    if found.holders:
        yield Paragraph("The contradiction", "heading")
        yield Paragraph(f"Under the supposition {_demand(found)}")
        yield Paragraph(f"But {_supply(found)}")
    else:
        yield Paragraph("Every edge with x* > 0 is at 1, so no set has to collect anything.")
    yield Paragraph(_verdict(trace, found), "heading")
    yield from _stuck(trace, index, found)
    left = sum(holder.spare for holder in found.holders if holder.parent is None)
    lacking = sum(KEPT - holder.kept for holder in found.holders)
    if left > lacking:
        yield Paragraph("Tokens are left over here only because of the edges at 1.", "note")
    elif left:
        others = f"other piles need {lacking} more to keep {KEPT} each"
        yield Paragraph(f"This x* leaves {count(left, 'token')} over, but {others}.", "note")


def argument(trace: Trace, index: int, found: Count) -> Iterator[Paragraph]:
    """The proof in four lines."""
    holders = "pieces" if found.state.polytope.spanning else "tight sets that pin x* down"
    dealing = f"Pass them up through the {holders}: {promise(found)}"
    lines = [
        f"{supposition(found)} Put a token at each end of each edge with x* > 0.",
        f"{dealing} So {_demand(found)}" if found.holders else dealing,
        f"But {_supply(found)}",
    ]
    yield from (Paragraph(f"{turn}. {line}") for turn, line in enumerate(lines, 1))
    yield Paragraph(f"4. {_verdict(trace, found)}", "heading")
    yield from _stuck(trace, index, found)
    if found.state.polytope.spanning:  # the paper has no proof for trees
        yield Paragraph("A piece is a group of vertices that the fixed edges join.", "note")
    elif found.at_one:
        yield Paragraph(
            "Line 2 is from the paper's Theorem 3.4, and line 3 is Lemma 3.3, extended. The paper "
            "assumes x* < 1, as its proof may; the term for the edges at 1 is ours.",
            "note",
        )
    else:
        yield Paragraph("Line 2 is from the paper's Theorem 3.4, and line 3 is Lemma 3.3.", "note")


def _demand(found: Count) -> str:
    tree = found.state.polytope.spanning
    kinds = (len(found.sets), "piece" if tree else "set"), (len(found.tight), "bound")
    holders = listing([count(amount, noun) for amount, noun in kinds if amount])
    needed = KEPT * (len(found.sets) + len(found.tight))
    keep = f"the {holders} would keep {KEPT}{' each' * (needed > KEPT)}"
    if tree:
        return f"{keep}. That takes {needed} tokens."
    return f"{keep}, with some left over at the top. That takes more than {needed} tokens."


def _supply(found: Count) -> str:
    terms = [len(found.family), *filter(None, [len(found.tight), found.at_one])]
    here = f"{len(found.x)} ≤ {' + '.join(map(str, terms))}"
    most = 2 * (len(found.family) + len(found.tight))
    rows = "tight sets and bounds" if found.tight else "tight sets"
    rule = f"an extreme point has no more edges than the {rows} that pin it down"
    if found.at_one:
        return (
            f"{rule}, plus its edges at 1: here {here}. With no edge at 1, as supposed, "
            f"that allows at most {most} tokens."
        )
    fewer = ", and those sets are fewer than the pieces" * found.state.polytope.spanning
    return f"{rule}{fewer}: here {here}. That allows at most {most} tokens."


def _verdict(trace: Trace, found: Count) -> str:
    """A run with another α or β may not take the step that the paper's rule would."""
    settings, steps = trace.settings, []
    for i in found.large_edges[:1]:
        allowed = found.x[i] >= settings.fix_at
        step = "this edge can be fixed" if allowed else "the paper would fix this edge"
        steps.append(f"{breach(found, i)}, so {step}.")
    for v, edges in list(found.sparse_vertices.items())[:1]:
        allowed = edges <= settings.drop_at
        step = "its bound can be dropped" if allowed else "the paper would drop its bound"
        steps.append(f"{breach(found, v)}, so {step}.")
    return f"The supposition must fail, and it does: {' Also, '.join(steps)}"


def _stuck(trace: Trace, index: int, found: Count) -> Iterator[Paragraph]:
    settings, iteration = trace.settings, trace.iterations[index]
    idle = not iteration.fixed and not iteration.dropped
    if not (idle and trace.status == "stuck" and "beta" in algorithm_of(settings).options):
        return
    few = f", or at most {count(settings.drop_at, 'edge')}" * bool(found.state.bounds)
    text = f"This run is stuck because it asks for more: x* ≥ {number(settings.fix_at)}{few}."
    sizes = {len(holder.tokens) for holder in found.holders if holder.kind == "bound"}
    even = len(found.tokens) == KEPT * len(found.holders) == sum(h.kept for h in found.holders)
    if even and len(sizes) == 1 and not found.large_edges:
        text += (
            f" With {min(sizes)} tokens a bound the count comes out exactly even, "
            "so it forces no such step."
        )
    yield Paragraph(text, "warning")
