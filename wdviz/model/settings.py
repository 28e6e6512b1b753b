"""What can be chosen about a run."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

from wdviz.model.errors import InputError, quoted
from wdviz.model.numbers import exact, whole

Problem: TypeAlias = Literal["network", "tree"]
Objective: TypeAlias = Literal["cost", "load"]
Pace: TypeAlias = Literal["paper", "batch"]
DropRule: TypeAlias = Literal["eager", "lazy"]
Algorithm: TypeAlias = Literal[
    "weighted", "jain", "lau-et-al", "lau-singh", "singh-lau", "goemans", "splitting-off"
]

OPTIONS: dict[str, tuple[str, ...]] = {
    "problem": get_args(Problem),
    "objective": get_args(Objective),
    "algorithm": get_args(Algorithm),
    "pace": get_args(Pace),
    "drop": get_args(DropRule),
}


@dataclass(frozen=True, slots=True)
class Choice:
    """A person's pick in one iteration (from 0), which replaces the tie-breaking rule."""

    iteration: int
    fix: int | None = None
    drop: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The problem to solve and the way to round. `None` for α or β means the paper's value."""

    problem: Problem = "network"
    objective: Objective = "cost"
    algorithm: Algorithm = "weighted"
    pace: Pace = "paper"
    drop: DropRule = "eager"
    prune: bool = True
    alpha: Fraction | None = None
    beta: int | None = None
    choices: tuple[Choice, ...] = ()

    def __post_init__(self) -> None:
        for name, allowed in OPTIONS.items():
            if (value := getattr(self, name)) not in allowed:
                raise InputError(
                    f"The setting {name} is {quoted(value)}. Use one of: {', '.join(allowed)}."
                )
        if not isinstance(self.prune, bool):
            raise InputError(f"The setting prune is {quoted(self.prune)}. Use true or false.")
        if self.beta is not None:
            object.__setattr__(self, "beta", whole(self.beta, "β"))
        if self.alpha is not None:
            object.__setattr__(self, "alpha", exact(self.alpha, "α"))
            if self.alpha < 1:
                raise InputError(f"α is {self.alpha}. It must be 1 or more.")
            if self.problem == "tree" and self.alpha != 1:
                raise InputError(
                    f"α is {self.alpha}, but a tree needs α = 1: rounding up could close a cycle."
                )

    def overridden(self, **changes: Any) -> Settings:
        """These settings with each change that is not None."""
        return replace(self, **{name: new for name, new in changes.items() if new is not None})

    @property
    def fix_at(self) -> Fraction:
        """1/α: the least x* at which the paper's algorithm fixes an edge."""
        return 1 / (self.alpha or Fraction(1 if self.problem == "tree" else 2))

    @property
    def drop_at(self) -> int:
        """β: the most edges left at a vertex whose bound the paper's algorithm drops."""
        if self.beta is not None:
            return self.beta
        return 3 if self.problem == "tree" else 5
