"""The algorithms. Each turns an instance into a trace."""

from __future__ import annotations

from typing import Protocol

from wdviz.algorithms.classics import CATALOGUE, run_classic
from wdviz.algorithms.weighted import run_weighted
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress, silent
from wdviz.model.settings import Settings
from wdviz.model.trace import Trace
from wdviz.rounding.families import family_of, with_families

__all__ = ["ALGORITHMS", "family_of", "run", "with_families"]


class Runner(Protocol):
    def __call__(
        self, instance: Instance, settings: Settings, progress: Progress, *, record_rounds: bool
    ) -> Trace: ...


ALGORITHMS: dict[str, Runner] = {
    name: run_weighted if name == "weighted" else run_classic for name in CATALOGUE
}


def run(
    instance: Instance,
    settings: Settings,
    progress: Progress = silent,
    *,
    record_rounds: bool = False,
) -> Trace:
    """Run the algorithm that the settings name. The laminar families are left to `with_families`.

    `record_rounds` adds each LP's cutting-plane rounds and changes nothing else.
    """
    if settings.algorithm not in ALGORITHMS:
        raise InputError(
            f"The algorithm {quoted(settings.algorithm)} is not available. "
            f"Use one of: {', '.join(ALGORITHMS)}."
        )
    return ALGORITHMS[settings.algorithm](instance, settings, progress, record_rounds=record_rounds)
