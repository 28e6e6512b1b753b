"""The row of every vertex set, in a form that `set_row.js` has only to add up."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Card, Question
from wdviz.explain.tight_set import HOLDS_THE_ROOT, family_noun, rowless_root
from wdviz.model.connectivity import subsets
from wdviz.model.instance import Edge
from wdviz.model.limits import MAX_TABLE_VERTICES
from wdviz.view.frames.outlines import Outlines
from wdviz.view.plain_data import as_data
from wdviz.view.player.answers import answer_data


class SetRows:
    """On a graph small enough for a table of f, every set is listed, by its bit mask."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._polytope = subject, subject.trace.settings.polytope
        instance = subject.instance
        self._ends = [(instance.index[edge.u], instance.index[edge.v]) for edge in instance.edges]
        # An edge's coefficient in a set's row, by the mask of its ends in the set.
        self._signs = [self._polytope.coefficient(Edge("u", "v"), side) for side in subsets("uv")]
        self._sets = subsets(instance.ids) if len(instance.ids) <= MAX_TABLE_VERTICES else []
        self._right_sides = [self._polytope.rhs(instance, side) for side in self._sets]

    def data(self, outlines: Outlines) -> dict[str, Any]:
        subject, polytope = self._subject, self._polytope
        root = rowless_root(subject.trace)
        blank = Answer(Question("set"), (0, 0), Card("", ()), Picture(marks=()))
        return {
            "names": [subject.names.vertex(v) for v in subject.instance.ids],
            "ends": self._ends,
            "signs": self._signs,
            "noun": subject.names.noun,
            "reverses": polytope.reverses,
            "family": family_noun(polytope),
            "root": root
            and {"vertex": subject.instance.index[root], "card": as_data(HOLDS_THE_ROOT)},
            "sign": polytope.sign,
            "rightSides": {"byMask": self._right_sides} if self._sets else self._rule(),
            "iterations": [
                {
                    "x": [(i, str(value)) for i, value in step.x.items()],
                    "fixed": subject.states[index].fixed,
                    "note": as_data(iteration_note(index)),
                }
                for index, step in enumerate(subject.trace.iterations)
            ],
            "rowText": polytope.row_text("S"),
            "rhsText": polytope.rhs_text("S"),
            "discs": [
                as_data(outlines.of((v,), 1, confined=True))
                for v in range(len(subject.instance.ids))
            ],
            "picture": answer_data(subject, blank, outlines)["picture"],
        }

    def _rule(self) -> dict[str, Any]:
        """Without a table, a right side depends on the set's size and the pairs that it parts.

        In an orientation the arcs that enter the set are then taken off.
        """
        instance, polytope = self._subject.instance, self._polytope
        unpaired = replace(instance.with_k(instance.connectivity.k), edges=(), groups=())
        ids = sorted(instance.ids, key=lambda v: v == instance.root)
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
            u, v = self._ends[edge]
            return np.take(self._signs, (masks >> u & 1) + 2 * (masks >> v & 1))

        value = sum((float(x) * in_row(i) for i, x in step.x.items()), np.zeros(len(masks)))
        total = value + sum(in_row(i) for i in subject.states[index].fixed)
        used = sum((in_row(i) != 0 for i in step.x), np.zeros(len(masks)))
        for mask in np.flatnonzero((used > 0) & np.isclose(total, self._right_sides)):
            if self._sets[mask] not in (step.laminar or ()):
                yield subject.instance.positions(self._sets[mask])
