"""What a step shows beyond its frame. Worker processes load this, so it needs no Streamlit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wdviz.app.workers.tasks import Run
from wdviz.model.progress import Progress, silent
from wdviz.view.step_tables import StepTables


@dataclass(frozen=True)
class Details:
    step: int
    iteration: int | None
    edges: pd.DataFrame
    vertices: pd.DataFrame
    course: pd.DataFrame | None
    family: dict[str, Any] | None  # unless the player has it already


def details_of(run: Run, step: int, progress: Progress = silent) -> Details:
    progress(f"Working out step {step + 1}", None)
    now = StepTables(run.trace, run.film.frames, step)
    # With moves, the cost is settled after the iterations.
    course = None if run.trace.moves else now.course()
    return Details(step, now.iteration, now.edges(), now.vertices(), course, run.family_at(step))
