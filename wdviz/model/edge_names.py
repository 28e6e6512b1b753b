"""Which edge a person means."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

from wdviz.model.errors import InputError, quoted
from wdviz.model.wording import listing

if TYPE_CHECKING:
    from wdviz.model.instance import Instance

_DASH = re.compile("->|[-–→]")
_RANKED = re.compile(r"(.*?) ?#(\d{1,7})")


class EdgeFinder:
    """Reads a position, or the ends as in a-b or "a–b #2": by their ids, or else their labels."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @cached_property
    def _ids(self) -> dict[str, str]:
        return {v: v for v in self.instance.ids}

    @cached_property
    def _shown(self) -> dict[str, str]:
        return {self.instance.names.vertex(v): v for v in self.instance.ids}

    @cached_property
    def _between(self) -> dict[tuple[str, str], list[int]]:
        between = defaultdict(list)
        for i, edge in enumerate(self.instance.edges):
            between[self._pair(edge.u, edge.v)].append(i)
        return between

    def _pair(self, u: str, v: str) -> tuple[str, str]:
        return (u, v) if u < v or self.instance.directed else (v, u)

    def position(self, given: object) -> int:
        text, size = str(given).strip(), len(self.instance.edges)
        if not isinstance(given, str | Integral) or isinstance(given, bool):
            found = []
        elif re.fullmatch(r"[0-9]{1,9}", text):
            found = [int(text)] * (int(text) < size)
        elif not (found := self._joining(text)) and (ranked := _RANKED.fullmatch(text)):
            rank = int(ranked[2])
            found = self._joining(ranked[1])[rank - 1 : rank]
        if len(found) > 1:
            raise InputError(
                f"{quoted(text)} can mean the edges {listing([*map(str, found)], 6)}. "
                "Give the position of one."
            )
        if not found:
            how = f"Give its ends, as in a-b, or its position, from 0 to {size - 1}."
            raise InputError(f"There is no edge {quoted(text)}. {how if size else ''}".strip())
        return found[0]

    def turned(self, text: str, position: int) -> bool:
        """Whether this name of the edge has its end v first."""
        edge, ranked = self.instance.edges[position], _RANKED.fullmatch(text)
        return (edge.v, edge.u) in (self._ends(text) or self._ends(ranked[1] if ranked else ""))

    def _joining(self, text: str) -> list[int]:
        return sorted({i for u, v in self._ends(text) for i in self._between[self._pair(u, v)]})

    def _ends(self, text: str) -> list[tuple[str, str]]:
        """A name may itself hold a dash, so every dash is tried."""
        halves = [(text[: m.start()], text[m.end() :]) for m in _DASH.finditer(text)]
        for known in (self._ids, self._shown):
            ends = ((known.get(a.strip()), known.get(b.strip())) for a, b in halves)
            if found := [(u, v) for u, v in ends if u and v and self._pair(u, v) in self._between]:
                return found
        return []
