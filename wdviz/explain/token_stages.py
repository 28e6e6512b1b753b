"""The token count told one holder at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from wdviz.explain.answer import Subject
from wdviz.explain.cards import Light, Paragraph
from wdviz.explain.marks import light
from wdviz.explain.token_argument import breach, conclusion, witnesses
from wdviz.explain.token_count import Count, Holder
from wdviz.explain.token_play import KEPT, Pile, Stage, Tally, TokenPlay
from wdviz.model.wording import count, listing, number

_MOST_SOURCES_NAMED = 3


def token_play(
    subject: Subject, index: int, found: Count, set_names: Mapping[frozenset[str], str]
) -> TokenPlay:
    """`set_names` are those on the graph, of the sets with more than one vertex."""
    instance, words = subject.instance, _Words(found, set_names)
    tally = Tally(len(found.tokens), 0, 0)
    stages = [Stage(tuple(_opening(found)), tally, Light())]
    for holder in found.holders:
        spare = tally.spare + holder.own - holder.kept
        tally = Tally(tally.on_edges - holder.own, tally.kept + holder.kept, spare)
        stages.append(words.stage(holder, tally))
    stages.append(Stage(tuple(conclusion(subject.trace, index, found)), tally, witnesses(found)))
    piles = (
        Pile(
            kind=holder.kind,
            members=instance.positions(holder.vertices),
            level=holder.level,
            parent=holder.parent,
            tokens=holder.tokens,
            promised=holder.promised,
        )
        for holder in found.holders
    )
    tokens = tuple((edge, instance.index[v]) for edge, v in found.tokens)
    return TokenPlay(tokens, tuple(piles), tuple(stages))


def _opening(found: Count) -> Iterator[Paragraph]:
    yield Paragraph("A token at each end of each edge", "heading")
    edges = count(len(found.x), "edge")
    yield Paragraph(f"x* is above 0 on {edges}, which makes {len(found.tokens)} tokens.")
    if not found.holders:
        return
    tree = found.state.polytope.spanning
    kinds = (len(found.tight), "tight bound"), (len(found.sets), "piece" if tree else "tight set")
    holders = listing([count(amount, noun) for amount, noun in kinds if amount])
    yield Paragraph(
        f"They go to {holders}, from the inside out. Each collects the loose tokens inside it, "
        f"keeps {KEPT} and passes the rest up."
    )
    if tree:
        yield Paragraph(
            "A piece is a group of vertices that the fixed edges join, or a vertex alone.", "note"
        )
    elif found.sets:
        yield Paragraph(
            "These sets help to pin x* down. Any two lie apart, or one inside the other.", "note"
        )


class _Words:
    def __init__(self, found: Count, set_names: Mapping[frozenset[str], str]) -> None:
        self._found, self._set_names = found, set_names
        self._names = found.state.instance.names

    def stage(self, holder: Holder, tally: Tally) -> Stage:
        found, instance = self._found, self._found.state.instance
        blocks = [
            Paragraph(self._heading(holder), "heading"),
            Paragraph(f"{self._collects(holder)} {self._keeps(holder)}"),
        ]
        glow = light(instance, (), holder.vertices if holder.kind == "bound" else ())
        if holder.short:
            witness = found.witness(holder)
            text = f"The supposition promises {holder.promised}, but it fails here: "
            blocks.append(Paragraph(f"{text}{breach(found, witness)}.", "warning"))
            if isinstance(witness, int):
                glow = light(instance, edges=[witness])
            else:
                glow = light(instance, vertices=[witness])
        if holder.kind != "bound":
            why = f"Why does the supposition promise {holder.promised}? {self._reason(holder)}"
            blocks.append(Paragraph(why, "note"))
        return Stage(tuple(blocks), tally, glow)

    def _name(self, holder: Holder) -> str:
        if holder.kind == "bound":
            return f"the bound of {self._names.vertex(*holder.vertices)}"
        return self._set_names.get(holder.vertices) or self._names.side(holder.vertices)

    def _heading(self, holder: Holder) -> str:
        if holder.kind == "bound":
            return f"The tight bound of {self._names.vertex(*holder.vertices)}"
        members = f" = {self._names.side(holder.vertices, 6)}" * (len(holder.vertices) > 1)
        return f"The {holder.kind} {self._name(holder)}{members}"

    def _collects(self, holder: Holder) -> str:
        givers = [child for child in self._children(holder) if child.spare]
        sources = [(child.spare, self._name(child)) for child in givers]
        if len(givers) > _MOST_SOURCES_NAMED:
            sources = [(sum(child.spare for child in givers), f"{len(givers)} piles inside it")]
        if holder.own:
            sources.insert(0, (holder.own, "an edge end" if holder.own == 1 else "edge ends"))
        if not sources:
            return "It collects nothing:"
        tokens = count(len(holder.tokens), "token")
        if len(sources) == 1:
            return f"It collects {tokens} from {sources[0][1]}."
        return f"It collects {tokens}: {listing([f'{n} from {name}' for n, name in sources])}."

    def _keeps(self, holder: Holder) -> str:
        if not holder.tokens:
            return "no loose token lies inside it."
        if not holder.spare:
            return f"It keeps {holder.kept} and has none to spare."
        if holder.parent is None:
            return f"It keeps {KEPT}. No set lies above it, so it has {holder.spare} left over."
        parent = self._name(self._found.holders[holder.parent])
        return f"It keeps {KEPT} and has {holder.spare} to pass up to {parent}."

    def _reason(self, holder: Holder) -> str:
        """The case of the proof's induction that this holder falls under."""
        found, children = self._found, self._children(holder)
        if any(child.kind == "bound" for child in children):
            tokens = found.few + 1
            return f"A bound in it would collect {tokens} and pass up {tokens - KEPT}."
        if len(children) >= holder.promised:
            return f"Each of the {len(children)} sets just inside it would pass up 1 or more."
        if children:
            return (
                "Each set just inside it would pass up 1 or more. With fewer than 3 such sets, a "
                "case analysis in Jain's proof finds the rest."
            )
        edges = found.state.instance.edges
        total = sum(value for i, value in found.x.items() if edges[i].crosses(holder.vertices))
        return (
            f"The edges that leave it add up to {number(total)}, and "
            f"{count(holder.promised - 1, 'edge')} below {found.large} cannot reach that."
        )

    def _children(self, holder: Holder) -> list[Holder]:
        return [self._found.holders[child] for child in holder.children]
