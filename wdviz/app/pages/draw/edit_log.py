"""The server's end of the log. The browser repeats each edit until it sees it acknowledged."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from threading import Lock
from typing import Any
from uuid import uuid4

from wdviz.app.pages.draw.cells import Refusal
from wdviz.app.pages.draw.edits import Edit, carry_out, search
from wdviz.app.session.workspace import Workspace
from wdviz.model.errors import WdvizError
from wdviz.model.progress import Progress

_LEAVE_THE_GRAPH = ("focus", "run", "search", "stop")


class EditLog:
    def __init__(self) -> None:
        self.name = uuid4().hex  # under a new one, as after a restart, the browser sends again
        self.graph = ""  # renewed when a graph comes from elsewhere, which voids edits on their way
        self.done = 0  # the number of the last edit carried out
        self.refusals: deque[dict[str, Any]] = deque(maxlen=200)
        self.focus: str | None = None  # the vertex of a huge graph whose edges are all drawn
        self.search: Edit | None = None  # slow, so it waits for a place to show its progress
        self._run_after_search = False
        self._camera: str | None = None
        self._lock = Lock()  # a rerun may start while the one before is still here

    def receive(self, work: Workspace, log: Mapping[str, Any] | None) -> None:
        """Carry out the edits not yet seen."""
        with self._lock:
            if work.camera != self._camera:
                self.graph, self.focus, self.search = uuid4().hex, None, None
            for edit in log["edits"] if log and log["graph"] == self.graph else ():
                if edit["number"] > self.done:
                    self._take(work, edit)
                    self.done = edit["number"]
            self._camera = work.camera

    def replay(self, work: Workspace, edits: Sequence[Edit]) -> list[str]:
        """Carry out stored edits on the graph just restored for them. Returns what was refused."""
        problems = []
        with self._lock:
            earlier = len(work.past)
            for edit in edits:
                try:
                    # After a restart the editor still holds these, and must see them acknowledged.
                    self.done = max(self.done, edit["number"])
                    if (edit["do"] == "undo" and len(work.past) <= earlier) or (
                        edit["do"] == "redo" and not work.future
                    ):
                        problems.append(f"The history that {edit['do'].title()} needed has ended.")
                    elif edit["do"] not in _LEAVE_THE_GRAPH:
                        problems += [refusal.message for refusal in carry_out(work, edit)]
                except (LookupError, TypeError, ValueError):
                    problems.append("One is damaged.")
        return problems

    def finish_search(self, work: Workspace, progress: Progress) -> None:
        if (edit := self.search) is None:
            return
        try:
            search(work, edit, progress)
            work.view = "Run" if self._run_after_search else work.view
        except WdvizError as error:
            self._refuse(edit, [Refusal(str(error))])
        self.search, self._camera = None, work.camera

    def _take(self, work: Workspace, edit: Edit) -> None:
        if edit["do"] == "focus":
            self.focus = edit["id"]
        elif edit["do"] == "run":
            self._run_after_search = True
            # Stay if something was refused that the user has had no chance to see.
            unseen = any(refusal["number"] > edit["seen"] for refusal in self.refusals)
            work.view = work.view if unseen or self.search else "Run"
        elif edit["do"] == "search":
            self.search, self._run_after_search = edit, False
        else:
            self.search = None
            if edit["do"] != "stop":
                self._refuse(edit, carry_out(work, edit))
            if edit["do"] == "addEdge":
                self.focus = edit["u"]

    def _refuse(self, edit: Edit, refusals: Iterable[Refusal]) -> None:
        self.refusals.extend({"number": edit["number"], **asdict(r)} for r in refusals)
