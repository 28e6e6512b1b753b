"""Named groups of edges, with limits on how many of each a solution takes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_GROUPS
from wdviz.model.numbers import whole


@dataclass(frozen=True, slots=True)
class Group:
    """A solution is to have at least `lower` and at most `bound` of these edges."""

    name: str
    edges: tuple[int, ...]  # positions, in order
    bound: Fraction | None = None
    lower: Fraction | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name:
            raise InputError(f"A group has the name {quoted(self.name)}. A name is non-empty text.")
        owner = f"group {quoted(self.name)}"
        edges = sorted(whole(i, f"An edge of {owner}") for i in self.edges)
        for position, times in Counter(edges).most_common(1):
            if times > 1:
                raise InputError(f"The {owner} lists edge {position} twice. List it once.")
        object.__setattr__(self, "edges", tuple(edges))
        if self.bound is not None:
            object.__setattr__(self, "bound", Fraction(whole(self.bound, f"The bound of {owner}")))
        object.__setattr__(self, "lower", checked_lower(self.lower, self.bound, owner))


def checked_lower(lower: object, bound: Fraction | None, owner: str) -> Fraction | None:
    """A lower bound counts edges, so it is whole."""
    if lower is None:
        return None
    least = Fraction(whole(lower, f"The lower bound of {owner}"))
    if bound is not None and least > bound:
        raise InputError(
            f"The lower bound of {owner} is {least}, above its bound {bound}. Change one of them."
        )
    return least


def check_groups(groups: Sequence[Group], edges: int) -> None:
    if len(groups) > MAX_GROUPS:
        raise InputError(f"There are {len(groups):,} groups; the limit is {MAX_GROUPS:,}.")
    if len(set(names := [group.name for group in groups])) < len(names):
        name = Counter(names).most_common(1)[0][0]
        raise InputError(f"Two groups have the name {quoted(name)}. Rename one.")
    for group in groups:
        if group.edges and group.edges[-1] >= edges:
            raise InputError(
                f"The group {quoted(group.name)} lists edge {group.edges[-1]}, but the graph has "
                f"{edges} edges, counted from 0. Correct that position."
            )


def keyed(groups: Sequence[Group], ids: Collection[str]) -> dict[str, Group]:
    """A run names a group's bounds as it does a vertex's, so the two must not share a name."""
    taken, found = {*ids, *(group.name for group in groups)}, {}
    for group in groups:
        key = group.name
        while group.name in ids and key in taken:
            key = f"group {key}"
        taken.add(key)
        found[key] = group
    return found


def renumbered(groups: Iterable[Group], places: Mapping[int, int]) -> tuple[Group, ...]:
    """After edges have moved to these places. An edge without a place is gone."""
    return tuple(
        replace(group, edges=tuple(places[i] for i in group.edges if i in places))
        for group in groups
    )
