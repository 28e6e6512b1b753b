"""A laminar family of tight sets that spans all tight sets.

By uncrossing, every maximal laminar family of tight sets spans them all. So the family is grown
from small sets upwards until no tight set fits. `independence` leaves out the dependent members.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, reduce
from heapq import heappop, heappush
from itertools import chain
from operator import or_

from wdviz.lp.cut_separation import CutSeparation
from wdviz.lp.flow import Capacities
from wdviz.lp.points import Change, Point, ends_in, outermost, shrunk
from wdviz.lp.separation import separation_for
from wdviz.lp.sets import EVERY, picked, smaller_side, union
from wdviz.model.instance import Instance
from wdviz.model.polytope import Polytope
from wdviz.model.progress import Progress, silent
from wdviz.model.trace import Family

Piece = tuple[list[int], Capacities]  # disjoint vertex sets, and x between them
Rank = tuple[int, float, int]


class TightSets:
    """Finds families for the feasible points of one instance.

    The points of a run share most of their sets, so what is known of a set is kept.
    """

    def __init__(self, instance: Instance, polytope: Polytope, progress: Progress = silent) -> None:
        self.instance, self.tree, self.progress = instance, polytope.spanning, progress
        self.size = len(instance.vertices)
        self.everything = (1 << self.size) - 1
        self.separation = separation_for(instance, polytope)
        self._uniform = isinstance(self.separation, CutSeparation) and self.separation.is_uniform
        self._axes = (
            [v.x or 0.0 for v in instance.vertices],
            [v.y or 0.0 for v in instance.vertices],
        )
        self.ends, self._rhs = ends_in(instance), self.separation.rhs
        self._rank, self._name = cache(self._rank_of), cache(self._name_of)
        self._drawn = cache(self._drawn_side)

    def named(self, sets: Iterable[int]) -> Family:
        return tuple(map(self._name, sets))

    def maximal(self, point: Point, before: tuple[Point, list[int]] | None = None) -> list[int]:
        """A laminar family that spans the tight sets, the plainest first. Fixed edges count as 1.

        Given another point and its family, the sets that are still tight are kept.
        """
        earlier, family = before or (point, [])
        change = Change.between(earlier, point, self.ends)
        touched = [mask for mask in family if mask & change.touched]
        untouched, found = [mask for mask in family if not mask & change.touched], list[int]()
        parts = outermost(reversed(untouched), self.everything)
        graph, unit = shrunk(point, parts, self.size, self.ends)
        if self.tree:
            found.append(self.everything)
        else:
            found += [
                part
                for part, around in zip(parts, graph, strict=True)
                if sum(around.values()) == self._rhs(part) * unit
            ]
        pieces = [((parts, graph), EVERY)]
        if before:
            lost = [mask for mask in touched if self._rise(mask, change)]
            kept = [mask for mask in touched if mask not in lost]
            found += kept
            pieces = list(self._reopened((parts, graph), kept, lost, change))
        while pieces:
            self.progress("Finding the laminar family", None)
            piece, split = pieces.pop()
            parts, graph = piece = self._merge_pairs(piece, unit, found)
            chosen = self._disjoint_tight_sets(piece, unit, split)
            for nodes in chosen:
                found.append(union(parts, nodes))
                if len(nodes) > 2:
                    pieces.append((self._inside(piece, [[node] for node in nodes]), split))
            if chosen:
                rest = set(range(len(parts))).difference(*chosen)
                pieces.append((_contract(piece, chosen + [[node] for node in sorted(rest)]), split))
        return sorted(dict.fromkeys([*untouched, *map(self._drawn, found)]), key=self._rank)

    def _rise(self, mask: int, change: Change) -> int:
        """Of the left side of the set's row."""
        if self.tree:
            return sum([rise for ends, rise in change.rises if ends & mask == ends])
        return sum([rise for ends, rise in change.rises if 0 != ends & mask != ends])

    def _reopened(
        self, piece: Piece, kept: list[int], lost: list[int], change: Change
    ) -> Iterator[tuple[Piece, int]]:
        """Where a set may now fit among the kept ones, and vertices that such a cut would split.

        For k alone, a tight cut that the family lacked has a lowered edge, or crossed a lost set.
        """
        groups = {part: [node] for node, part in enumerate(piece[0])}
        lowered = [ends for ends, rise in change.rises if rise < 0]
        for mask in dict.fromkeys([*kept, self.everything]):
            parts = [part for part in groups if part & mask]
            inside = [*map(groups.pop, parts)]
            groups[mask] = [*chain(*inside)]
            if len(inside) < 3:
                continue
            split = EVERY
            if self._uniform:
                suspects = [each for each in lowered if each & mask]
                suspects += [each for each in lost if each & mask == each]
                split = reduce(or_, [s for s in suspects if s not in map(s.__and__, parts)], 0)
            if split:
                yield self._inside(piece, inside), split

    def _name_of(self, mask: int) -> frozenset[str]:
        return frozenset(picked(self.instance.ids, mask))

    def _drawn_side(self, mask: int) -> int:
        return mask if self.tree else smaller_side(mask, self.size)

    def _rank_of(self, mask: int) -> Rank:
        """Few vertices first, then those that lie close together."""
        width = 0.0
        for axis in self._axes if mask & (mask - 1) else ():
            along = [*picked(axis, mask)]
            width += max(along) - min(along)
        return mask.bit_count(), width, mask

    def _inside(self, piece: Piece, groups: list[list[int]]) -> Piece:
        """A tight set, given as groups of nodes. A cut also has the rest of the graph, as one."""
        outside = [] if self.tree else sorted(set(range(len(piece[0]))).difference(*groups))
        return _contract(piece, [*groups, outside] if outside else groups)

    def _merge_pairs(self, piece: Piece, unit: int, found: list[int]) -> Piece:
        """Merge neighbours whose union is tight. Most sets are of this kind, and need no flow.

        The piece is used up.
        """
        parts, graph = piece
        tree, rhs, rank = self.tree, self._rhs, self._rank
        degree = [sum(around.values()) for around in graph]
        queue: list[tuple[Rank, int, int]] = []

        def offer(node: int) -> None:
            for other, between in graph[node].items():
                if other > node:
                    continue
                if tree:
                    tight = between == unit
                else:
                    cut = degree[node] + degree[other] - 2 * between
                    tight = not cut % unit and 0 < cut == rhs(parts[node] | parts[other]) * unit
                if tight:
                    heappush(queue, (rank(parts[node] | parts[other]), node, other))

        for node in range(len(parts)):
            offer(node)
        while queue:
            (_, _, both), first, second = heappop(queue)
            if not (parts[first] and parts[second]):
                continue
            merged, around, more = len(parts), graph[first], graph[second]
            degree.append(degree[first] + degree[second] - around.pop(second) - more.pop(first))
            for other, between in more.items():
                del graph[other][second]
                around[other] = around.get(other, 0) + between
            for other, between in around.items():
                graph[other].pop(first, 0)
                graph[other][merged] = between
            graph.append(around)
            parts.append(both)
            parts[first] = parts[second] = 0
            found.append(both)
            offer(merged)
        if all(parts):
            return piece
        return _contract(piece, [[node] for node, part in enumerate(parts) if part])

    def _disjoint_tight_sets(self, piece: Piece, unit: int, split: int) -> list[list[int]]:
        parts, graph = piece
        most = len(parts) - (1 if self.tree else 2)
        if most < 2:
            return []
        candidates = {
            self._drawn(union(parts, nodes))
            for nodes in self.separation.tight(graph, unit, parts, split)
            if 2 <= len(nodes) <= most
        }
        chosen, taken = [], 0
        for mask in sorted(candidates, key=self._rank):
            if not mask & taken:
                taken |= mask
                chosen.append([node for node, part in enumerate(parts) if part & mask])
        return chosen


def _contract(piece: Piece, groups: list[list[int]]) -> Piece:
    """Each group of nodes as one node; nodes in no group are left out."""
    parts, graph = piece
    group_of = {node: group for group, nodes in enumerate(groups) for node in nodes}
    smaller: Capacities = [{} for _ in groups]
    for node, group in group_of.items():
        around = smaller[group]
        for other, between in graph[node].items():
            if other < node and (far := group_of.get(other, group)) != group:
                around[far] = smaller[far][group] = around.get(far, 0) + between
    return [union(parts, nodes) for nodes in groups], smaller
