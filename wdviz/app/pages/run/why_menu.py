"""The component that carries questions from the player to Python, and answers back."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from wdviz.app.pages.compare.held import hold
from wdviz.app.pages.run.bookmark import bookmark, place_at, stay_for_edit
from wdviz.app.pages.run.first_look import first_look, let_it_arrive
from wdviz.app.pages.run.why_replies import JOB, Replies
from wdviz.app.pages.run.why_sweep import serve_sweep
from wdviz.app.session.runs import Run, kept_run
from wdviz.app.session.workspace import Moment, Workspace
from wdviz.app.ui.components import mount
from wdviz.app.ui.widgets import has_changes
from wdviz.app.workers.background import forget_job
from wdviz.explain import point, your_turn
from wdviz.explain.cards import Question
from wdviz.explain.editing import carried_out
from wdviz.explain.topics import TOPICS, offered
from wdviz.explain.what_if import Edit
from wdviz.model.errors import InputError
from wdviz.model.settings import Settings
from wdviz.view.player.payload import to_json

_KEY = "why"


@dataclass
class _Asked:
    """What one session has been asked about one run."""

    run: Run
    earlier: Moment | None  # what Undo would bring back
    replies: Replies
    resume: Question | None  # the card to open with
    handled: object = None  # the id of the last request
    reply: str | None = None
    name: str = field(default_factory=lambda: uuid4().hex)


def why(work: Workspace, run: Run | None) -> None:
    _questions(work, run, _on_page(work))


def _on_page(work: Workspace) -> tuple[object, ...]:
    return work.instance, work.settings, work.view


@st.fragment
def _questions(work: Workspace, run: Run | None, drawn_for: tuple[object, ...]) -> None:
    """A question reruns this alone, even if a click on a button such as Undo is sent with it."""
    if _on_page(work) != drawn_for:
        st.rerun()
    data: dict[str, Any] = {"token": None}
    if run:
        asked = _asked_about(work, run)
        request = (st.session_state.get(_KEY) or {}).get("request")
        if request and request["token"] == run.token and request["id"] != asked.handled:
            asked.reply, changed = _serve(work, asked, request)
            asked.handled = request["id"]
            if changed and (look := first_look(work)):  # a rerun would keep the browser busy
                _mount({"token": None, "look": look})
                let_it_arrive()
            if changed or has_changes():
                st.rerun()
        steps = offered(asked.replies.subject)
        data = {
            "token": run.token,
            "round": asked.name,
            "menu": [[name, TOPICS[name].label, steps[name]] for name in steps],
            "graph": bookmark(work).name,
            "keepsCard": not _has_failed(run),
            "resume": asked.resume and asdict(asked.resume),
            "handled": asked.handled,
            "reply": asked.reply,
        }
    else:  # Undo may bring the last run back, with another card to resume
        st.session_state.pop("asked", None)
    _mount(data)


def _mount(data: dict[str, Any]) -> None:
    mount("mountWhy", _KEY, data, on_request_change=lambda: None)


def _has_failed(run: Run) -> bool:
    """Then a card kept from the last run would hide the reason, or the error in a user's rule."""
    trace = run.trace
    return trace.status != "solved" if trace.settings.rule_name else trace.status == "infeasible"


def _asked_about(work: Workspace, run: Run) -> _Asked:
    asked: _Asked | None = st.session_state.get("asked")
    earlier = work.past[-1] if work.past else None
    if asked is None or asked.run is not run or asked.earlier is not earlier:
        forget_job(JOB)
        # The last request may be for this very run, from before it was put aside.
        stale = ((st.session_state.get(_KEY) or {}).get("request") or {}).get("id")
        replies = Replies(run, _last_edit(work))
        asked = _Asked(run, earlier, replies, st.session_state.pop("why resume", None), stale)
        st.session_state["asked"] = asked
    return asked


def _last_edit(work: Workspace) -> Edit | None:
    if (moment := work.before_edit) is None:
        return None
    before = kept_run(moment.instance, work.settings)
    return Edit(moment.change, before.trace if before else None)


def _serve(work: Workspace, asked: _Asked, request: dict[str, Any]) -> tuple[str | None, bool]:
    """The reply, and whether the workspace has changed."""
    subject = asked.replies.subject
    deed, question = (
        Question.from_data(data) if (data := request.get(part)) else None for part in ("do", "ask")
    )
    if deed and deed.topic == "repair":
        work.edit(asked.run.film.repairs[deed.option])
    elif deed and deed.topic in ("edit", "use", "revert"):
        return _edit(work, asked.run, deed, request["step"])
    elif deed and deed.topic == "point":
        if (found := asked.replies.found(deed.task)) is None:
            return to_json({"refusal": "Check the point again first."}), False
        stay_for_edit(work, asked.run, asked.run.film.first_solution)
        work.edit(found.with_costs(), "the costs for your point")
        work.settings = point.settings_for(found, work.settings)
        st.session_state["why resume"] = Question("point")
    elif deed and deed.topic == "compare":
        hold(work, place=place_at(asked.run.film, request["step"]))
        work.view = "Compare"
    elif deed and deed.topic == "sweep":
        return serve_sweep(work, asked.replies, deed)
    elif deed and deed.topic == "undo":
        _go_on(work, *your_turn.undone(subject), Question("turn"))
    elif deed and (legal := your_turn.continued(subject, deed)):
        _go_on(work, *legal, deed)
    elif question:
        return to_json(asked.replies.to(question, request["step"])), False
    else:
        forget_job(JOB)
        return None, False
    return None, True


def _edit(work: Workspace, run: Run, deed: Question, step: int) -> tuple[str | None, bool]:
    try:
        after, change = (None, "") if deed.topic == "revert" else carried_out(work.instance, deed)
    except InputError as error:
        return to_json({"refusal": str(error)}), False
    if after == work.instance:
        return to_json({"refusal": "Nothing has changed: type another number first."}), False
    stay_for_edit(work, run, step)
    if after is None:
        work.undo()
        if not work.settings.choices:  # picks belong with the step that they were made at
            work.step = None
    else:
        work.edit(after, change)
    st.session_state["why resume"] = Question("whatif", deed.edge, deed.vertices)
    return None, True


def _go_on(work: Workspace, settings: Settings, step: int | None, resume: Question) -> None:
    if settings != work.settings:
        st.session_state["why resume"] = resume
    work.settings, work.step = settings, step
