"""Why it can always go on: Lemma 3.3's count, and Theorem 3.4's tokens on the laminar tree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from wdviz.analysis.counting import Count, Holder, count
from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question, Row, Table
from wdviz.explain.marks import light
from wdviz.model import wording as text
from wdviz.rounding.loop import degrees
from wdviz.view.frames.film import VertexLook

_MOST_DOTS = 8
_MOST_HOLDERS = 400


def tokens(subject: Subject, question: Question, index: int) -> Answer:
    """`option` is 0 for the argument and 1 for the tree."""
    found = count(subject.with_family(index), index)
    on_tree = question.option and found.support
    blocks = _tree(subject, index, found) if on_tree else _argument(subject, found)
    tabs = tuple(
        Button(label, Action(ask=Question("tokens", option=option)), option == question.option)
        for option, label in enumerate(("The count", "Tokens on the tree"))
    )
    sparse = [v for v, _ in found.sparse_vertices[:1]]
    card = Card(
        "Why it can always go on",
        (*blocks, iteration_note(index)),
        tabs=tabs,
        light=light(subject.instance, found.large_edges[:1], sparse),
        wide=True,
    )
    return Answer(question, subject.steps_of(index), card, _picture(subject, index))


def _argument(subject: Subject, found: Count) -> Iterator[Block]:
    if not found.support:
        yield from map(Paragraph, found.lines)
        return
    lemma, supposition, failure, *stuck = found.lines
    cited = subject.trace.settings.problem == "network"  # the paper has no proof for trees
    yield Paragraph("Lemma 3.3. " * cited + lemma.replace("edges at 1", "edges\u00a0at\u00a01"))
    corrected = " The paper assumes x* < 1, and so has no last term." * (
        cited and "edges at 1" in lemma
    )
    yield Paragraph(f"L is the laminar family, and X the set of tight bounds.{corrected}", "note")
    yield Paragraph("Theorem 3.4. " * cited + supposition)
    for edge in found.large_edges[:1]:
        failure = subject.about(edge, failure)
    yield Paragraph(failure, "heading")
    yield from (Paragraph(line, "warning") for line in stuck)
    sparse = [v for v, _ in found.sparse_vertices]
    large = f"x* {'=' if found.large == 1 else '≥'} {found.large}"
    rows = (
        Row((f"Edges with {large}", str(len(found.large_edges))), light=Light(found.large_edges)),
        Row(
            (f"Bounds with ≤ {found.few} edges", str(len(sparse))),
            light=light(subject.instance, (), sparse),
        ),
    )
    yield Table(("Where it fails", "How many"), rows)


def _tree(subject: Subject, index: int, found: Count) -> Iterator[Block]:
    state, x = subject.states[index], subject.trace.iterations[index].x
    edges = subject.instance.edges
    unowned = f" {text.count(found.unowned, 'token lies', 'tokens lie')} in no member."
    yield Paragraph(
        f"Each of the {found.tokens} edge ends gives a token to the smallest member that has it. "
        f"A child keeps 2 and passes the rest, or its debt, up.{unowned * bool(found.unowned)}"
    )
    rows = []
    for holder, depth in list(_in_order(found))[:_MOST_HOLDERS]:
        side = holder.vertices
        if holder.kind == "set":
            name = subject.set_name(side, index) if len(side) > 1 else subject.names.side(side)
        else:
            name = f"{min(side)} ∈ X" if holder.kind == "vertex" else subject.names.side(side, 4)
        cells = name, str(holder.own), f"{_dots(holder)} {text.number(holder.holds)}".strip()
        corequirement = "" if holder.corequirement is None else text.number(holder.corequirement)
        glow = light(subject.instance, (i for i in x if edges[i].crosses(side)), side)
        rows.append(
            Row(cells + (corequirement,) * (not state.tree), holder.short, glow, depth=depth)
        )
    if rows:
        yield Table(("Member", "Own", "Holds") + ("Co-req.",) * (not state.tree), tuple(rows))
    promise = (
        "a piece of the fixed forest would hold 2"
        if state.tree
        else "a set would hold 4, or 3 if its co-requirement |δ(U)|/2 − f(U) is 1/2"
    )
    yield Paragraph(
        f"Under the supposition {promise}; a vertex of X would hold {found.few + 1}. "
        "○ is a token that is missing.",
        "note",
    )


def _dots(holder: Holder) -> str:
    held = holder.holds
    return "●" * held + "○" * (holder.promised - held) if 0 <= held <= _MOST_DOTS else ""


def _in_order(found: Count) -> Iterator[tuple[Holder, int]]:
    children: dict[int | None, list[int]] = defaultdict(list)
    for position, holder in enumerate(found.holders):
        children[holder.parent].append(position)
    waiting = [(position, 0) for position in reversed(children[None])]
    while waiting:
        position, depth = waiting.pop()
        yield found.holders[position], depth
        waiting += [(child, depth + 1) for child in reversed(children[position])]


def _picture(subject: Subject, index: int) -> Picture:
    step = subject.trace.iterations[index]
    ends, tight, looks = degrees(subject.instance, step.x), set(step.tight), {}
    for position, v in enumerate(subject.instance.ids):
        badge = text.count(ends[v], "token")
        tip = f"{badge}: one for each edge of the support that ends here"
        style, status = ("tight", "in X") if v in tight else ("free", "")
        looks[position] = VertexLook(style, badge, status, 1.0, tip)
    return Picture(vertices=looks)
