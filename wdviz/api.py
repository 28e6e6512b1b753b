"""The functions that `import wdviz` offers. The heavy libraries load on first use."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from fractions import Fraction

from wdviz.formats import load
from wdviz.model.instance import Instance
from wdviz.model.settings import Algorithm, DropRule, Objective, Pace, Problem
from wdviz.model.trace import Trace

__all__ = ["load", "solve"]


def solve(
    instance: Instance,
    *,
    problem: Problem | None = None,
    objective: Objective | None = None,
    algorithm: Algorithm | None = None,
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

    With the paper's settings a network costs at most 2·LP and loads a vertex with at most
    (7 + 5θ)·b; a tree costs at most LP and loads it with at most (4 + 3θ)·b (Fukunaga and
    Nagamochi, 2010). An infeasible or stuck run is a result: see `Trace.status`. Bad input raises
    a ValueError.
    """
    from wdviz.algorithms import run, with_families
    from wdviz.algorithms.classics import wished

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
    settings, note = wished(instance.settings, wishes)
    if note:
        warnings.warn(note, stacklevel=2)
    trace = run(instance, settings)
    return with_families(trace) if families else trace


def _notebook_view(trace: Trace) -> str:
    from wdviz.view.player.page import notebook_frame

    return notebook_frame(trace)


Trace._notebook_view = _notebook_view
