"""Opening uploaded files, and the session's account of the last ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import streamlit as st

from wdviz.app.session.runs import open_run
from wdviz.app.session.workspace import Workspace
from wdviz.app.upload.changes import carried_over
from wdviz.formats import File, Reading, ReadOptions, read_files
from wdviz.formats.detect import SAVED_RUN
from wdviz.formats.reading import kind_of
from wdviz.formats.text.decoding import decode, unpacked
from wdviz.model.errors import InputError, WdvizError
from wdviz.model.instance import Instance

_LAST = "last upload"


@dataclass(frozen=True)
class Upload:
    files: tuple[File, ...]
    options: ReadOptions
    result: Reading | WdvizError
    beside: Instance  # the workspace's graph afterwards
    as_read: Instance | None  # what the graph's file last gave, before the user's changes
    lone_table: File | None = None  # refused with the earlier graph, but perhaps meant for another
    token: str = field(default_factory=lambda: uuid4().hex)


@dataclass(frozen=True)
class Opener:
    work: Workspace

    @property
    def last(self) -> Upload | None:
        """The last upload, while the vertices and edges are those that it left."""
        upload: Upload | None = st.session_state.get(_LAST)
        now = self.work.instance
        if upload and (upload.beside.ids, upload.beside.edges) == (now.ids, now.edges):
            return upload
        return None

    def keep(self, upload: Upload | None) -> None:
        st.session_state[_LAST] = upload

    def open(
        self, files: Sequence[File], options: ReadOptions, as_read: Instance | None = None
    ) -> Upload:
        """Read the files and open the graph, or else keep the refusal to show."""
        result: Reading | WdvizError
        try:
            result = read_files(files, options)
            if result.format == SAVED_RUN and len(files) == 1:
                open_run(self.work, decode(unpacked(files[0].data), None, []).encode("utf-8"))
            elif as_read is None:
                self.work.open(result.instance)
            else:
                settings = self.work.settings.overridden(choices=())
                self.work.open(carried_over(as_read, self.work.instance, result.instance))
                self.work.settings = settings
            as_read = result.instance
        except WdvizError as error:
            result = error.with_traceback(None)
        upload = Upload(tuple(files), options, result, self.work.instance, as_read)
        self.keep(upload)
        return upload

    def add(self, files: Sequence[File]) -> Upload:
        """A table joins the graph that came before it, and a graph the table that waits for it."""
        before = self.last
        kinds = set(map(_kind, files)) if before else set()
        earlier = {_kind(file): file for file in before.files} if before else {}
        kept = [file for kind, file in earlier.items() if kind not in kinds]
        if before and "graph" in earlier and "graph" not in kinds:
            upload = self.open([*kept, *files], before.options, before.as_read)
            if kinds == {"vertex table"} and not isinstance(upload.result, Reading):
                self.keep(upload := replace(upload, lone_table=files[0]))
            return upload
        if kept and "graph" not in earlier and "graph" in kinds:
            together = self.open([*files, *kept], ReadOptions())
            if isinstance(together.result, Reading):
                return together
        return self.open(files, ReadOptions())

    def change(self, **changes: Any) -> None:
        if upload := self.last:
            self.open(upload.files, replace(upload.options, **changes), upload.as_read)


def _kind(file: File) -> str:
    try:
        return kind_of(file)
    except InputError:
        return "graph"
