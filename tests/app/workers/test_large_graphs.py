"""Nothing that grows with a large graph's edges is done in the server's own process."""

import random
import time

import pytest
from streamlit.testing.v1 import AppTest

from wdviz.app.pages.run import details, why_work
from wdviz.app.panels import algorithm_choice
from wdviz.app.session import codes
from wdviz.app.upload import reading
from wdviz.app.workers import tasks
from wdviz.app.workers.job import Job
from wdviz.formats import File, ReadOptions
from wdviz.formats.own.run_file import run_to_json
from wdviz.formats.own.samples import samples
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
        seen["why"] = Replies(run).to(Question("rows"), run.film.first_solution)["answers"] or None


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
    assert len(seen["details"].vertices) == 70
    names = [region["name"] for region in seen["details"].family["sets"]["0"]]
    assert len(run.families.named_later) >= sum(name.startswith("U") for name in names) > 0
    assert [region.name for region in run.families.of(0)] == names

    app.session_state.file = File(run_to_json(run.trace).encode(), "run.json")
    again = settled(app)["run"]
    assert again is not run
    assert again.trace.edges == run.trace.edges
    assert "solve" not in app.session_state.jobs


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
