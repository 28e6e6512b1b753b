"""A graph with costs, weights, bounds and a connectivity requirement."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias, get_args

from wdviz.model.connectivity import Connectivity, subsets
from wdviz.model.edge_names import EdgeFinder
from wdviz.model.errors import InputError, quoted
from wdviz.model.groups import Group, check_groups, checked_lower, keyed
from wdviz.model.limits import MAX_EDGES, MAX_VERTICES
from wdviz.model.many_edges import MANY, ManyEdges
from wdviz.model.numbers import ONE, exact, non_negative
from wdviz.model.settings import PAPERS_ALGORITHM, Settings
from wdviz.model.wording import Names

Use: TypeAlias = Literal["always", "never"]
USES: tuple[Use, ...] = get_args(Use)


@dataclass(frozen=True, slots=True)
class Vertex:
    """No bound means unbounded. Positions are as on a screen: y grows downwards."""

    id: str
    bound: Fraction | None = None
    x: float | None = None
    y: float | None = None
    label: str | None = None
    lower: Fraction | None = None  # the fewest chosen edges at it

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id:
            raise InputError(f"A vertex has the id {quoted(self.id)}. An id is non-empty text.")
        bound, x, y = self.bound, self.x, self.y
        if bound is not None and (type(bound) is not Fraction or bound.numerator < 0):
            object.__setattr__(self, "bound", non_negative(bound, f"The bound of {self._name}"))
        if self.lower is not None:
            object.__setattr__(self, "lower", checked_lower(self.lower, self.bound, self._name))
        if (x is None) != (y is None):
            raise InputError(
                f"The position of {self._name} has one coordinate. Give both or neither."
            )
        if x is not None and y is not None and not (math.isfinite(x) and math.isfinite(y)):
            raise InputError(
                f"The position of {self._name} is not finite. Give two ordinary numbers."
            )

    @property
    def _name(self) -> str:
        return f"vertex {quoted(self.id)}"


@dataclass(frozen=True, slots=True)
class Edge:
    """With `mu` the edge is shared (E2): its ends split μ, and `wu` and `wv` play no part.

    `use` forces it ("always") or forbids it ("never"): x is then 1, or 0, in every LP.
    """

    u: str
    v: str
    cost: Fraction = ONE
    wu: Fraction = ONE
    wv: Fraction = ONE
    mu: Fraction | None = None
    use: Use | None = None

    def __post_init__(self) -> None:
        # The tests come first because a complete graph builds half a million of these.
        if type(self.cost) is not Fraction:
            object.__setattr__(self, "cost", exact(self.cost, self._place("cost")))
        if self.wu is not ONE or self.wv is not ONE or self.mu is not None:
            for name in ("wu", "wv") if self.mu is None else ("wu", "wv", "mu"):
                value = getattr(self, name)
                if type(value) is not Fraction or value.numerator < 0:
                    object.__setattr__(self, name, non_negative(value, self._place(name)))
        if self.use is not None and self.use not in USES:
            raise InputError(f"{self._place('use')} is {quoted(self.use)}. Write always or never.")

    def _place(self, name: str) -> str:
        return f"The {name} of the edge from {quoted(self.u)} to {quoted(self.v)}"

    def other_end(self, end: str) -> str:
        return self.v if end == self.u else self.u

    def crosses(self, side: Set[str]) -> bool:
        return (self.u in side) != (self.v in side)

    def within(self, side: Set[str]) -> bool:
        return self.u in side and self.v in side

    def loads(self, x: Fraction, y: tuple[Fraction, Fraction] | None) -> tuple[Fraction, Fraction]:
        """What the value x, split as y if the edge is shared, puts on u and on v."""
        if self.mu is None:
            return (self.wu, self.wv) if x is ONE else (self.wu * x, self.wv * x)
        if y is None:
            raise ValueError("a shared edge needs its split")
        return self.mu * y[0], self.mu * y[1]

    @property
    def threshold(self) -> Fraction:
        """The least uniform bound under which Step 1 keeps this edge."""
        return max(self.wu, self.wv) if self.mu is None else self.mu / 2

    def kept_at(self, threshold: Fraction) -> bool:
        """Whether it is in the LP after Step 1 under this uniform bound."""
        return self.use == "always" if self.use else self.threshold <= threshold


@dataclass(frozen=True, slots=True)
class Described:
    """A description, with the problem and the settings that it was written for."""

    text: str
    problem: tuple[object, ...]
    settings: Settings


@dataclass(frozen=True)
class Instance:
    """An edge is known by its position in `edges`. `settings` are those its author suggests.

    If it is `directed`, each edge is an arc from its u to its v.
    """

    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]
    connectivity: Connectivity = field(default_factory=lambda: Connectivity(k=1))
    name: str = ""
    description: str = ""
    settings: Settings = field(default_factory=Settings)
    directed: bool = field(default=False, kw_only=True)
    root: str | None = field(default=None, kw_only=True)
    groups: tuple[Group, ...] = field(default=(), kw_only=True)
    # Changed copies inherit it, and so keep the description without being what it describes.
    described: Described | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "vertices", tuple(self.vertices))
        if not isinstance(self.edges, ManyEdges):
            edges = tuple(self.edges)
            object.__setattr__(self, "edges", ManyEdges(edges) if len(edges) > MANY else edges)
        check_size(len(self.vertices), len(self.edges))
        if len(self.index) < len(self.ids):
            repeated = Counter(self.ids).most_common(1)[0][0]
            raise InputError(f"Two vertices have the id {quoted(repeated)}. Rename one.")
        if not isinstance(self.edges, ManyEdges):
            self._check_ends()
        elif self.edges.checked_with != self.ids:
            self._check_ends()
            self.edges.checked_with = self.ids
        self.connectivity.check(self.ids)
        self._check_root()
        object.__setattr__(self, "groups", tuple(self.groups))
        check_groups(self.groups, len(self.edges))
        if self.settings.algorithm == PAPERS_ALGORITHM and not self.is_plain:
            object.__setattr__(self, "settings", self.settings.for_kind_of(self))
        if self.description != (self.described.text if self.described else ""):
            fresh = Described(self.description, self.problem, self.settings)
            object.__setattr__(self, "described", fresh if self.description else None)

    def _check_root(self) -> None:
        if not isinstance(self.directed, bool):
            raise InputError(f"“directed” is {quoted(self.directed)}. Use true or false.")
        if self.root is None:
            return
        if self.root not in self.index:
            raise InputError(f"The root is {quoted(self.root)}, which is not a vertex. Name one.")
        if not self.directed:
            raise InputError(
                f"The root is {quoted(self.root)}, but the graph is not directed. "
                "Make it directed, or leave the root out."
            )

    def _check_ends(self) -> None:
        known = self.index
        for position, edge in enumerate(self.edges):
            if edge.u not in known or edge.v not in known:
                missing = edge.v if edge.u in known else edge.u
                raise InputError(
                    f"Edge {position} ends at {quoted(missing)}, which is not a vertex. "
                    "Add the vertex or correct the name."
                )
            if edge.u == edge.v:
                raise InputError(f"Edge {position} is a loop at {quoted(edge.u)}. Remove it.")

    def __getstate__(self) -> dict[str, object]:
        # Without the cached properties, which another thread may fill in during pickling.
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.vertices)} vertices, {len(self.edges)} edges>"

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(vertex.id for vertex in self.vertices)

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Each vertex's position, by id."""
        return {name: position for position, name in enumerate(self.ids)}

    @cached_property
    def bounds(self) -> Mapping[str, Fraction]:
        """The bounds of the vertices that have one."""
        return {v.id: v.bound for v in self.vertices if v.bound is not None}

    @cached_property
    def group(self) -> Mapping[str, Group]:
        """Each group, by the key that stands for it in a run beside the vertices' ids."""
        return keyed(self.groups, self.index)

    @cached_property
    def group_bounds(self) -> Mapping[str, Fraction]:
        return {key: g.bound for key, g in self.group.items() if g.bound is not None}

    @cached_property
    def lower(self) -> Mapping[str, Fraction]:
        """The lower bounds above 0, of vertices and then of groups."""
        of_vertices = {v.id: v.lower for v in self.vertices if v.lower}
        return of_vertices | {key: g.lower for key, g in self.group.items() if g.lower}

    @cached_property
    def groups_of(self) -> Mapping[int, tuple[str, ...]]:
        """The keys of each edge's groups. An edge in none is left out."""
        keys: dict[int, tuple[str, ...]] = {}
        for key, group in self.group.items():
            for i in group.edges:
                keys[i] = (*keys.get(i, ()), key)
        return keys

    @property
    def is_plain(self) -> bool:
        """Whether it is an instance of the paper: undirected, with no group or lower bound."""
        return not (self.directed or self.groups or self.lower)

    @cached_property
    def pinned(self) -> tuple[int, ...]:
        """The edges that are forced or forbidden."""
        return tuple([i for i, edge in enumerate(self.edges) if edge.use])

    @cached_property
    def forced(self) -> tuple[int, ...]:
        return tuple(i for i in self.pinned if self.edges[i].use == "always")

    @cached_property
    def forbidden(self) -> tuple[int, ...]:
        return tuple(i for i in self.pinned if self.edges[i].use == "never")

    def allowed(self, without: Iterable[int] = ()) -> tuple[int, ...]:
        """The edges that are not forbidden, less those given."""
        gone = {*self.forbidden, *without}
        return tuple([i for i in range(len(self.edges)) if i not in gone])

    @property
    def problem(self) -> tuple[object, ...]:
        """All that a run depends on, for comparing: no name, label or position."""
        kind = self.directed, self.root, self.groups, self.lower
        return self.ids, self.bounds, self.connectivity, kind, self.edges

    @cached_property
    def names(self) -> Names:
        return Names(self)

    @cached_property
    def _everything(self) -> frozenset[str]:
        return frozenset(self.ids)

    def requirement(self, side: Set[str]) -> int:
        """f(side)."""
        return self.connectivity.of(side, self._everything)

    def positions(self, vertices: Iterable[str]) -> tuple[int, ...]:
        return tuple(sorted(map(self.index.__getitem__, vertices)))

    def in_order(self, keys: Iterable[str]) -> list[str]:
        """The keys of bounds: vertices first, then groups."""
        return sorted(keys, key=self._places.__getitem__)

    @cached_property
    def _places(self) -> Mapping[str, int]:
        return {key: place for place, key in enumerate((*self.ids, *self.group))}

    def with_k(self, k: int) -> Instance:
        """The same graph with k between all pairs in place of its requirements."""
        return replace(self, connectivity=Connectivity(k=k))

    def with_bound(self, bound: Fraction | int | str | None) -> Instance:
        """The same graph with one bound on every vertex, or with none."""
        value = None if bound is None else non_negative(bound, "The bound")
        return self.with_bounds({} if value is None else dict.fromkeys(self.ids, value))

    def with_bounds(self, bounds: Mapping[str, Fraction]) -> Instance:
        """The same graph with these bounds and no others."""
        vertices = [
            v if bound is v.bound else Vertex(v.id, bound, v.x, v.y, v.label, v.lower)
            for v, bound in zip(self.vertices, map(bounds.get, self.ids), strict=True)
        ]
        return replace(self, vertices=tuple(vertices))

    def with_use(
        self,
        *,
        force: Iterable[int | str] = (),
        forbid: Iterable[int | str] = (),
        free: Iterable[int | str] = (),
    ) -> Instance:
        """The same graph with these edges forced, forbidden or neither: a position, or a-b."""
        finder = EdgeFinder(self)
        uses: dict[int, Use | None] = {}
        for use, given in zip((*USES, None), (force, forbid, free), strict=True):
            for i in map(finder.position, [given] if isinstance(given, str | int) else given):
                if uses.setdefault(i, use) != use:
                    raise InputError(
                        f"The edge {self.names.edge(i)} is to be both "
                        f"{'forced' if uses[i] == 'always' else 'forbidden'} and "
                        f"{'forbidden' if use else 'free'}. Choose one."
                    )
        if not uses:
            return self
        edges = list(self.edges)
        for i, use in uses.items():
            edges[i] = replace(edges[i], use=use)
        return replace(self, edges=tuple(edges))

    def with_requirement(self, f: Callable[[frozenset[str]], int]) -> Instance:
        """The same graph under any skew supermodular f, on at most 12 vertices.

        f is called once on each non-empty proper subset.
        """
        table = tuple((side, need) for side in subsets(self.ids)[1:-1] if (need := f(side)))
        return replace(self, connectivity=Connectivity(table=table))


def check_size(vertices: int, edges: int) -> None:
    """Refuse a graph past the limits. Readers call this before they build one."""
    for count, most, what in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > most:
            raise InputError(
                f"The graph has {count:,} {what}; the limit is {most:,}. Use a smaller graph."
            )
