"""The row of every vertex set, in a form that `set_row.js` has only to add up."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Card, Question
from wdviz.model.connectivity import subsets
from wdviz.model.instance import Edge
from wdviz.model.limits import MAX_TABLE_VERTICES
from wdviz.view.frames.outlines import Outlines
from wdviz.view.player.answers import answer_data


class SetRows:
    """On a graph small enough for a table of f, every set is listed, by its bit mask."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._polytope = subject, subject.trace.settings.polytope
        instance = subject.instance
        self._ends = [instance.positions((edge.u, edge.v)) for edge in instance.edges]
        self._ends_in_set = 1 if self._polytope.in_row(Edge("u", "v"), {"u"}) else 2
        self._sets = subsets(instance.ids) if len(instance.ids) <= MAX_TABLE_VERTICES else []
        self._right_sides = [self._polytope.rhs(instance, side) for side in self._sets]

    def data(self, outlines: Outlines) -> dict[str, Any]:
        subject, polytope = self._subject, self._polytope
        blank = Answer(Question("set"), (0, 0), Card("", ()), Picture(marks=()))
        return {
            "names": [subject.names.vertex(v) for v in subject.instance.ids],
            "ends": self._ends,
            "endsInSet": self._ends_in_set,
            "sign": polytope.sign,
            "rightSides": {"byMask": self._right_sides} if self._sets else self._rule(),
            "iterations": [
                {
                    "x": [(i, str(value)) for i, value in step.x.items()],
                    "fixed": subject.states[index].fixed,
                    "note": asdict(iteration_note(index)),
                }
                for index, step in enumerate(subject.trace.iterations)
            ],
            "rowText": polytope.edges_text("S"),
            "rhsText": polytope.rhs_text("S"),
            "discs": [
                asdict(outlines.of((v,), 1, confined=True))
                for v in range(len(subject.instance.ids))
            ],
            "picture": answer_data(subject, blank, outlines)["picture"],
        }

    def _rule(self) -> dict[str, Any]:
        """Without a table, a right side depends on the set's size and the pairs that it parts."""
        instance, polytope = self._subject.instance, self._polytope
        unpaired, ids = instance.with_k(instance.connectivity.k), instance.ids
        pairs = instance.connectivity.pairs if polytope.reads_requirements else ()
        return {
            "bySize": [polytope.rhs(unpaired, set(ids[:size])) for size in range(len(ids) + 1)],
            "pairs": [(*instance.positions((pair.u, pair.v)), pair.r) for pair in pairs],
        }

    def combinations(self, index: int) -> Iterator[tuple[int, ...]]:
        """Of the listed sets, the tight ones whose rows are combinations of the family's.

        Floats will do: they only choose the sets that get a card, and the card is exact.
        """
        subject, masks = self._subject, np.arange(len(self._sets))
        step = subject.with_family(index).iterations[index]

        def in_row(edge: int) -> Any:
            return sum(masks >> end & 1 for end in self._ends[edge]) == self._ends_in_set

        value = sum((float(x) * in_row(i) for i, x in step.x.items()), np.zeros(len(masks)))
        total = value + sum(in_row(i) for i in subject.states[index].fixed)
        for mask in np.flatnonzero((value > 0) & np.isclose(total, self._right_sides)):
            if self._sets[mask] not in (step.laminar or ()):
                yield subject.instance.positions(self._sets[mask])
