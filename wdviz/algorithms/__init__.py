"""The algorithms, one module each. `model.settings` lists them, and `base` says what one is."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from wdviz.algorithms import own_rule
from wdviz.algorithms.base import Algorithm
from wdviz.algorithms.narrator import Narrator
from wdviz.algorithms.needs import NO_ROOT, NOT_DIRECTED
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress, silent
from wdviz.model.settings import ALGORITHMS, OWN_RULE, PAPERS_ALGORITHM, Settings
from wdviz.model.trace import Trace
from wdviz.rounding.rule import Rule

_REMEDIES = {
    NOT_DIRECTED: " To keep a file's directions, read it with --directed.",
    NO_ROOT: " Name one in the file, or with --root.",
}


def algorithm_of(settings: Settings, rule: Rule | None = None) -> Algorithm:
    """Settings only name a user's rule. Without the `rule` itself it can be told, but not run."""
    if settings.rule_name:
        return own_rule.algorithm(settings.rule_name, rule)
    found: Algorithm = import_module(f"{__name__}.{settings.algorithm_module}").ALGORITHM
    return found


def algorithm_named(name: str) -> Algorithm:
    return algorithm_of(Settings(algorithm=name))


def narrator_of(trace: Trace) -> Narrator:
    algorithm = algorithm_of(trace.settings)
    return algorithm.narrator(trace, algorithm)


def run(
    instance: Instance,
    settings: Settings,
    progress: Progress = silent,
    *,
    rule: Rule | None = None,
    record_rounds: bool = False,
    as_far_as: int | None = None,
) -> Trace:
    """Run the algorithm that the settings name. The laminar families are left to `with_families`.

    `record_rounds` adds each LP's cutting-plane rounds and changes nothing else. With `as_far_as`,
    the run may stop after that iteration, and then has no guarantee and no result to speak of.
    """
    if settings.rule_name and rule is None:
        raise InputError(
            f"The rule {quoted(settings.rule_name)} cannot be run again: a saved run holds no "
            "code. Give its file with --rule, or choose another algorithm."
        )
    algorithm = algorithm_of(settings, rule)
    if settings.problem == "orientation" and not algorithm.problem:
        raise InputError("Only the algorithm reorient finds an orientation. Choose that one.")
    needs = algorithm.all_needs(settings)
    if reason := next(filter(None, (need(instance) for need in needs)), None):
        remedy = _REMEDIES.get(reason, "")
        raise InputError(
            f"The algorithm {settings.algorithm} does not fit this instance: it {reason}.{remedy}"
        )
    if as_far_as is not None:
        algorithm = algorithm.cut_short(as_far_as + 1)
    return algorithm.run(instance, as_run(settings), progress, record_rounds=record_rounds)


def misfits(instance: Instance) -> dict[str, str]:
    """For each algorithm that does not fit: why, as words that follow its name."""
    fault = cache(lambda need: need(instance))
    first = {
        each.algorithm: next(filter(None, map(fault, algorithm_of(each).all_needs(each))), None)
        for each in (Settings(algorithm=name) for name in ALGORITHMS)
    }
    return {name: reason for name, reason in first.items() if reason}


def concerning(instance: Instance) -> list[str]:
    """The algorithms for its kind of graph, whether they fit or not. A list need show no other."""
    return [
        name
        for name in ALGORITHMS
        if as_run(Settings(algorithm=name)).polytope.directed == instance.directed
        and not (instance.is_plain and algorithm_named(name).reads_groups)
    ]


def ignored(instance: Instance, settings: Settings) -> str | None:
    """A sentence on the groups and lower bounds that the run leaves out, if there are any."""
    algorithm = algorithm_of(settings)
    return None if instance.directed != settings.polytope.directed else algorithm.ignores(instance)


def as_run(settings: Settings) -> Settings:
    return algorithm_of(settings).as_run(settings)


def wished(
    suggested: Settings, wishes: Mapping[str, Any], rule_name: str = ""
) -> tuple[Settings, str | None]:
    """The settings for someone's wishes, and a note on any that have no effect.

    None stands for a wish not made. A wish for a problem that the algorithm does not solve is
    refused.
    """
    if rule_name and wishes.get("algorithm"):
        raise InputError("A rule takes the place of the algorithm. Give only one of the two.")
    chosen = OWN_RULE + rule_name if rule_name else wishes.get("algorithm")
    if not chosen and wishes.get("problem") == "orientation":
        chosen = "reorient"
    settings = suggested.overridden(algorithm=chosen)
    algorithm = algorithm_of(settings)
    real = as_run(settings).overridden(**{name: wishes.get(name) for name in algorithm.options})
    unmet = [
        name
        for name, wish in wishes.items()
        if name not in algorithm.options and wish not in (None, getattr(real, name))
    ]
    for name in ("problem", "objective"):
        if name in unmet:
            built = f"{'an' if real.problem == 'orientation' else 'a'} {real.problem}"
            other = f", or set the algorithm to {PAPERS_ALGORITHM}" * (not real.polytope.directed)
            raise InputError(
                f"The algorithm {real.algorithm} builds {built} of least {real.objective}, but the "
                f"{name} is set to {quoted(wishes[name])}. Leave that setting out{other}."
            )
    if not unmet:
        return real, None
    unused = f"has no use for: {', '.join(unmet)}" + " (bansal-cost has ε)" * ("epsilon" in unmet)
    if real.rule_name:
        return real, f"The rule {real.rule_name} {unused}. It makes those choices itself."
    batch = ", and each iteration takes all edges and bounds that qualify" * algorithm.has_lp
    return real, f"The algorithm {real.algorithm} {unused}. It follows its own steps{batch}."
