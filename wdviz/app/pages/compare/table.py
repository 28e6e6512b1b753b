"""The rows of the comparison. Worker processes load this, so it needs no Streamlit."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from wdviz.algorithms import run
from wdviz.algorithms.classics import CATALOGUE, as_run
from wdviz.lab.compare import Comparison, compare
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress
from wdviz.model.settings import Algorithm, Problem, Settings
from wdviz.model.trace import Trace
from wdviz.model.wording import Names, count, number

HEADER = (
    "Algorithm",
    "Builds",
    "First LP",
    "Cost",
    "Cost at most",
    "Largest load",
    "Worst against its bound",
    "Load at most",
)


@dataclass(frozen=True, slots=True)
class Line:
    settings: Settings  # as run
    cells: tuple[str, ...]  # a run with no result has fewer than the header
    over: bool  # some load is above its bound


def contenders(instance: Instance, unfit: Collection[Algorithm]) -> tuple[Settings, ...]:
    """Each algorithm that fits; the paper's, for each problem on which it has a rival."""
    others = [
        as_run(Settings(algorithm=name))
        for name in CATALOGUE
        if name != "weighted" and name not in unfit
    ]
    suggested = replace(instance.settings, algorithm="weighted", objective="cost", choices=())
    problems = dict.fromkeys(settings.problem for settings in (*others, suggested))
    return (*(for_problem(suggested, problem) for problem in problems), *others)


def for_problem(settings: Settings, problem: Problem) -> Settings:
    if problem == settings.problem:
        return settings
    return replace(settings, problem=problem, alpha=None, beta=None)


def solved_lines(
    instance: Instance, everyone: Sequence[Settings], progress: Progress
) -> list[Line]:
    lines: list[Line] = []

    def report(activity: str, share: float | None) -> None:
        title = CATALOGUE[everyone[len(lines)].algorithm].title
        progress(f"{title}: {activity}", (len(lines) + (share or 0)) / len(everyone))

    names = Names(instance)
    for settings in everyone:
        lines.append(line_of(run(instance, settings, report), names))
    return lines


def line_of(trace: Trace, names: Names) -> Line:
    (figures,), settings = compare([trace]), trace.settings
    builds: str = (
        "network with copies" if settings.algorithm == "splitting-off" else settings.problem
    )
    if trace.uniform_bound is not None:
        builds = f"{builds}, R = {number(trace.uniform_bound)}"
    opening = _title(settings), builds, "–" if trace.lp_value is None else number(trace.lp_value)
    if (promise := trace.guarantee) is None:
        return Line(settings, (*opening, trace.status), over=False)
    cells = (
        number(trace.cost),
        f"{promise.cost_rule} = {number(promise.cost_limit)}",
        number(figures.worst_load or 0),
        _worst(trace, figures, names),
        _load_promise(trace),
    )
    return Line(settings, (*opening, *cells), over=bool(figures.over_bound))


def _title(settings: Settings) -> str:
    """The algorithm, and the rules in which the run departs from the paper."""
    departures = {
        "least load": settings.objective == "load",
        "batch": settings.pace == "batch",
        "lazy": settings.drop == "lazy",
        "no Step 1": not settings.prune,
        f"α = {settings.alpha}": settings.alpha is not None,
        f"β = {settings.beta}": settings.beta is not None,
        "your picks": bool(settings.choices),
    }
    words = [word for word, holds in departures.items() if holds] * (
        settings.algorithm == "weighted"
    )
    return ", ".join([CATALOGUE[settings.algorithm].title, *words])


def _worst(trace: Trace, figures: Comparison, names: Names) -> str:
    if (v := figures.worst_vertex) is None:
        return "no bounds"
    if not figures.over_bound:
        return "all within"
    bound = trace.instance.bounds[v] if trace.uniform_bound is None else trace.uniform_bound
    others = f", and {count(figures.over_bound - 1, 'other')}" * (figures.over_bound > 1)
    return f"{number(trace.loads[v])} > {number(bound)} at {names.vertex(v)}{others}"


def _load_promise(trace: Trace) -> str:
    promise = trace.guarantee
    if promise is None or not promise.load_limits:
        return "no promise"
    if "θ" in promise.load_rule:
        return f"{promise.load_rule}, θ = {number(promise.theta or Fraction(0))}"
    return promise.load_rule
