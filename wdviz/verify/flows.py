"""Flows in whole numbers of any size, and the minimum cuts that they reveal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set


class Flow:
    """A residual graph: `room[u][v]` more units can go from u to v."""

    def __init__(self, edges: Iterable[tuple[str, str, int]]) -> None:
        self.room: dict[str, dict[str, int]] = defaultdict(dict)
        self._used: set[tuple[str, str]] = set()
        for u, v, capacity in edges:
            self.room[u][v] = self.room[v][u] = self.room[u].get(v, 0) + capacity

    def send(self, source: str, amount: int, demand: dict[str, int]) -> bool:
        """Send the amount to vertices with a demand, lowering it. False if it cannot all go."""
        while amount > 0:
            came_from, sink = self._search(source, demand)
            if sink is None:
                return False
            path, v = [], sink
            while v != source:
                path.append((came_from[v], v))
                v = came_from[v]
            step = min(amount, demand[sink], *(self.room[u][v] for u, v in path))
            for u, v in path:
                self.room[u][v] -= step
                self.room[v][u] += step
            self._used.update(path)
            demand[sink] -= step
            amount -= step
        return True

    def clear(self) -> None:
        """Take back all that was sent."""
        for u, v in self._used:
            self.room[u][v] = self.room[v][u] = (self.room[u][v] + self.room[v][u]) // 2
        self._used.clear()

    def reach(self, source: str) -> frozenset[str]:
        return frozenset(self._search(source, {})[0])

    def chain(self, source: str, sinks: Iterable[str]) -> Iterator[Set[str]]:
        """Blocks whose running unions are a maximal chain of closed sets.

        A closed set holds the source, holds no sink, and has no room out of it.
        """
        avoided = dict.fromkeys(sinks, 1)
        first, sink = self._search(source, avoided)
        if sink is not None:
            return
        yield first.keys()
        queue = list(avoided)
        for v in queue:
            for u in self.room[v]:
                if u not in avoided and self.room[u][v]:
                    avoided[u] = 1
                    queue.append(u)
        # Kosaraju: in this order, a search meets just one new strong component. Building a
        # networkx graph for each chain would take most of the verifier's time.
        placed = {*first, *avoided}
        for start in reversed(self._finished_backwards(set(placed))):
            if start not in placed:
                placed.add(start)
                block = [start]
                for u in block:
                    for v, room in self.room[u].items():
                        if room and v not in placed:
                            placed.add(v)
                            block.append(v)
                yield set(block)

    def _finished_backwards(self, seen: set[str]) -> list[str]:
        """The unseen vertices, as a depth-first search against the arcs finishes with them."""
        room, finished = self.room, []
        for start in room:
            if start in seen:
                continue
            seen.add(start)
            stack = [(start, iter(room[start]))]
            while stack:
                v, neighbours = stack[-1]
                for u in neighbours:
                    if u not in seen and room[u][v]:
                        seen.add(u)
                        stack.append((u, iter(room[u])))
                        break
                else:
                    finished.append(stack.pop()[0])
        return finished

    def _search(self, source: str, demand: Mapping[str, int]) -> tuple[dict[str, str], str | None]:
        came_from, queue = {source: source}, [source]
        for u in queue:
            for v, room in self.room[u].items():
                if room and v not in came_from:
                    came_from[v] = u
                    if demand.get(v, 0) > 0:
                        return came_from, v
                    queue.append(v)
        return came_from, None
