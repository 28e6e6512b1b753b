"""Checks a run in rational arithmetic, with no LP solver and none of the solving code."""

from __future__ import annotations

from dataclasses import dataclass

from wdviz.model.progress import Progress, silent
from wdviz.model.trace import Trace
from wdviz.verify.algorithms.weighted import WeightedRules
from wdviz.verify.classic_replay import CLASSIC_RULES, ClassicReplay
from wdviz.verify.fault import Fault
from wdviz.verify.replay import Replay
from wdviz.verify.rules import Rules

__all__ = ["Verdict", "verify"]

RULES: dict[str, type[Rules]] = {"weighted": WeightedRules, **CLASSIC_RULES}


@dataclass(frozen=True, slots=True, kw_only=True)
class Verdict:
    ok: bool
    fault: str | None = None  # the first, as a sentence that opens with its place
    checked: tuple[str, ...] = ()  # what was proved, up to any fault
    skipped: tuple[str, ...] = ()  # what the run gives no means to prove


def verify(trace: Trace, progress: Progress = silent) -> Verdict:
    """Replay the run and prove each claim in it from the certificates that it carries."""
    rules = RULES.get(trace.settings.algorithm)
    if rules is None:
        return Verdict(ok=False, fault=f"There is no check for {trace.settings.algorithm} runs.")
    kind = ClassicReplay if trace.settings.algorithm in CLASSIC_RULES else Replay
    replay = kind(trace, rules(trace), progress)
    try:
        replay.run()
    except Fault as fault:
        return Verdict(ok=False, fault=f"In {fault.place}: {fault}.", checked=tuple(replay.checked))
    return Verdict(ok=True, checked=tuple(replay.checked), skipped=tuple(replay.skipped))
