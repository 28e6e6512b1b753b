"""The functions that `import wdviz` offers. The heavy libraries load on first use."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from wdviz.formats import ReadOptions, reading
from wdviz.formats.own.samples import located
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.settings import DropRule, Objective, Pace, Problem
from wdviz.model.trace import Trace
from wdviz.rounding.rule import Rule

__all__ = ["load", "solve"]

_AUTOMATIC = ReadOptions()


def load(path: str | Path, options: ReadOptions = _AUTOMATIC) -> Instance:
    """The graph in a file of any supported format, or else the sample of that name."""
    return reading.load(located(path), options)


def solve(
    instance: Instance,
    *,
    problem: Problem | None = None,
    objective: Objective | None = None,
    algorithm: str | None = None,
    rule: Rule | None = None,
    pace: Pace | None = None,
    drop: DropRule | None = None,
    prune: bool | None = None,
    alpha: Fraction | int | str | None = None,
    beta: int | None = None,
    k: int | None = None,
    bound: Fraction | int | str | None = None,
    f: Callable[[frozenset[str]], int] | None = None,
    families: bool = True,
) -> Trace:
    """Round the instance's LP iteratively, and return every step in exact arithmetic.

    A setting left at None is the one that the instance suggests, or else the paper's. `k`, or a
    skew supermodular `f` on at most 12 vertices, replaces the requirements, and `bound` replaces
    every bound. `families=False` leaves out the laminar families, which cost more than the run.

    `rule` is a function from a `State` to a `Decision`, and takes the place of the algorithm. If it
    makes a mistake the run is stuck, and `Trace.reason` says why.

    With the paper's settings a network costs at most 2·LP and loads a vertex with at most
    (7 + 5θ)·b; a tree costs at most LP and loads it with at most (4 + 3θ)·b (Fukunaga and
    Nagamochi, 2010). An infeasible or stuck run is a result: see `Trace.status`. Bad input raises
    a ValueError.
    """
    from wdviz.algorithms import run, wished
    from wdviz.rounding.families import with_families

    if k is not None:
        instance = instance.with_k(k)
    if f is not None:
        instance = instance.with_requirement(f)
    if bound is not None:
        instance = instance.with_bound(bound)
    wishes = {
        "problem": problem,
        "objective": objective,
        "algorithm": algorithm,
        "pace": pace,
        "drop": drop,
        "prune": prune,
        "alpha": alpha,
        "beta": beta,
    }
    if rule is not None and not callable(rule):
        raise InputError(f"The rule is {quoted(rule)}. Give a function from a State to a Decision.")
    name = "" if rule is None else str(getattr(rule, "__name__", "") or type(rule).__name__)
    settings, note = wished(instance.settings, wishes, name)
    if note:
        warnings.warn(note, stacklevel=2)
    trace = run(instance, settings, rule=rule)
    return with_families(trace) if families else trace


def _notebook_view(trace: Trace) -> str:
    from wdviz.view.player.page import notebook_frame

    return notebook_frame(trace)


Trace._notebook_view = _notebook_view
