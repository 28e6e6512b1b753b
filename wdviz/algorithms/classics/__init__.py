"""The algorithms that led to the paper's, as its Section 2 reviews them."""

from __future__ import annotations

from wdviz.algorithms.classics.catalogue import CATALOGUE, as_run, wished
from wdviz.algorithms.classics.rounding import run_rounding
from wdviz.algorithms.goemans import run_goemans
from wdviz.algorithms.needs import misfit, misfits
from wdviz.algorithms.splitting_off import run_splitting_off
from wdviz.model.errors import InputError
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress
from wdviz.model.settings import Settings
from wdviz.model.trace import Trace

__all__ = ["CATALOGUE", "as_run", "misfit", "misfits", "run_classic", "wished"]


def run_classic(
    instance: Instance, settings: Settings, progress: Progress, *, record_rounds: bool
) -> Trace:
    """The trace records the settings that describe the run: see `as_run`."""
    name = settings.algorithm
    if reason := misfit(name, instance):
        raise InputError(f"The algorithm {name} does not fit this instance: it {reason}.")
    progress("Setting up the LP", None)
    runner = {"goemans": run_goemans, "splitting-off": run_splitting_off}.get(name, run_rounding)
    return runner(instance, as_run(settings), progress, record_rounds=record_rounds)
