"""Find a set: one that is violated, or tight, or all that are tight."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from wdviz.algorithms.narrator import Mark
from wdviz.course.example import Moment
from wdviz.course.tasks import FindSet, Verdict
from wdviz.explain.answer import Picture
from wdviz.explain.cards import Light
from wdviz.explain.loads import addition
from wdviz.model.errors import InputError
from wdviz.model.numbers import ZERO
from wdviz.model.wording import count, listing, number

_COLOURS = "value", "shared", "slack", "tight", "level3"


@dataclass(frozen=True)
class SetRow:
    moment: Moment
    side: frozenset[str]

    @property
    def terms(self) -> dict[int, Fraction]:
        return self.moment.state.terms(self.side, self.moment.x)

    @property
    def need(self) -> int:
        return self.moment.state.rhs(self.side)

    @property
    def slack(self) -> Fraction:
        return self.moment.state.polytope.sign * (sum(self.terms.values(), ZERO) - self.need)

    @property
    def name(self) -> str:
        return self.moment.example.names.side(self.side, 10)

    def mark(self, name: str, colour: str = _COLOURS[0]) -> Mark:
        return Mark(name, self.side, tuple(self.terms), "", colour)

    def sentence(self) -> str:
        """Its sum against its right side, with no word yet for how they compare."""
        terms, state = self.terms, self.moment.state
        total = addition([*map(number, terms.values())], sum(terms.values(), ZERO))
        less = ", less the fixed edges," * (self.need != state.full_rhs(self.side))
        if state.polytope.spanning:
            room = f"its {count(len(self.side), 'vertex', 'vertices')}{less} allow {self.need}"
            return f"The edges inside {self.name} add up to {total}, and {room}."
        needs = f"it needs{less} {number(self.need)}"
        if not terms:
            return f"No edge leaves {self.name}, and {needs}."
        if all(value == 1 for value in self.moment.x.values()):
            edges = self.moment.example.names.edges(terms, 8)
            leave = count(len(terms), "edge leaves", "edges leave")
            return f"{leave} {self.name}, namely {edges}, and {needs}."
        return f"The edges that leave {self.name} add up to {total}, and {needs}."


def violated(moment: Moment) -> FindSet:
    def judge(row: SetRow) -> tuple[bool, str]:
        if row.slack < 0:
            way = "over" if moment.state.polytope.spanning else "short"
            return True, f"So it is {way} by {number(-row.slack)}."
        return False, "So this set is in order."

    return _any_set(moment, judge, "No set is violated here.")


def tight(moment: Moment, least: int = 1, crossing: frozenset[str] | None = None) -> FindSet:
    """With at least `least` vertices on each side, and if given crossing another set."""
    everything = frozenset(moment.example.instance.ids)

    def judge(row: SetRow) -> tuple[bool, str]:
        right, why = _tightness(row, least)
        if not right or crossing is None:
            return right, why
        name, side = moment.example.names.side(crossing), row.side
        for missing, fault in (
            (side & crossing, f"it has no vertex of {name}"),
            (side - crossing, f"it lies inside {name}"),
            (crossing - side, f"it holds all of {name}"),
            (everything - side - crossing, f"it is the other side of a set inside {name}"),
        ):
            if not missing:
                return False, f"So it is tight, but {fault}."
        return True, f"So it is tight, and it crosses {name}."

    given = [SetRow(moment, crossing).mark("S", _COLOURS[1])] if crossing else []
    return _any_set(moment, judge, "No set is tight in the way that is asked for.", given)


def all_tight(moment: Moment, least: int = 2) -> FindSet:
    """The two sides of a cut count as one set."""
    example, everything = moment.example, frozenset(moment.example.instance.ids)
    verdicts = _verdicts(moment, lambda row: _tightness(row, least))
    masks = {side: mask for mask, side in enumerate(example.sets)}
    rows = [SetRow(moment, side) for side in example.row_sets if verdicts[masks[side]].right]
    if not rows:
        raise InputError("No set is tight in the way that is asked for.")
    twins = not moment.state.polytope.spanning
    wanted = tuple((masks[r.side], masks[everything - r.side])[: 1 + twins] for r in rows)
    marks = [row.mark(row.name, _COLOURS[at % len(_COLOURS)]) for at, row in enumerate(rows)]
    named = listing([row.name for row in rows], 12)
    text = " ".join([f"Tight: {named}.", *(row.sentence() for row in rows[:4])])
    worked = Verdict(True, text, picture=Picture(marks=marks))
    return FindSet(worked=worked, sets=verdicts, wanted=wanted)


def _tightness(row: SetRow, least: int) -> tuple[bool, str]:
    if row.slack:
        return False, f"That is {number(abs(row.slack))} {'to spare' if row.slack > 0 else 'off'}."
    if not row.terms:
        return False, "Both are 0, so its row says nothing about any edge."
    if len(row.side) < least:
        return False, f"That is exact, but the set is to have {least} vertices or more."
    rest = frozenset(row.moment.example.instance.ids) - row.side
    if len(rest) < least and not row.moment.state.polytope.spanning:
        other = row.moment.example.names.side(rest)
        return False, f"That is exact, but these are just the edges of {other}, a smaller set."
    return True, "That is exact."


def _verdicts(
    moment: Moment, judge: Callable[[SetRow], tuple[bool, str]], given: Sequence[Mark] = ()
) -> dict[int, Verdict]:
    if not moment.x:
        raise InputError("This step shows no x. Give another step, or a point with x=….")
    *proper, everything = moment.example.sets
    name = "T" if given else "U"
    verdicts = {0: Verdict(False, "The set is empty.", picture=Picture(marks=given))}
    for mask, side in list(enumerate(proper))[1:]:
        row = SetRow(moment, side)
        right, why = judge(row)
        picture = Picture(marks=[*given, row.mark(name)])
        glow = Light(tuple(row.terms), moment.example.instance.positions(side) * (len(side) == 1))
        verdicts[mask] = Verdict(right, f"{row.sentence()} {why}", glow, picture)
    whole = Picture(marks=[*given, SetRow(moment, everything).mark(name)])
    verdicts[len(proper)] = Verdict(False, "That is every vertex. Leave some out.", picture=whole)
    return verdicts


def _any_set(
    moment: Moment,
    judge: Callable[[SetRow], tuple[bool, str]],
    complaint: str,
    given: Sequence[Mark] = (),
) -> FindSet:
    verdicts = _verdicts(moment, judge, given)
    right = [mask for mask, verdict in verdicts.items() if verdict.right]
    if not right:
        raise InputError(complaint)
    return FindSet(worked=verdicts[min(right, key=int.bit_count)], sets=verdicts)
