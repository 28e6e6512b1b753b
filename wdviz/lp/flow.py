"""Augmenting paths on whole-number capacities of any size.

Separation sends many small flows, each starting from the residual graph of the one before, and
most of them stay near their source. Compiled max-flow codes offer neither that nor big integers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

Capacities: TypeAlias = list[dict[int, int]]  # for each node, the capacity to each neighbour


def capacities(size: int, edges: Iterable[tuple[int, int, int]]) -> Capacities:
    """An undirected graph, with parallel edges added up and loops left out."""
    graph: Capacities = [{} for _ in range(size)]
    for u, v, capacity in edges:
        if u != v and capacity:
            graph[u][v] = graph[v][u] = graph[u].get(v, 0) + capacity
    return graph


def copied(graph: Capacities) -> Capacities:
    return [around.copy() for around in graph]


def merge(graph: Capacities, node: int, into: int) -> None:
    """Contract a node into another, which leaves it with no edges."""
    for other, capacity in graph[node].items():
        del graph[other][node]
        if other != into:
            graph[into][other] = graph[other][into] = graph[into].get(other, 0) + capacity
    graph[node] = {}


def only(nodes: list[int], graph: Capacities, parts: list[int]) -> tuple[Capacities, list[int]]:
    """Numbered anew, with what they stand for. The other nodes have no edges."""
    place = {node: at for at, node in enumerate(nodes)}
    smaller = [{place[other]: value for other, value in graph[node].items()} for node in nodes]
    return smaller, [parts[node] for node in nodes]


class Flow:
    """A residual graph in which node v can still absorb `room[v]`."""

    def __init__(self, residual: Capacities) -> None:
        self.residual = residual
        self.room = [0] * len(residual)

    @staticmethod
    def towards(graph: Capacities, sinks: list[int], room: int) -> Flow:
        flow = Flow(copied(graph))
        for sink in sinks:
            flow.room[sink] = room
        return flow

    def push(self, source: int, amount: int) -> tuple[int, list[int]]:
        """Send `amount` to nodes with room. Returns what is left, and where it is stuck."""
        residual, room = self.residual, self.room
        while amount > 0:
            parent = {source: source}
            queue = [source]
            sent = False
            for node in queue:
                for other, capacity in residual[node].items():
                    if not capacity or other in parent:
                        continue
                    if not room[other]:
                        parent[other] = node
                        queue.append(other)
                        continue
                    step, head = min(amount, capacity, room[other]), node
                    while head != source:
                        tail = parent[head]
                        if residual[tail][head] < step:
                            step = residual[tail][head]
                        head = tail
                    sent = True
                    if not step:
                        break
                    room[other] -= step
                    amount -= step
                    tail, head = node, other
                    while head != source:
                        residual[tail][head] -= step
                        residual[head][tail] += step
                        tail, head = parent[tail], tail
                    if not amount:
                        return 0, []
                if sent:
                    break
            else:
                return amount, queue
        return 0, []

    def closure(self, nodes: list[int]) -> list[int] | None:
        """All that the nodes reach, or None if that includes a node with room."""
        residual, room = self.residual, self.room
        queue, seen = nodes[:], set(nodes)
        for node in queue:
            if room[node]:
                return None
            for other, capacity in residual[node].items():
                if capacity and other not in seen:
                    seen.add(other)
                    queue.append(other)
        return queue

    def grown(self, node: int) -> Iterator[list[int]]:
        """For each neighbour, the least set with it and the node that no flow can leave."""
        for other in self.residual[node]:
            if closed := self.closure([node, other]):
                yield closed

    def reaching(self, nodes: list[int]) -> list[int]:
        """All that reach one of the nodes."""
        residual = self.residual
        queue, seen = nodes[:], set(nodes)
        for node in queue:
            for other in residual[node]:
                if other not in seen and residual[other][node]:
                    seen.add(other)
                    queue.append(other)
        return queue


def sweep(
    graph: Capacities, terminals: list[int], amount: int
) -> Iterator[tuple[Flow, int, int, list[int]]]:
    """Send `amount` from each terminal in turn to those before it. Yields it, and how that went.

    A cut that splits the terminals is met at the first one on its far side. Earlier flows run
    between sinks, so they change no such cut's capacity and need not be undone.
    """
    if len(terminals) < 2:
        return
    flow = Flow(copied(graph))
    for sink, node in pairwise(terminals):
        flow.room[sink] = amount * len(terminals)
        yield flow, node, *flow.push(node, amount)


def depth_first(graph: Capacities) -> list[int]:
    """The nodes in an order that follows heavy edges, which keeps successive flows short."""
    order: list[int] = []
    seen = [False] * len(graph)
    stack = list(reversed(range(len(graph))))
    while stack:
        node = stack.pop()
        if not seen[node]:
            seen[node] = True
            order.append(node)
            stack += sorted(graph[node], key=graph[node].__getitem__)
    return order
