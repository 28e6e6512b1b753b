"""One piece of long work: it reports progress, can be cancelled, and has a time budget."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Generic, TypeVar

from wdviz.app.workers.process import Worker
from wdviz.model.errors import Cancelled, InputError, WdvizError
from wdviz.model.numbers import whole

Result = TypeVar("Result")

_QUICK_CPU_SECONDS = 0.8
_MOST_WORKERS = max(4, os.cpu_count() or 1)
_MOST_IDLE_WORKERS = 2
_RETIRE_AFTER_SECONDS = 10  # a worker that ran this long is likely to hold much memory

_places = threading.BoundedSemaphore(_MOST_WORKERS)
_idle: list[Worker] = []


def time_budget() -> int:
    """Seconds for one job."""
    seconds = whole(os.environ.get("WDVIZ_TIME_BUDGET") or 300, "WDVIZ_TIME_BUDGET")
    if not 0 < seconds <= 10**6:
        raise InputError(f"WDVIZ_TIME_BUDGET is {seconds}. Give from 1 to 1000000 seconds.")
    return seconds


class Job(Generic[Result]):
    """Calls `function(*arguments, progress=…)` in a worker process; all of it must pickle.

    A `quick` job is first tried in the calling thread, which spares small work the round trip.
    """

    def __init__(
        self, function: Callable[..., Result], *arguments: Any, quick: bool = False
    ) -> None:
        self.activity = "Starting"
        self.share: float | None = None
        self.result: Result | None = None
        self.error: WdvizError | None = None
        self.finished = threading.Event()
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._budget = time_budget()
        if quick:
            self._try_here(function, arguments)
        if not self.finished.is_set():
            threading.Thread(target=self._run, args=(function, arguments), daemon=True).start()

    def cancel(self, why: str = "Cancelled.") -> None:
        with self._lock:
            if not self.finished.is_set():
                self.error = Cancelled(why)
                if self._worker:
                    self._worker.stop()
                self.finished.set()

    def _finish(self, result: Result | None, error: WdvizError | None) -> None:
        with self._lock:
            self._worker = None
            if not self.finished.is_set():
                self.result, self.error = result, error
                self.finished.set()

    def _report(self, activity: str, share: float | None) -> None:
        self.activity, self.share = activity, share

    def _try_here(self, function: Callable[..., Result], arguments: tuple[Any, ...]) -> None:
        deadline = time.thread_time() + _QUICK_CPU_SECONDS

        def watch(activity: str, share: float | None) -> None:
            if time.thread_time() > deadline:
                raise Cancelled

        try:
            with suppress(Cancelled):
                self._finish(function(*arguments, progress=watch), None)
        except WdvizError as error:
            self._finish(None, error)

    def _run(self, function: Callable[..., Result], arguments: tuple[Any, ...]) -> None:
        while not _places.acquire(timeout=0.2):
            self.activity = "Waiting for other people's runs to finish"
            if self.finished.is_set():
                return
        worker, started = _take_worker(), time.monotonic()
        why = f"Stopped at the time budget of {self._budget} seconds (WDVIZ_TIME_BUDGET sets it)."
        timer = threading.Timer(self._budget, self.cancel, [why])
        timer.daemon = True
        timer.start()
        try:
            with self._lock:
                self._worker = None if self.finished.is_set() else worker
            if self._worker:
                self._finish(worker.call(function, arguments, self._report), None)
        except WdvizError as error:
            self._finish(None, error)
        finally:
            timer.cancel()
            self.cancel("wdviz failed; the server's log has the details.")  # unless finished
            brief = time.monotonic() - started < _RETIRE_AFTER_SECONDS
            if worker.alive and brief and len(_idle) < _MOST_IDLE_WORKERS:
                _idle.append(worker)
            else:
                worker.stop()
            _places.release()


def _take_worker() -> Worker:
    with suppress(IndexError):
        while not (worker := _idle.pop()).alive:
            pass
        return worker
    return Worker()
