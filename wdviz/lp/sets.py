"""Vertex sets as bit masks: bit i stands for the vertex at position i."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Item = TypeVar("Item")
MIDDLING, LARGE = 40, 100  # vertices
EVERY = -1  # the mask that holds every vertex of any graph
_FEW = 16  # bits; beyond that it is quicker to read a mask's digits than to take them off in turn


def is_large(size: int) -> bool:
    """Whether the graph is worth the shortcuts that may settle a tie in another way."""
    return size > LARGE


def is_large_for_pairs(size: int) -> bool:
    """The same for pair requirements, whose LP is slower."""
    return size >= LARGE


def is_middling(size: int) -> bool:
    """Whether it is worth the shortcuts for trees, where ties are rare unless edges are shared."""
    return size > MIDDLING


def mask_of(vertices: Iterable[int]) -> int:
    mask = 0
    for vertex in vertices:
        mask |= 1 << vertex
    return mask


def members(mask: int) -> list[int]:
    if mask.bit_count() > _FEW:
        return list(compress(count(), _digits(mask)))
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return found


def picked(items: Sequence[Item], mask: int) -> Iterator[Item]:
    """Those at the positions of the set's members."""
    if mask.bit_count() * _FEW > mask.bit_length():
        return compress(items, _digits(mask))
    return map(items.__getitem__, members(mask))


def _digits(mask: int) -> bytes:
    return bin(mask)[:1:-1].encode().replace(b"0", b"\0")


def union(parts: Sequence[int], chosen: Iterable[int]) -> int:
    mask = 0
    for index in chosen:
        mask |= parts[index]
    return mask


def smaller_side(mask: int, size: int) -> int:
    """The smaller side of a cut; of two halves, the one without the first vertex."""
    excess = 2 * mask.bit_count() - size
    return mask ^ ((1 << size) - 1) if excess > 0 or (excess == 0 and mask & 1) else mask


def membership(masks: Sequence[int], size: int) -> NDArray[np.bool_]:
    """A table with a row for each set and a column for each vertex."""
    width = size // 8 + 1
    packed = np.frombuffer(b"".join([mask.to_bytes(width, "little") for mask in masks]), np.uint8)
    bits = np.unpackbits(packed.reshape(len(masks), width), axis=1, count=size, bitorder="little")
    return bits.view(np.bool_)


def masks_of(table: NDArray[np.bool_]) -> list[int]:
    """The inverse of `membership`."""
    packed = np.packbits(table, axis=1, bitorder="little")
    if not (width := packed.shape[1]):
        return [0] * len(table)
    data, read = packed.tobytes(), int.from_bytes
    return [read(data[start : start + width], "little") for start in range(0, len(data), width)]


def joined_sets(size: int, edges: Iterable[tuple[int, int]]) -> list[int]:
    """The components that form as the edges come in. Quicker than `Partition` on many edges."""
    component = [[vertex] for vertex in range(size)]
    masks = [1 << vertex for vertex in range(size)]  # of the component that each vertex heads
    found = []
    for u, v in edges:
        large, small = component[u], component[v]
        if large is not small:
            if len(large) < len(small):
                large, small = small, large
            large += small
            for vertex in small:
                component[vertex] = large
            masks[large[0]] |= masks[small[0]]
            found.append(masks[large[0]])
            if len(large) == size:
                break
    return found


def closed_blocks(size: int, edges: Iterable[tuple[int, int]]) -> Iterator[int]:
    """As the edges come in, the 2-connected block of each one that closes a cycle."""
    component = [[vertex] for vertex in range(size)]
    paths = [0] * size  # from the head of each vertex's component, as a mask of edges
    ends, blocks = list[int](), dict[int, int]()  # each block's vertices, by the mask of its edges
    for place, (u, v) in enumerate(edges):
        ends.append(1 << u | 1 << v)
        large, small, cycle = component[u], component[v], paths[u] ^ paths[v] ^ 1 << place
        if large is small:
            met = list(filter(cycle.__and__, blocks))
            block = union(ends, members(cycle & ~sum(met)))
            for other in met:
                block |= blocks.pop(other)
            blocks[cycle | sum(met)] = block
            yield block
            continue
        if len(large) < len(small):
            large, small = small, large
        large += small
        for vertex in small:
            component[vertex] = large
            paths[vertex] ^= cycle


class Partition:
    """Union-find over the vertices that knows each class as a mask."""

    def __init__(self, size: int) -> None:
        self._parent = list(range(size))
        self.masks = [1 << vertex for vertex in range(size)]

    def find(self, vertex: int) -> int:
        parent = self._parent
        while parent[vertex] != vertex:
            parent[vertex] = parent[parent[vertex]]
            vertex = parent[vertex]
        return vertex

    def join(self, u: int, v: int) -> int:
        """Merge two classes. Returns the new class, or 0 if they were one already."""
        u, v = self.find(u), self.find(v)
        if u == v:
            return 0
        self._parent[v] = u
        self.masks[u] |= self.masks[v]
        return self.masks[u]

    def classes(self) -> list[int]:
        return [self.masks[v] for v, parent in enumerate(self._parent) if parent == v]
