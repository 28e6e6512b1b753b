"""What each algorithm is called, what it builds, and which settings it has a use for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from wdviz.model.errors import InputError, quoted
from wdviz.model.settings import Algorithm, Problem, Settings


@dataclass(frozen=True, slots=True)
class Entry:
    title: str
    problem: Problem | None  # None if the user chooses


CATALOGUE: dict[Algorithm, Entry] = {
    "weighted": Entry("Weighted degrees", None),
    "jain": Entry("Jain", "network"),
    "lau-et-al": Entry("Lau et al.", "network"),
    "lau-singh": Entry("Lau–Singh", "network"),
    "singh-lau": Entry("Singh–Lau tree", "tree"),
    "goemans": Entry("Goemans tree", "tree"),
    "splitting-off": Entry("Splitting-off", "network"),
}


def as_run(settings: Settings) -> Settings:
    """The settings that describe what the algorithm really does.

    An earlier algorithm has one problem, minimises the cost, has no Step 1, and in each
    iteration takes all that qualify as soon as they do.
    """
    problem = CATALOGUE[settings.algorithm].problem
    if problem is None:
        return settings
    return Settings(algorithm=settings.algorithm, problem=problem, pace="batch", prune=False)


def wished(suggested: Settings, wishes: Mapping[str, Any]) -> tuple[Settings, str | None]:
    """The settings for someone's wishes, and a note on any that have no effect.

    None stands for a wish not made. A wish for a problem that the algorithm does not solve is
    refused.
    """
    settings = suggested.overridden(algorithm=wishes.get("algorithm"))
    if settings.algorithm == "weighted":
        return settings.overridden(**wishes), None
    real = as_run(settings)
    unmet = [name for name, wish in wishes.items() if wish not in (None, getattr(real, name))]
    for name in ("problem", "objective"):
        if name in unmet:
            raise InputError(
                f"The algorithm {real.algorithm} builds a {real.problem} of least cost, but the "
                f"{name} is set to {quoted(wishes[name])}. Leave that setting out, or set the "
                "algorithm to weighted."
            )
    note = (
        f"The algorithm {real.algorithm} has no use for: {', '.join(unmet)}. It follows its own "
        "steps, and each iteration takes all edges and bounds that qualify."
    )
    return real, note if unmet else None
