"""What a step shows beyond its frame. Worker processes load this, so it needs no Streamlit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wdviz.app.workers.tasks import Run
from wdviz.model.progress import Progress, silent
from wdviz.view.step_tables import StepTables


@dataclass(frozen=True)
class Tables:
    edges: pd.DataFrame
    vertices: pd.DataFrame
    course: pd.DataFrame | None


@dataclass(frozen=True)
class Details:
    step: int
    tables: Tables | None
    family: dict[str, Any] | None  # unless the player has it already


def details_of(run: Run, step: int, with_tables: bool, progress: Progress = silent) -> Details:
    progress(f"Working out step {step + 1}", None)
    return Details(step, _tables(run, step) if with_tables else None, run.family_at(step))


def _tables(run: Run, step: int) -> Tables:
    now = StepTables(run.trace, run.film.frames, step)
    # With moves, the cost is settled after the iterations.
    return Tables(now.edges(), now.vertices(), None if run.trace.moves else now.course())
