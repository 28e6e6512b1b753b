"""A run with the names on the screen as its ids, so that the analysis speaks of those."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Instance
from wdviz.model.settings import Settings
from wdviz.model.trace import Family, Iteration, Multipliers, Trace
from wdviz.model.wording import Names

Value = TypeVar("Value")


class Renaming:
    """Positions of vertices and edges stay as they are."""

    def __init__(self, old: Iterable[str], new: Iterable[str]) -> None:
        self.names = dict(zip(old, new, strict=True))
        self.name: Callable[[str], str] = self.names.__getitem__

    @property
    def needed(self) -> bool:
        return any(old != new for old, new in self.names.items())

    def side(self, side: Iterable[str]) -> frozenset[str]:
        return frozenset(map(self.name, side))

    def family(self, sets: Family) -> Family:
        return tuple(map(self.side, sets))

    def keys(self, values: Mapping[str, Value]) -> dict[str, Value]:
        return {self.name(vertex): value for vertex, value in values.items()}

    def instance(self, instance: Instance) -> Instance:
        """Without labels, and without the settings that it suggests."""
        name, wanted = self.name, instance.connectivity
        return Instance(
            tuple(replace(v, id=name(v.id), label=None) for v in instance.vertices),
            tuple(replace(e, u=name(e.u), v=name(e.v)) for e in instance.edges),
            Connectivity(
                wanted.k,
                tuple(replace(p, u=name(p.u), v=name(p.v)) for p in wanted.pairs),
                tuple((self.side(side), need) for side, need in wanted.table),
            ),
        )

    def settings(self, settings: Settings) -> Settings:
        choices = (replace(c, drop=c.drop and self.name(c.drop)) for c in settings.choices)
        return replace(settings, choices=tuple(choices))

    def multipliers(self, given: Multipliers) -> Multipliers:
        sets = {self.side(side): value for side, value in given.sets.items()}
        return replace(given, sets=sets, bounds=self.keys(given.bounds))

    def iteration(self, step: Iteration) -> Iteration:
        return replace(
            step,
            duals=self.multipliers(step.duals),
            tight=tuple(map(self.name, step.tight)),
            dropped=tuple(map(self.name, step.dropped)),
            lowered=self.keys(step.lowered),
            laminar=step.laminar and self.family(step.laminar),
            rounds=None,
        )

    def trace(self, trace: Trace) -> Trace:
        """The search for R is left out, and so are the vertices of the moves."""
        promise = trace.guarantee
        return replace(
            trace,
            instance=self.instance(trace.instance),
            settings=self.settings(trace.settings),
            bounds=self.keys(trace.bounds),
            probes=(),
            iterations=tuple(map(self.iteration, trace.iterations)),
            moves=tuple(replace(move, vertices=(), heads={}) for move in trace.moves),
            certificate=trace.certificate and self.multipliers(trace.certificate),
            loads=self.keys(trace.loads),
            guarantee=promise and replace(promise, load_limits=self.keys(promise.load_limits)),
        )


def named(trace: Trace) -> tuple[Trace, Renaming]:
    """The renamed run, and the way back."""
    ids = trace.instance.ids
    shown = list(map(Names(trace.instance).vertex, ids))
    if len(set(shown)) < len(shown):
        shown = list(ids)
    there = Renaming(ids, shown)
    return there.trace(trace) if there.needed else trace, Renaming(shown, ids)


def restored(changed: Instance, back: Renaming, original: Instance) -> Instance:
    """The original with the bounds, edges and requirement of a changed, renamed copy."""
    changed = back.instance(changed) if back.needed else changed
    vertices = tuple(replace(v, bound=changed.bounds.get(v.id)) for v in original.vertices)
    return replace(
        original, vertices=vertices, edges=changed.edges, connectivity=changed.connectivity
    )
