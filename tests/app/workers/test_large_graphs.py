"""Nothing that grows with a large graph's edges is done in the server's own process."""

import json
import random
import time

import pytest
from streamlit.testing.v1 import AppTest

from wdviz.app.pages.draw import bulk, editor_data, edits
from wdviz.app.pages.run import details, why_work
from wdviz.app.panels import algorithm_choice
from wdviz.app.session import codes
from wdviz.app.upload import reading
from wdviz.app.workers import tasks
from wdviz.app.workers.job import Job
from wdviz.formats import File, ReadOptions
from wdviz.formats.own.run_file import run_to_json
from wdviz.formats.own.samples import samples
from wdviz.lab.generators import generate
from wdviz.view.export import files
from wdviz.view.frames import builder, layout


def cities(size):
    spot = random.Random(1).randrange
    rows = "".join(f"{i + 1} {spot(900)} {spot(900)}\n" for i in range(size))
    head = f"NAME: t\nTYPE: TSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    return File(f"{head}{rows}EOF\n".encode(), "t.tsp")


def page():
    import streamlit as st

    from wdviz.app.pages.run.tables import details_at
    from wdviz.app.pages.run.why_replies import Replies
    from wdviz.app.panels.algorithm_choice import known_unfit
    from wdviz.app.session import codes
    from wdviz.app.session.runs import preview, run_for
    from wdviz.app.session.workspace import workspace
    from wdviz.app.upload.opener import Opener
    from wdviz.explain.cards import Question
    from wdviz.formats.own.link_code import Stored

    state, work = st.session_state, workspace()
    opener = Opener(work)
    if file := state.pop("file", None):
        opener.add([file])
    opener.proceed()
    state.seen = seen = {}
    if opener.busy:
        opener.show_progress()
        return
    seen["edges"] = preview(work).film.drawing.edges or None
    seen["unfit"] = known_unfit(work)
    seen["code"] = code = codes.encoded(Stored(work.instance, work.settings, work.scale))
    if code and not state.get("restored") and codes.is_decoded(code, 10**7):
        state.restored = codes.decoded(code, 10**7)
    seen["restored"] = state.get("restored")
    seen["run"] = run = run_for(work, work.settings)
    if run:
        seen["details"] = details_at(run, run.film.first_solution)
        seen["why"] = (
            Replies(run, None).to(Question("rows"), run.film.first_solution)["answers"] or None
        )


def draw_page():
    import streamlit as st

    from wdviz.app.pages.draw.page import _sheet, edit_log
    from wdviz.app.session.workspace import workspace

    state, work, log = st.session_state, workspace(), edit_log()
    if graph := state.pop("graph", None):
        work.open(graph)
        log.replay(work, state.stored)
    log.receive(work, {"graph": log.graph, "edits": state.sent})
    state.seen = {"sheet": None if log.job else _sheet(work, None, quietly=False)}


def settled(app):
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        assert not app.run(timeout=60).exception
        seen = app.session_state.seen
        if seen and all(value is not None for value in seen.values()):
            return seen
        for entry in app.session_state.jobs.values():
            entry.job.finished.wait(5)
    raise AssertionError(f"still waiting for some of {seen}")


def forbid(monkeypatch, *places):
    def refuse(*_):
        raise AssertionError("in the server's process")

    for owner, name in places:
        monkeypatch.setattr(owner, name, refuse)


def test_a_large_file_and_its_saved_run_are_left_to_workers(monkeypatch):
    monkeypatch.setattr(tasks, "_MOST_EDGES_IN_SERVER", 2_000)
    monkeypatch.setattr(tasks, "_MOST_BYTES_IN_SERVER", 20_000)
    app = AppTest.from_function(page)
    forbid(
        monkeypatch,
        (reading, "read_files"),
        (reading, "run_from_json"),
        (algorithm_choice, "misfits"),
        (codes, "encode"),
        (builder.FrameBuilder, "film"),
        (details, "StepTables"),
        (why_work, "answers"),
    )
    app.session_state.file = cities(70)
    seen = settled(app)
    run, work = seen["run"], app.session_state.workspace
    assert run.trace.instance.edges is work.instance.edges  # one copy in the server's memory
    assert seen["restored"].instance == work.instance
    assert len(seen["details"].tables.vertices) == 70
    family = seen["details"].family
    names = [family["regions"][place]["name"] for place in family["sets"]["0"]]
    assert len(run.families.named_later) >= sum(name.startswith("U") for name in names) > 0
    assert [region.name for region in run.families.of(0)] == names

    app.session_state.file = File(run_to_json(run.trace).encode(), "run.json")
    again = settled(app)["run"]
    assert again is not run
    assert again.trace.edges == run.trace.edges
    assert "solve" not in app.session_state.jobs


def test_slow_edits_and_the_editors_data_are_left_to_workers_and_keep_their_order(monkeypatch):
    monkeypatch.setattr(tasks, "_MOST_EDGES_IN_SERVER", 100)
    forbid(monkeypatch, (bulk, "_each_edge"), (edits, "laid_out"), (edits, "find_fractional"))
    forbid(monkeypatch, (editor_data, "shown_edges"))
    cost = {"do": "write", "table": "edges", "rows": [["a", "b", 0]], "cells": {"cost": "5"}}
    log = [{"do": "allCosts", "text": "3"}, cost, {"do": "addEdge", "u": "a", "v": "b"}]
    log += [{"do": "shared"}, {"do": "layOut"}, {"do": "search", "seed": "1"}]
    log = [{**edit, "number": number} for number, edit in enumerate(log, 1)]
    app = AppTest.from_function(draw_page)
    app.session_state.graph = generate("complete", 45, 1)
    app.session_state.stored, app.session_state.sent = log[:2], log
    sheet = json.loads(settled(app)["sheet"][1])
    assert [edge["cost"] for edge in sheet["edges"]] == ["5", *["3"] * 989, "1"]
    assert {edge["mu"] for edge in sheet["edges"]} == {"2"}
    assert len(app.session_state.workspace.past) == 6  # the graph and five edits, each once
    (refusal,) = app.session_state["edit log"].refusals
    assert (refusal["number"], "up to 20 vertices" in refusal["message"]) == (6, True)


def share_page():
    import streamlit as st

    from wdviz.app.panels.share import _contents
    from wdviz.app.session.runs import run_for
    from wdviz.app.session.workspace import workspace

    _contents(workspace(), run_for(workspace(), workspace().settings))
    export = st.session_state.jobs.get("export")
    st.session_state.seen = {"made": export and export.job.result}


def test_a_large_graphs_files_are_left_to_workers(monkeypatch):
    monkeypatch.setattr(tasks, "MANY", 1)
    monkeypatch.setattr(tasks, "_MOST_EDGES_IN_SERVER", 1)
    forbid(monkeypatch, (files, "_program"), (files, "instance_to_graphml"))
    app = AppTest.from_function(share_page).run(timeout=60)
    assert [each.label for each in app.get("download_button")] == []
    for label, start in (("LP file", b"\\ wdviz"), ("GraphML", b"<?xml")):
        next(button for button in app.button if button.label == label).click().run(timeout=60)
        assert settled(app)["made"].data.startswith(start)


@pytest.mark.parametrize(
    "text", ["graph { {a b c} -- {d e f} }", "".join(f"v{i} v{i + 1}\n" for i in range(50))]
)
def test_a_short_file_that_may_take_long_is_left_to_a_worker(monkeypatch, text):
    forbid(monkeypatch, (layout, "laid_out"))
    current = next(iter(samples().values()))
    job = Job(reading.opened, [File(text.encode(), "g")], ReadOptions(), None, current, quick=True)
    assert job.finished.wait(120)
    assert all(vertex.x is not None for vertex in job.result.upload.beside.vertices)
    assert job.result.upload.beside != current


def test_a_small_file_needs_no_worker():
    current = next(iter(samples().values()))
    job = Job(reading.added, [File(b"a b 3\nb c 4\n", "g")], None, current, quick=True)
    assert tasks.is_quick(job.result.upload.beside)
