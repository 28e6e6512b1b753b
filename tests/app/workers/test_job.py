import os
import time

import psutil

from tests.app.helpers import upload
from tests.app.workers import slow_work
from tests.expecting import expect
from tests.strategies import geometric
from wdviz.app.workers.job import Job
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.model.errors import Cancelled, InputError, SolverError


def finished(job):
    assert job.finished.wait(120)
    return job


def test_only_quick_work_stays_in_this_process():
    assert Job(slow_work.process_id, quick=True).result == os.getpid()
    assert finished(Job(slow_work.process_id)).result not in (None, os.getpid())


def test_quick_work_that_is_not_moves_to_a_worker_and_cancelling_ends_that():
    job = Job(slow_work.spin, quick=True)
    for _ in range(1200):
        if job.share is None:
            time.sleep(0.1)
    worker = int(job.activity)
    assert worker != os.getpid()
    job.cancel()
    assert isinstance(job.error, Cancelled)
    assert not psutil.pid_exists(worker)


def test_the_budget_stops_work_that_never_reports(monkeypatch):
    monkeypatch.setenv("WDVIZ_TIME_BUDGET", "1")
    assert "time budget of 1 " in str(finished(Job(slow_work.hang)).error)


def test_errors_and_crashes_come_back_as_messages():
    assert isinstance(finished(Job(slow_work.refuse)).error, InputError)
    assert isinstance(finished(Job(slow_work.crash)).error, SolverError)
    assert finished(Job(slow_work.process_id)).result


def test_a_request_that_cannot_be_loaded_fails_alone():
    # Several of pickle's frames follow the fault.
    rest = [str(number) for number in range(50_000)]
    failed = finished(Job(slow_work.process_id, slow_work.Unloadable(), rest))
    assert "ValueError" in str(failed.error)
    assert finished(Job(slow_work.process_id)).result


def test_a_long_solve_shows_the_graph_leaves_others_free_and_can_be_cancelled(app, open_app):
    other = open_app()
    text = instance_to_json(geometric(900, 1)).rstrip().removesuffix("}")
    upload(app, text + ', "settings": {"problem": "tree", "objective": "load"}}', wait=False)
    expect(app.page.get_by_role("progressbar")).to_be_visible()
    expect(app.narration).to_contain_text("900 vertices")
    other.page.get_by_role("radio", name="Tree").click()
    expect(other.page.get_by_role("list", name="Pseudocode")).to_contain_text("x* = 1")
    app.press("Cancel")
    expect(app.page.get_by_role("button", name="Start again")).to_be_visible()
    expect(app.page.get_by_role("button", name="Use batch pace").first).to_be_visible()
