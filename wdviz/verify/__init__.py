"""Checks a run in rational arithmetic, with no LP solver and none of the solving code."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module

from wdviz.model.progress import Progress, silent
from wdviz.model.trace import Trace
from wdviz.verify.fault import Fault
from wdviz.verify.replay import Replay


@dataclass(frozen=True, slots=True, kw_only=True)
class Verdict:
    ok: bool
    fault: str | None = None  # the first, as a sentence that opens with its place
    checked: tuple[str, ...] = ()  # what was proved, up to any fault
    skipped: tuple[str, ...] = ()  # what the run gives no means to prove


def verify(trace: Trace, progress: Progress = silent) -> Verdict:
    """Replay the run and prove each claim in it from the certificates that it carries."""
    module = import_module(f"{__name__}.algorithms.{trace.settings.algorithm_module}")
    replay = Replay(trace, module.Check(trace), progress)
    try:
        replay.run()
    except Fault as fault:
        return Verdict(ok=False, fault=f"In {fault.place}: {fault}.", checked=tuple(replay.checked))
    return Verdict(ok=True, checked=tuple(replay.checked), skipped=tuple(replay.skipped))
