"""The token count as plain data, which the player steps through by itself."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from wdviz.explain.cards import Light, Paragraph

HolderKind: TypeAlias = Literal["bound", "set", "piece"]

KEPT = 2


@dataclass(frozen=True, slots=True, kw_only=True)
class Pile:
    """What one holder collects. The first two tokens stay, and the rest go on to its `parent`."""

    kind: HolderKind
    members: tuple[int, ...]
    level: int
    parent: int | None
    tokens: tuple[int, ...]
    promised: int  # what it lacks of these is drawn hollow


@dataclass(frozen=True, slots=True)
class Tally:
    on_edges: int
    kept: int
    spare: int


@dataclass(frozen=True, slots=True)
class Stage:
    blocks: tuple[Paragraph, ...]
    tally: Tally
    light: Light


@dataclass(frozen=True, slots=True)
class TokenPlay:
    """At stage n the first n piles have collected. One more stage draws the conclusion."""

    tokens: tuple[tuple[int, int], ...]  # an edge, and the vertex at whose end the token starts
    piles: tuple[Pile, ...]
    stages: tuple[Stage, ...]
