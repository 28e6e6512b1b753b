"""The two polytopes: their rows for vertex sets, how those are written, and the paper's α and β."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Set
from typing import TYPE_CHECKING

from wdviz.model.connectivity import Connectivity
from wdviz.model.wording import count

if TYPE_CHECKING:
    from wdviz.model.instance import Edge, Instance


class Polytope(ABC):
    """Its methods that end in `_text` take the name of a set."""

    name: str
    sign: int  # +1 if a set's row reads ≥, −1 if it reads ≤
    sense: str
    operator: str  # as in x(δ(U))
    glossary: str  # what the symbols of a set's row mean
    spanning: bool  # it has the row x(E) = |V| − 1
    reads_requirements: bool
    alpha: int
    beta: int

    def __reduce__(self) -> str:
        return self.name.upper()  # a worker process gets the same one object

    @abstractmethod
    def in_row(self, edge: Edge, side: Set[str]) -> bool: ...

    @abstractmethod
    def rhs(self, instance: Instance, side: Set[str]) -> int: ...

    @abstractmethod
    def rhs_text(self, name: str) -> str: ...

    @abstractmethod
    def requirement(self, instance: Instance) -> Connectivity:
        """How many edges a solution has across each cut, at least."""

    @abstractmethod
    def goal(self, instance: Instance) -> str:
        """What is wanted, as a noun."""

    def edges_text(self, name: str) -> str:
        return f"{self.operator}({name})"


class _Network(Polytope):
    """x(δ(U)) ≥ f(U)."""

    name, sign, sense, operator, spanning = "network", 1, "≥", "δ", False
    reads_requirements, alpha, beta = True, 2, 5
    glossary = "δ(U) is the set of edges that leave U, and f(U) the number that must be chosen."

    def in_row(self, edge: Edge, side: Set[str]) -> bool:
        return edge.crosses(side)

    def rhs(self, instance: Instance, side: Set[str]) -> int:
        return instance.requirement(side)

    def rhs_text(self, name: str) -> str:
        return f"f({name})"

    def requirement(self, instance: Instance) -> Connectivity:
        return instance.connectivity

    def goal(self, instance: Instance) -> str:
        wanted = instance.connectivity
        if wanted.table:
            return "network with f(U) edges across every cut"
        kind = {0: "network", 1: "connected network"}.get(
            wanted.k, f"{wanted.k}-edge-connected network"
        )
        pairs = count(len(wanted.pairs), "pair requirement")
        return f"{kind} that meets {pairs}" if wanted.pairs else kind


class _Tree(Polytope):
    """x(E(U)) ≤ |U| − 1, with equality for U = V."""

    name, sign, sense, operator, spanning = "tree", -1, "≤", "E", True
    reads_requirements, alpha, beta = False, 1, 3
    glossary = "E(U) is the set of edges with both ends in U."

    def in_row(self, edge: Edge, side: Set[str]) -> bool:
        return edge.within(side)

    def rhs(self, instance: Instance, side: Set[str]) -> int:
        return len(side) - 1

    def rhs_text(self, name: str) -> str:
        return f"|{name}| − 1"

    def requirement(self, instance: Instance) -> Connectivity:
        return Connectivity(k=1)

    def goal(self, instance: Instance) -> str:
        return "spanning tree"


NETWORK: Polytope = _Network()
TREE: Polytope = _Tree()
POLYTOPES = {polytope.name: polytope for polytope in (NETWORK, TREE)}
