"""What one browser session is working on."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import streamlit as st

from wdviz.formats.samples import samples
from wdviz.model.instance import Instance
from wdviz.model.settings import Settings
from wdviz.view.layout import drawing_scale, placed

_first_instance: Instance | None = None


@dataclass
class Workspace:
    instance: Instance  # every vertex has a position
    settings: Settings
    scale: float  # kept through edits, so that they do not move the picture
    step: int | None = None  # None for the film's opening step
    view: str = "Run"
    camera: str = field(default_factory=lambda: uuid4().hex)  # a new one fits the graph again

    def open(self, instance: Instance) -> None:
        """Start on another graph, with the settings that it suggests."""
        self.instance = placed(instance)
        self.settings = instance.settings
        self.scale = drawing_scale(self.instance)
        self.step = None
        self.camera = uuid4().hex

    def edit(self, instance: Instance) -> None:
        self.instance = instance
        self._start_again()

    def configure(self, **changes: Any) -> None:
        self.settings = replace(self.settings, **changes)
        self._start_again()

    def _start_again(self) -> None:
        self.settings = self.settings.overridden(choices=())
        self.step = None


def open_first(instance: Instance | None) -> None:
    """Have every new session start on this instance instead of the first sample."""
    global _first_instance
    _first_instance = instance


def has_first_instance() -> bool:
    return _first_instance is not None


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        instance = placed(_first_instance or next(iter(samples().values())))
        st.session_state.workspace = Workspace(instance, instance.settings, drawing_scale(instance))
    current: Workspace = st.session_state.workspace
    return current
