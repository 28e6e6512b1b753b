"""The work is kept in the user's browser, so that it outlives a reload and the server."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from threading import Lock
from typing import Any
from uuid import uuid4

import streamlit as st

from wdviz.app.pages.draw.edit_log import EditLog
from wdviz.app.session import workspace as workspaces
from wdviz.app.session.cards import card, card_of_code
from wdviz.app.session.codes import decoded, encoded, is_decoded
from wdviz.app.session.link import MOST_CHARACTERS, link_is_decoded, open_link, restore
from wdviz.app.session.own_rule import preferred
from wdviz.app.session.patches import patch, patched
from wdviz.app.session.workspace import Moment, Workspace
from wdviz.app.ui.components import mount, news
from wdviz.app.workers.tasks import is_huge
from wdviz.formats.own.link_code import Stored
from wdviz.model.errors import InputError
from wdviz.model.limits import MAX_UNPACKED_BYTES

_RENAMED_VIEWS = {"Primer": "Learn"}  # a released record may name the old one
_NOT_KEPT = (
    "Your work is not being kept: this browser's site data is blocked or full. "
    "To keep a graph, download it from Share."
)


@dataclass
class _Exchange:
    """One object, since a rerun can be cut short wherever it touches the session's state."""

    session: str = field(default_factory=lambda: uuid4().hex)
    greeted: bool = False
    arriving: dict[str, Any] | None = None  # until it has been opened or refused
    cards: dict[str, Any] = field(default_factory=dict)  # for the browser's records that lack one
    entries: dict[str, tuple[object, dict[str, Any]]] = field(default_factory=dict)  # by document
    bases: dict[str, tuple[Stored, str]] = field(default_factory=dict)  # the last whole codes
    lock: Lock = field(default_factory=Lock)  # the rerun before may still be opening a graph

    def news(self, name: str) -> dict[str, Any] | None:
        """After a restart the browser first repeats what it told the last server."""
        message = news("autosave", name)
        return message if message and message["session"] == self.session else None

    def entry(self, graph: Workspace | Moment) -> dict[str, Any] | None:
        """The open graph, or one that was left, as the browser stores it, once it has its code."""
        stored, document = Stored(graph.instance, graph.settings, graph.scale), graph.document
        source, entry = self.entries.get(document, (None, {}))
        if source != (stored, graph.own):
            if (code := self._code(stored, document)) is None:
                return None
            entry = {"document": document, "code": code, **card(graph.instance, code, graph.own)}
            self.entries[document] = (stored, graph.own), entry
        return entry

    def _code(self, stored: Stored, document: str) -> str | None:
        """Of a huge graph, the last code with a patch, so that no change waits for a worker."""
        if is_huge(stored.instance) and document in self.bases:
            base, code = self.bases[document]
            if stored == base:
                return code
            if changes := patch(base, stored):
                return f"{code}~{changes}"
        if whole := encoded(stored, document):
            self.bases[document] = stored, whole
        return whole


def has_greeted() -> bool:
    return _exchange().greeted


def take_saved_work(work: Workspace, log: EditLog, views: Collection[str]) -> bool:
    """Open what the browser hands over. False until it has said what it holds."""
    state, exchange = st.session_state, _exchange()
    with exchange.lock:
        message = exchange.arriving = exchange.news("arrival") or exchange.arriving
        if message and _is_decoded(message):
            opening, is_first, exchange.greeted = work.instance, not exchange.greeted, True
            for key, code in message.get("bare", {}).items():
                exchange.cards[key] = card_of_code(str(code))
            if notice := _receive(work, log, message, views, is_first):
                state.notice = notice
            exchange.arriving = None  # only now, as the next rerun can cut this one short
            if is_first:
                brought = message.get("link") or message.get("hasGraphs")
                state.first_visit = not (
                    brought or work.instance != opening or workspaces.has_first_instance()
                )
    if log.unmade and not log.stored:
        state.notice = f"Not all of your last edits could be made. {log.unmade[0]}"
        log.unmade.clear()
    if message := exchange.news("kept"):
        for document, moment in list(work.left.items()):
            entry = exchange.entry(moment)
            if entry and message["digests"].get(document) == entry["digest"]:
                work.left.pop(document, None)
    if exchange.news("unkept"):
        st.toast(_NOT_KEPT, duration="long")
    return exchange.greeted


def autosave(work: Workspace, log: EditLog) -> None:
    """Send the graph together with the number of the last edit in it, so that none counts twice."""
    exchange = _exchange()
    log.follow(work)  # another graph may have been opened since the edits were taken
    data = {
        "session": exchange.session,
        "resumeClosedTab": not workspaces.has_first_instance(),
        "longestLink": MOST_CHARACTERS,
    }
    # During a replay the browser's record, with its edits, is ahead of the workspace.
    if exchange.greeted and not log.stored:
        current, left = exchange.entry(work), list(map(exchange.entry, list(work.left.values())))
        data["isBehind"] = not (current and all(left))
        if current:
            data |= {**current, "log": log.graph, "done": log.done, "cards": exchange.cards}
            data["left"] = list(filter(None, left))
        for document in exchange.entries.keys() - {work.document, *work.left}:
            exchange.entries.pop(document, None)
            exchange.bases.pop(document, None)
    messages = {f"on_{name}_change": lambda: None for name in ("arrival", "back", "kept", "unkept")}
    mount("mountAutosave", "autosave", data, **messages)


def save_place(work: Workspace) -> None:
    """Apart from the code, which may be megabytes, and after the view, which may set the step."""
    mount("mountPlace", "place", {"document": work.document, "step": work.step, "view": work.view})


def _exchange() -> _Exchange:
    exchange: _Exchange = st.session_state.setdefault("exchange", _Exchange())
    return exchange


def _is_decoded(message: Mapping[str, Any]) -> bool:
    saved, link = message.get("saved"), message.get("link")
    if saved and not is_decoded(str(saved.get("code")).partition("~")[0], MAX_UNPACKED_BYTES):
        return False
    return not link or link_is_decoded(link)


def _receive(
    work: Workspace,
    log: EditLog,
    message: Mapping[str, Any],
    views: Collection[str],
    is_first: bool,
) -> str:
    """Returns what the user must be told."""
    problem = ""
    try:
        if (saved := message.get("saved")) and (is_first or message.get("chosen")):
            problem = "The work saved in this browser cannot be opened."
            _restore(work, saved)
            if is_first:
                work.past.clear()  # the sample that the session began with was never seen
                view = _RENAMED_VIEWS.get(str(saved.get("view")), str(saved.get("view")))
                work.view = view if view in views else work.view
            elif work.view == "Gallery":
                work.view = "Run"
            log.replay(work, saved.get("edits", ()))
        if message.get("link"):
            problem = "The link cannot be opened, so your own work stays."
            open_link(work, message["link"])
    except InputError as error:
        return f"{problem} {error}"
    return ""


def _restore(work: Workspace, saved: Mapping[str, Any]) -> None:
    code, _, changes = str(saved.get("code")).partition("~")
    base = decoded(code, MAX_UNPACKED_BYTES)
    restore(work, patched(base, changes) if changes else base)
    work.document = str(saved.get("document", work.document))
    _exchange().bases[work.document] = base, code
    work.own = bool(saved.get("own", work.own))
    work.settings = preferred(work.settings)
    work.step = saved["step"] if isinstance(saved.get("step"), int) else None
