"""The rows of the comparison. Worker processes load this, so it needs no Streamlit."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from wdviz.algorithms import algorithm_named, algorithm_of, as_run, concerning, run
from wdviz.lab.ratios import Standing, figures_of, standings
from wdviz.lab.scope import has_lp
from wdviz.model.instance import Instance
from wdviz.model.numbers import HALF
from wdviz.model.progress import Progress
from wdviz.model.settings import PAPERS_ALGORITHM, Settings
from wdviz.model.trace import Trace
from wdviz.model.wording import count, number


def header_for(instance: Instance) -> tuple[str, ...]:
    promise = "Promised" if instance.groups or instance.lower else "Load at most"
    costs = "First LP", "Cost", "Cost at most"
    return "Algorithm", "Builds", *costs, "Largest load", "Worst against its bound", promise


@dataclass(frozen=True, slots=True)
class Line:
    settings: Settings  # as run
    cells: tuple[str, ...]  # a run with no result has fewer than the header
    over: bool  # some load or count is outside its bounds
    earlier: bool = False  # of the instance before an edit


def contenders(instance: Instance, unfit: Collection[str]) -> tuple[Settings, ...]:
    """Each algorithm that fits; the paper's, for each problem on which it has a rival.

    One for least load heeds no bound, so it joins only where the instance asks for that.
    """
    objectives = "cost", as_run(instance.settings).objective
    others = [
        as_run(Settings(algorithm=name))
        for name in concerning(instance)
        if algorithm_named(name).problem
        and name not in unfit
        and algorithm_named(name).objective in objectives
    ]
    if instance.directed:
        return tuple(others)
    suggested = replace(instance.settings, algorithm=PAPERS_ALGORITHM, objective="cost", choices=())
    goals = dict.fromkeys((each.problem, each.objective) for each in (*others, suggested))
    papers = (suggested.changed("problem", p).changed("objective", o) for p, o in goals)
    return (*papers, *others)


def solved_lines(
    instance: Instance, everyone: Sequence[Settings], progress: Progress
) -> list[Line]:
    lines: list[Line] = []

    def report(activity: str, share: float | None) -> None:
        title = algorithm_of(everyone[len(lines)]).title
        progress(f"{title}: {activity}", (len(lines) + (share or 0)) / len(everyone))

    for settings in everyone:
        lines.append(line_of(run(instance, settings, report)))
    return lines


def line_of(trace: Trace, earlier: bool = False) -> Line:
    settings = trace.settings
    title = _title(settings) + ", before" * earlier
    builds = settings.problem + " with copies" * settings.copies
    if trace.uniform_bound is not None:
        builds = f"{builds}, R = {number(trace.uniform_bound)}"
    opening = title, builds, "–" if trace.lp_value is None else number(trace.lp_value)
    if trace.status != "solved":
        return Line(settings, (*opening, trace.status), over=False, earlier=earlier)
    figures, promise = figures_of(trace), trace.guarantee
    bounds = None if has_lp(trace) else trace.instance.bounds  # without an LP, R bounds no vertex
    bounded = [each for each in standings(trace, bounds) if each.bound is not None or each.lower]
    cells = (
        number(trace.cost),
        f"{promise.cost_rule} = {number(promise.cost_limit)}"
        if promise and promise.cost_limit is not None
        else "no promise",
        number(figures.worst_load),
        _worst(trace.instance, bounded),
        _load_promise(trace),
    )
    return Line(
        settings, (*opening, *cells), over=any(each.missed for each in bounded), earlier=earlier
    )


def _title(settings: Settings) -> str:
    """The algorithm, and the rules in which the run departs from its usual ones."""
    departures = {
        "objective": "least load" * (settings.objective == "load"),
        "pace": "batch" * (settings.pace == "batch"),
        "drop": "lazy" * (settings.drop == "lazy"),
        "prune": "no Step 1" * (not settings.prune),
        "alpha": f"α = {settings.alpha}" * (settings.alpha is not None),
        "beta": f"β = {settings.beta}" * (settings.beta is not None),
        "epsilon": f"ε = {HALF if settings.epsilon is None else settings.epsilon}",
        "choices": "your picks" * bool(settings.choices),
    }
    algorithm = algorithm_of(settings)
    words = [word for name, word in departures.items() if word and name in algorithm.options]
    return ", ".join([algorithm.title, *words])


def _worst(instance: Instance, bounded: Sequence[Standing]) -> str:
    """The instance's bounds count, whether the algorithm heeds them or not."""
    if not (missed := [each for each in bounded if each.missed]):
        return "all within" if bounded else "no bounds"
    worst = missed[0]
    limit = f"> {number(worst.bound or 0)}" if worst.over else f"< {number(worst.lower or 0)}"
    place = f"{'in' if worst.key in instance.group else 'at'} {instance.names.vertex(worst.key)}"
    others = f", and {count(len(missed) - 1, 'other')}" * (len(missed) > 1)
    return f"{number(worst.total)} {limit} {place}{others}"


def _load_promise(trace: Trace) -> str:
    promise, instance = trace.guarantee, trace.instance
    if promise is None or not (promise.load_limits or promise.lower_limits):
        return "no promise"
    rule = promise.load_rule
    if "θ" in rule:
        rule = f"{rule}, θ = {number(promise.theta or Fraction(0))}"
    if not (instance.groups or instance.lower):
        return rule
    if not algorithm_of(trace.settings).reads_groups:
        return f"only load ≤ {rule}"
    limits = [f"≥ {promise.lower_rule}"] * bool(promise.lower_limits)
    return ", ".join(limits + [f"≤ {rule}"] * bool(promise.load_limits))
