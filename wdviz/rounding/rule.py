"""What a rule sees and what it answers. The built-in algorithms and a user's rule use the same."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from wdviz.model.instance import Instance
from wdviz.model.residual import rows_of
from wdviz.model.settings import Settings
from wdviz.model.trace import Family, Iteration, Split


@dataclass(frozen=True, kw_only=True)
class State:
    """One iteration's extreme point. An edge is its position in `instance.edges`."""

    instance: Instance
    settings: Settings = field(repr=False)
    iteration: int  # from 0
    x: Mapping[int, Fraction]  # the support: the undecided edges with x* > 0
    y: Mapping[int, Split]  # y*(e, u) and y*(e, v) of its shared edges
    bounds: Mapping[str, Fraction]  # what is left of each bound that is still enforced
    tight: tuple[str, ...]  # the vertices whose load under x* equals that
    fixed: tuple[int, ...]  # in earlier iterations
    _lower: Mapping[str, Fraction] = field(default_factory=dict, repr=False)
    _degrees: Mapping[str, int] = field(
        repr=False, compare=False
    )  # in the support, of every vertex
    _history: Sequence[Iteration] = field(repr=False, compare=False)  # it grows with the run

    def edges_at(self, vertex: str) -> tuple[int, ...]:
        """The edges of the support that end at the vertex: those that its bound counts."""
        return tuple(self._incident[vertex])

    @cached_property
    def laminar(self) -> Family:
        """Tight sets that are laminar, independent on the support and span all tight sets."""
        from wdviz.rounding.families import family_after  # `import wdviz` loads no solver

        earlier = self._history[: self.iteration]
        return family_after(self.instance, self.settings.polytope, earlier, self.x)

    @cached_property
    def _incident(self) -> dict[str, list[int]]:
        instance, polytope = self.instance, self.settings.polytope
        incident: dict[str, list[int]] = {key: [] for key in (*instance.ids, *instance.group)}
        for position in self.x:
            for key in rows_of(instance, polytope, position):
                incident[key].append(position)
        return incident


@dataclass(frozen=True)
class Decision:
    """The edges to fix and the vertices whose bounds to drop.

    Each fixed edge lowers the bounds at its ends by its load under x*. `bounds` takes the place
    of that: it gives the new value of each bound that is to change, and the others stay.
    """

    fix: Iterable[int] = ()
    drop: Iterable[str] = ()
    bounds: Mapping[str, Fraction] | None = None
    why: str = ""
    _made_at: tuple[str, int] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        # A wrong decision is found only after the rule has returned, and its line would be lost.
        frame = inspect.currentframe()
        caller = frame and frame.f_back and frame.f_back.f_back
        place = (caller.f_code.co_filename, caller.f_lineno) if caller else ("", 0)
        object.__setattr__(self, "_made_at", place)


@dataclass(frozen=True)
class HoldingDecision(Decision):
    """Of an orientation: all later LPs keep these vertices at these in-degrees."""

    hold: Mapping[str, int] = field(default_factory=dict)


def enforced(state: State) -> list[str]:
    """The vertices and groups with a bound of either kind."""
    return state.instance.in_order(state.bounds.keys() | state._lower.keys())


def degrees_without(state: State, edges: Iterable[int]) -> dict[str, int]:
    """How many of the support's other edges are at each vertex."""
    return recounted(state.instance, state._degrees, gone=edges)


def recounted(
    instance: Instance, degrees: Mapping[str, int], gone: Iterable[int], new: Iterable[int] = ()
) -> dict[str, int]:
    counts = dict(degrees)
    for edges, change in (gone, -1), (new, 1):
        for position in edges:
            counts[instance.edges[position].u] += change
            counts[instance.edges[position].v] += change
    return counts


Rule: TypeAlias = Callable[[State], Decision]
