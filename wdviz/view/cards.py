"""What the player shows beside the graph, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    tone: Literal["plain", "note", "heading", "warning"] = "plain"
    kind: Literal["paragraph"] = "paragraph"


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[str, ...]
    marked: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    kind: Literal["table"] = "table"


@dataclass(frozen=True, slots=True)
class Bar:
    """A labelled number, with a bar that fills `share` of the width."""

    label: str
    value: str
    share: float
    colour: str
    kind: Literal["bar"] = "bar"


Block: TypeAlias = Paragraph | Table | Bar


@dataclass(frozen=True, slots=True)
class Card:
    title: str
    blocks: tuple[Block, ...]
