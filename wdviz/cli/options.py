"""The arguments that say how to run, and progress on standard error."""

from __future__ import annotations

import argparse
import gc
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, Protocol

from wdviz.model.instance import Instance
from wdviz.model.progress import Progress
from wdviz.model.settings import OPTIONS, Settings
from wdviz.model.trace import Trace
from wdviz.rounding.rule_file import RuleFile

RUN_OPTIONS = (*OPTIONS, "prune", "alpha", "beta", "epsilon")
_HELP = {
    "problem": "what to build (default: network)",
    "objective": "least cost, or least maximum load (default: cost)",
    "algorithm": "the paper's own is weighted, the default",
    "pace": "one edge and one bound an iteration, or all that qualify (default: paper)",
    "drop": "drop a bound as soon as allowed, or only when no edge can be fixed (default: eager)",
}
_SECONDS_BETWEEN_REPORTS = 2


class Commands(Protocol):
    """Where a command's module asks for its parser."""

    def add_parser(self, name: str, *, help: str, **options: Any) -> argparse.ArgumentParser: ...


def add_run_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the run (these override what the file suggests)")
    for name, allowed in OPTIONS.items():
        group.add_argument(f"--{name}", choices=allowed, help=_HELP[name])
    group.add_argument(
        "--rule", metavar="FILE.py:NAME", help="your own rule, in place of an algorithm"
    )
    group.add_argument(
        "--prune", action=argparse.BooleanOptionalAction, help="Step 1: delete too heavy edges"
    )
    group.add_argument("--alpha", metavar="A", help="fix an edge at x* ≥ 1/A (default: 2; tree: 1)")
    group.add_argument("--beta", metavar="B", help="drop at ≤ B edges left (default: 5; tree: 3)")
    group.add_argument("--epsilon", metavar="E", help="for bansal-cost: 0 to 1/2 (default: 1/2)")
    for name, value in (("force", 1), ("forbid", 0)):
        told = f"x(E) = {value} in every LP; E is a position or a-b; may repeat"
        group.add_argument(f"--{name}", action="append", metavar="E", help=told)


def with_pins(args: argparse.Namespace, instance: Instance) -> Instance:
    return instance.with_use(force=args.force or (), forbid=args.forbid or ())


def rule_file(args: argparse.Namespace) -> RuleFile | None:
    return None if args.rule is None else RuleFile.parse(args.rule)


def run_settings(args: argparse.Namespace, instance: Instance) -> Settings:
    from wdviz.algorithms import ignored, wished

    file, wishes = rule_file(args), {name: getattr(args, name) for name in RUN_OPTIONS}
    settings, note = wished(instance.settings, wishes, file.name if file else "")
    for told in filter(None, (note, ignored(instance, settings))):
        print(f"Note: {told}", file=sys.stderr)
    return settings


def solved(
    args: argparse.Namespace, instance: Instance, settings: Settings, progress: Progress
) -> Trace:
    from wdviz.algorithms import run

    with file.loaded() if (file := rule_file(args)) else nullcontext() as rule:
        return run(instance, settings, progress, rule=rule)


@contextmanager
def rare_collections() -> Iterator[None]:
    """A run makes millions of small objects and hardly a cycle, so to look for those is waste."""
    usual = gc.get_threshold()
    gc.set_threshold(500_000)
    try:
        yield
    finally:
        # Or all that was made is searched at once, as young. Only the first test is quick.
        if gc.get_count()[0] > 10 * usual[0] and not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(*usual)


class Reporter:
    """A progress callback that stays silent through a short run."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, activity: str, share: float | None) -> None:
        if time.monotonic() - self._last >= _SECONDS_BETWEEN_REPORTS:
            self._last = time.monotonic()
            print(activity + ("" if share is None else f" ({share:.0%})"), file=sys.stderr)
