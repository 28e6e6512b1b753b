"""A run made ready for the player. Worker processes load this, so it needs no Streamlit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from wdviz.algorithms import as_run, run
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress, silent
from wdviz.model.settings import Settings
from wdviz.model.trace import Trace
from wdviz.rounding.families import with_families
from wdviz.rounding.rule_file import RuleFile
from wdviz.verify import Verdict, verify
from wdviz.view.frames.builder import FrameBuilder, film_of
from wdviz.view.frames.family import Families, is_small
from wdviz.view.frames.film import Film
from wdviz.view.player.payload import families_data, film_data, to_json


@dataclass(eq=False)
class PlayerData:
    """A film, as the browser gets it."""

    film: Film
    payload: str
    token: str = field(default_factory=lambda: uuid4().hex, kw_only=True)

    def step(self, wanted: int | None) -> int:
        return self.film.opening if wanted is None else min(wanted, len(self.film.frames) - 1)

    def family_at(self, step: int) -> dict[str, Any] | None:
        """What the payload leaves out."""
        return None


@dataclass(eq=False)
class Run(PlayerData):
    trace: Trace
    scale: float
    families: Families
    verdict: Verdict | None = None
    _in_view: tuple[int, dict[str, Any]] | None = None

    @property
    def small(self) -> bool:
        return is_small(self.trace.instance)

    def family_at(self, step: int) -> dict[str, Any] | None:
        index = self.film.frames[step].iteration
        if self.small or index is None:
            return None
        if self._in_view is None or self._in_view[0] != index:
            self._in_view = index, families_data({index: self.families.of(index)})
        return self._in_view[1]


def solved(instance: Instance, settings: Settings, scale: float, progress: Progress) -> Run:
    return prepared(run(instance, settings, progress), scale, progress)


def solved_by_rule(
    instance: Instance,
    settings: Settings,
    scale: float,
    file: RuleFile,
    source: bytes,
    progress: Progress,
) -> Run:
    with file.loaded(source) as rule:
        trace = run(instance, settings, progress, rule=rule)
    return prepared(trace, scale, progress)


def prepared(trace: Trace, scale: float, progress: Progress = silent) -> Run:
    small = is_small(trace.instance)
    trace = with_families(trace, progress) if small else trace
    progress("Drawing", None)
    film = film_of(trace, scale)
    families, regions = Families(trace, film.drawing), {}
    for index in range(len(trace.iterations) if small else 0):
        progress("Drawing the tight sets", index / len(trace.iterations))
        regions[index] = families.of(index)
    return Run(film, _payload(film, regions), trace, scale, families)


def unsolved(instance: Instance, settings: Settings, scale: float) -> PlayerData:
    """The instance alone, to look at while there is no run."""
    settings = as_run(settings)
    nothing = Trace(instance=instance, settings=settings, status="stuck", bounds=instance.bounds)
    film = FrameBuilder(nothing, scale).instance_film()
    return PlayerData(film, _payload(film, {}))


def verified(trace: Trace, progress: Progress) -> Verdict:
    return verify(with_families(trace, progress), progress)


def _payload(film: Film, regions: dict[int, Any]) -> str:
    return to_json({"film": film_data(film), "families": families_data(regions)})
