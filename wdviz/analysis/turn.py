"""Your turn: judges a student's pick, and gives the settings that go on from a legal one."""

from __future__ import annotations

from dataclasses import dataclass, replace

from wdviz.analysis.wording import counted, edge_name
from wdviz.model.errors import InputError, quoted
from wdviz.model.residual import residual_before
from wdviz.model.settings import Choice, Settings
from wdviz.model.trace import Trace


@dataclass(frozen=True, slots=True)
class Judgement:
    """Under `settings` a run is the same up to the pick, and takes it. None if it is illegal."""

    sentence: str
    settings: Settings | None = None

    @property
    def legal(self) -> bool:
        return self.settings is not None


def legal_picks(trace: Trace, index: int) -> tuple[tuple[int, ...], tuple[str, ...]]:
    """The edges that this iteration may fix, and the bounds that it may drop after its fixing."""
    edges = [i for i in trace.iterations[index].x if judge_fix(trace, index, i).legal]
    enforced = residual_before(trace, index).bounds
    return tuple(edges), tuple(v for v in enforced if _judge_enforced(trace, index, v).legal)


def judge_fix(trace: Trace, index: int, edge: int) -> Judgement:
    _check_algorithm(trace)
    if not 0 <= edge < len(trace.instance.edges):
        raise InputError(f"There is no edge {edge}.")
    name, enough = edge_name(trace.instance, edge), trace.settings.fix_at
    x = trace.iterations[index].x.get(edge)
    if x is None:
        return Judgement(f"{name} cannot be fixed: {_why_gone(trace, index, edge)}.")
    if x < enough:
        harm = (
            "Rounding it up could close a cycle."
            if trace.settings.problem == "tree"
            else f"Rounding it up would multiply its cost and load by {1 / x}, and the proof "
            f"allows {1 / enough}."
        )
        return Judgement(f"{name} cannot be fixed: x* = {x} is below {enough}. {harm}")
    return Judgement(
        f"{name} can be fixed: x* = {x}{'' if x == enough else f' ≥ {enough}'}.",
        _continued(trace.settings, Choice(index, fix=edge)),
    )


def judge_drop(trace: Trace, index: int, vertex: str) -> Judgement:
    """Step 5 follows Step 4, so the edges that this iteration fixes are not counted."""
    _check_algorithm(trace)
    if vertex not in trace.instance.index:
        raise InputError(f"{quoted(vertex)} is not a vertex of this graph.")
    if vertex not in trace.bounds:
        return Judgement(f"{vertex} has no bound to drop.")
    for earlier, step in enumerate(trace.iterations[:index], 1):
        if vertex in step.dropped:
            return Judgement(f"The bound of {vertex} was dropped in iteration {earlier}.")
    return _judge_enforced(trace, index, vertex)


def _judge_enforced(trace: Trace, index: int, vertex: str) -> Judgement:
    step, settings, edges = trace.iterations[index], trace.settings, trace.instance.edges
    left = sum(vertex in (edges[i].u, edges[i].v) for i in step.x if i not in step.fixed)
    found, few = f"{counted(left, 'edge')} left", settings.drop_at
    if left > few:
        return Judgement(
            f"The bound of {vertex} cannot be dropped: it has {found}, more than {few}. All of "
            f"them could then be fixed unchecked, and the proof allows for {few}."
        )
    if settings.drop == "lazy" and step.fixed:
        edge = step.fixed[0]
        return Judgement(
            f"The bound of {vertex} has to wait. It has {found}, but lazy drops come only when no "
            f"edge can be fixed, and x*({edge_name(trace.instance, edge)}) = {step.x[edge]}."
        )
    fix = next((choice.fix for choice in settings.choices if choice.iteration == index), None)
    return Judgement(
        f"The bound of {vertex} can be dropped: it has {found}, and {few} are allowed.",
        _continued(settings, Choice(index, fix=fix, drop=vertex)),
    )


def _check_algorithm(trace: Trace) -> None:
    if trace.settings.algorithm != "weighted":
        raise InputError("You can take a turn only in the paper's algorithm, “weighted”.")


def _why_gone(trace: Trace, index: int, edge: int) -> str:
    if edge in trace.pruned:
        return "Step 1 deleted it"
    for earlier, step in enumerate(trace.iterations[:index], 1):
        if edge in step.fixed:
            return f"it was already fixed in iteration {earlier}"
        if edge not in step.x:
            return f"it was removed in iteration {earlier}, at x* = 0"
    return "x* = 0, so this iteration removes it"


def _continued(settings: Settings, choice: Choice) -> Settings:
    """Later choices were made on a run that no longer happens."""
    earlier = (each for each in settings.choices if each.iteration < choice.iteration)
    return replace(settings, choices=(*earlier, choice))
