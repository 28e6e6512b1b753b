"""Numbers and names as a reader sees them.

A shortened number carries its exact value between marker characters, so that ordinary f-strings
can build a sentence and each medium can still choose what to show.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wdviz.model.instance import Instance

_SHORTENED = re.compile("\ue000([^\ue001]*)\ue001([^\ue002]*)\ue002")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ue000-\ue002\ufffe\uffff]")
_LONGEST_BITS = 4_000
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def number(value: Fraction | int) -> str:
    """The exact value if it is short, else "≈ 0.42" with the exact value attached."""
    above, below = value.numerator, value.denominator
    return f"{above:d}" if below == 1 and 0 <= above < 10**13 else _number(above, below)


@lru_cache(maxsize=4096)
def _number(numerator: int, denominator: int) -> str:
    size, sign = Fraction(abs(numerator), denominator), "−" if numerator < 0 else ""
    if size.numerator < 10**13:
        # 3252/25 is how no one writes 130.08.
        is_decimal = size.numerator >= 100 and size.denominator in (5, 10, 20, 25, 50)
        if size.denominator < (1000 if size.numerator < 100 else 100) and not is_decimal:
            return f"{sign}{size}"
        if 10**4 % size.denominator == 0:
            return f"{sign}{_decimal(size, 20):f}"
    return f"\ue000≈\u202f{sign}{_rounded(size)}\ue001{sign}{size}\ue002"


def _decimal(value: Fraction, digits: int) -> Decimal:
    return Context(prec=digits).divide(Decimal(value.numerator), Decimal(value.denominator))


def _rounded(size: Fraction) -> str:
    if not Fraction(1, 1000) <= size < 10**13:
        return f"{_decimal(size, 3):.2e}"
    if size >= 1:
        return f"{_decimal(size, 20):.2f}"
    # Whether x* has reached 1/2 or 1 decides the step, so do not round onto either too soon.
    for digits in range(2, 6):
        if (rounded := _decimal(size, digits)) not in (1, Decimal("0.5")):
            break
    return f"{rounded:f}"


def unrounded(value: Fraction | int) -> str:
    """The fraction itself, unless it is too long for Python to print or for anyone to read."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _LONGEST_BITS:
        return f"≈ {Decimal(value.numerator) / value.denominator:.12g}".replace("-", "−")
    return str(value).replace("-", "−")


def decimal(value: Fraction) -> str:
    """To six places, or with an exponent where those would hide the number or claim too much."""
    ordinary = Fraction(1, 1000) <= abs(value) < 10**13
    return f"{_decimal(value, 30):{'.6f' if ordinary else '.5e'}}"


def shown(text: str) -> str:
    """The text as it reads on screen, with long numbers shortened."""
    return _SHORTENED.sub(r"\1", text)


def in_full(text: str) -> str:
    """The text with every number exact."""
    return _SHORTENED.sub(r"\2", text) if "\ue000" in text else text


def clean(text: str) -> str:
    """A user's text without the characters that no medium can show."""
    return _UNPRINTABLE.sub(" ", text)


def relation(left: Fraction, right: Fraction) -> str:
    return "=" if left == right else "<" if left < right else ">"


def interval(lower: Fraction | None, upper: Fraction | None) -> str:
    """Of a count, which is never below 0."""
    return f"[{number(lower or 0)}, {'∞)' if upper is None else number(upper) + ']'}"


def count(amount: int, noun: str, plural: str | None = None) -> str:
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def listing(items: Sequence[str], most: int = 4) -> str:
    """Such as "a, b and c", or "a, b, c and 7 more"."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def comma_list(items: Sequence[str]) -> str:
    """Such as "a, b, c", for a list that is meant to be read whole."""
    return ", ".join(items) if len(items) <= 10 else listing(items, 9)


def times(factor: Fraction | int, term: str) -> str:
    if factor == 1:
        return term
    return f"{factor}·{term}" if factor.denominator == 1 else f"({factor})·{term}"


def weighted_sum(terms: Iterable[tuple[Fraction | int, str]]) -> str:
    """Such as "2·a − b", leaving out the terms with the factor 0."""
    text = ""
    for factor, name in terms:
        if factor:
            sign = (" − " if factor < 0 else " + ") if text else ("−" if factor < 0 else "")
            text += sign + (name if abs(factor) == 1 else f"{abs(factor)}·{name}")
    return text or "0"


def subscript(index: int) -> str:
    return str(index).translate(_SUBSCRIPTS)


class Names:
    """What the vertices, edges and groups of an instance are called."""

    def __init__(self, instance: Instance) -> None:
        self._edges, self._index = instance.edges, instance.index
        self._directed = instance.directed
        self.noun = "arc" if instance.directed else "edge"
        shown = {v.id: v.label or v.id for v in instance.vertices}
        if len(set(shown.values())) < len(shown):
            uses = Counter(shown.values())
            namesakes = (v for v in instance.vertices if v.label and uses[v.label] > 1)
            shown |= {v.id: f"{v.label} ({v.id})" for v in namesakes}
        shown |= {key: key for key in instance.group}
        plain = "".join(shown.values()).isprintable()
        self._vertices = shown if plain else {key: clean(name) for key, name in shown.items()}

    @cached_property
    def parallel(self) -> dict[int, tuple[int, int]]:
        """For each edge with the same ends as another: its rank among them, and their number."""
        return self._bundles(directed=False)

    @cached_property
    def _namesakes(self) -> dict[int, tuple[int, int]]:
        return self._bundles(directed=True) if self._directed else self.parallel

    def _bundles(self, *, directed: bool) -> dict[int, tuple[int, int]]:
        first: dict[tuple[str, str], int] = {}
        bundles: dict[int, list[int]] = {}
        for i, edge in enumerate(self._edges):
            ends = (edge.u, edge.v) if directed or edge.u < edge.v else (edge.v, edge.u)
            leader = first.setdefault(ends, i)
            if leader != i:
                bundles.setdefault(leader, [leader]).append(i)
        return {i: (rank, len(row)) for row in bundles.values() for rank, i in enumerate(row)}

    def vertex(self, vertex: str) -> str:
        """Or a group, by its key."""
        return self._vertices[vertex]

    def path(self, *vertices: str) -> str:
        return ("→" if self._directed else "–").join(map(self.vertex, vertices))

    def edge(self, index: int) -> str:
        name = self.path(self._edges[index].u, self._edges[index].v)
        return f"{name} #{self._namesakes[index][0] + 1}" if index in self._namesakes else name

    def edge_data(self, index: int) -> str:
        edge = self._edges[index]
        if self._directed and edge.mu is None:
            weight = f"; weight {number(edge.wu)} at {self.vertex(edge.u)}" * (edge.wu != 1)
            return f"Cost {number(edge.cost)}{weight}"
        if edge.mu is not None:
            return f"Cost {number(edge.cost)}; its ends share μ = {number(edge.mu)}"
        return (
            f"Cost {number(edge.cost)}; weight {number(edge.wu)} at {self.vertex(edge.u)}, "
            f"{number(edge.wv)} at {self.vertex(edge.v)}"
        )

    def edges(self, indices: Iterable[int], most: int = 4) -> str:
        indices = list(indices)
        # Only the first few are read, and there may be half a million.
        return listing([self.edge(i) for i in indices[:most]] + [""] * (len(indices) - most), most)

    def pins(self, indices: Iterable[int]) -> str:
        """Such as "a–b forced and c–d forbidden", of edges that are one or the other."""
        indices = list(indices)
        return " and ".join(
            f"{self.edges(some, 3)} {word}"
            for use, word in (("always", "forced"), ("never", "forbidden"))
            if (some := [i for i in indices if self._edges[i].use == use])
        )

    def vertices(self, vertices: Iterable[str], most: int = 4) -> str:
        return listing([self.vertex(v) for v in vertices], most)

    def in_order(self, vertices: Iterable[str]) -> list[str]:
        return [self.vertex(v) for v in sorted(vertices, key=self._index.__getitem__)]

    def side(self, side: Iterable[str], most: int = 8) -> str:
        members = self.in_order(side)
        if len(members) > most:
            members = [*members[: most - 1], f"… {len(members)} in all"]
        return "{" + ", ".join(members) + "}"
