"""Work that nobody waits for ends, and holds nobody up."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace

import psutil
import pytest

from tests.app.helpers import upload
from tests.app.workers import slow_work
from tests.browser import ROOT
from tests.expecting import expect
from tests.strategies import geometric
from wdviz.app.workers import job as jobs
from wdviz.app.workers.job import Abandoned, Job
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.model.settings import Settings

SERVER = """
import signal, sys
from tests.app.workers import slow_work
from wdviz.app.workers.job import Job
signal.signal(signal.SIGINT, lambda *_: sys.exit())
Job(getattr(slow_work, sys.argv[1])).finished.wait()
"""


def until(condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def test_a_chore_passes_a_full_house_and_a_solve_takes_an_unwanted_place(monkeypatch):
    monkeypatch.setattr(jobs, "_for_solves", jobs._Places(1))
    monkeypatch.setattr(jobs, "_GRACE_SECONDS", 600)
    gone = threading.Event()
    holder = Job(slow_work.hang_after_a_word, wanted=lambda: not gone.is_set())
    until(lambda: holder.share)
    waiting = Job(slow_work.process_id)
    chore = Job(slow_work.process_id, turn=threading.Semaphore())
    assert until(lambda: chore.result)
    assert not holder.finished.is_set()
    assert not waiting.finished.is_set()
    gone.set()
    assert until(lambda: waiting.result)
    assert isinstance(holder.error, Abandoned)
    assert not psutil.pid_exists(int(holder.activity))


@pytest.mark.skipif(os.name != "posix", reason="sends signals to a process group")
@pytest.mark.parametrize(("work", "stop"), [("refuse_when_orphaned", 2), ("hang_aloud", 9)])
def test_workers_leave_in_silence_with_the_server(work, stop):
    command = [sys.executable, "-c", SERVER, work]
    with subprocess.Popen(
        command, cwd=ROOT, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as server:
        assert server.stderr.readline() == "working\n"
        (worker,) = psutil.Process(server.pid).children()
        (os.killpg if stop == signal.SIGINT else os.kill)(server.pid, stop)
        try:
            assert server.communicate(timeout=20)[1] == ""  # the worker holds that pipe too
        finally:
            with suppress(psutil.NoSuchProcess):
                worker.kill()


def held_solver(app, server, known=()):
    """The worker of the page's solve, paused so that it can only end by being stopped."""
    expect(app.narration).to_contain_text("900 vertices", timeout=90_000)
    expect(app.page.locator(".st-key-messages .stProgress")).not_to_have_text("Starting")

    def only_busy():
        with suppress(psutil.NoSuchProcess):
            workers = set(psutil.Process(server.process.pid).children(recursive=True)) - set(known)
            before = {worker: worker.cpu_times().user for worker in workers}
            app.page.wait_for_timeout(500)
            busy = [worker for worker in workers if worker.cpu_times().user > before[worker]]
            return len(busy) == 1 and busy[0]

    worker = until(only_busy)
    worker.suspend()
    return worker


def test_a_solve_ends_with_its_page_and_with_its_view(app, server):
    slow = replace(geometric(900, 1), settings=Settings(problem="tree", objective="load"))
    upload(app, instance_to_json(slow), wait=False)
    first = held_solver(app, server)
    app.page.reload()
    second = held_solver(app, server, [first])
    until(lambda: not first.is_running())
    assert second.is_running()
    app.page.get_by_role("radio", name="Learn").click()
    until(lambda: not second.is_running())
    app.page.get_by_role("radio", name="Run").click()
    app.press("Cancel")  # it has started again by itself
    expect(app.page.get_by_role("button", name="Start again")).to_be_visible()
