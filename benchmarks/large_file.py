"""What one person's large graph costs the server's own process, which everyone else shares.

    python -m benchmarks.large_file PATH/TO/pr1002.tsp [--run SAVED_RUN] [--clone FOLDER]

Each line gives that process's processor seconds, without its workers', and how long another person
meanwhile waited for the run of a changed sample. With --clone, that folder's wdviz is measured.
"""

from __future__ import annotations

import argparse
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.timing import show
from tests.app.pages.draw.drawing import Drawing
from tests.app.pages.run.asking import Asker
from tests.browser import ROOT, Server, Visit, find_browser, launch_browser

_PATIENCE_MILLISECONDS = 300_000
_REPLIES_AT_REST = 5
_TOKEN = "globalThis.wdviz?.sharedStage().token"
_NEW_RUN = (
    f"(old) => {_TOKEN} !== old && globalThis.wdviz?.sharedStage().player.film?.frames.length > 1"
)


class Bystander:
    """Another person, in a browser of their own, who changes a sample's bounds again and again."""

    def __init__(self, url: str) -> None:
        self.waits: list[float] = []
        self._ready, self._over = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._visit, args=(url,), daemon=True)

    def __enter__(self) -> Bystander:
        self._thread.start()
        self._ready.wait(_PATIENCE_MILLISECONDS / 1000)
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self._thread.join()

    def replies_since(self, first: int) -> str:
        waits = self.waits[first:]
        if not self._thread.is_alive() or not waits:
            return "no reply"
        return f"{len(waits)} replies, median {median(waits):.2f} s, longest {max(waits):.2f} s"

    def _visit(self, url: str) -> None:
        with sync_playwright() as playwright:
            visit = _visitor(playwright, url)
            for bound in count(10):
                start = time.monotonic()
                with until_new_run(visit, polling=20):
                    visit.type("Every bound", str(bound))
                self.waits.append(time.monotonic() - start)
                if len(self.waits) > _REPLIES_AT_REST:
                    self._ready.set()
                if self._over.wait(1):
                    return


def _visitor(playwright: Any, url: str) -> Any:
    browser = launch_browser(playwright, find_browser(playwright, "chromium-headless-shell"))
    visit = Visit(browser, url)
    visit.page.set_default_timeout(_PATIENCE_MILLISECONDS)
    return visit


@contextmanager
def measured(server: Any, other: Bystander, what: str) -> Iterator[None]:
    """Until the workers are at rest again. The other person's share of the time is included."""
    process = psutil.Process(server.process.pid)

    def seconds(*processes: psutil.Process) -> float:
        try:
            return sum(sum(each.cpu_times()[:2]) for each in processes)
        except psutil.NoSuchProcess:
            return 0

    before, first, last = seconds(process), len(other.waits), -1.0
    yield
    while abs((now := seconds(*process.children())) - last) > 0.05:
        last = now
        time.sleep(1.5)
    show(f"{what}: {seconds(process) - before:.1f} s; {other.replies_since(first)}")


@contextmanager
def until_new_run(visit: Any, polling: int = 500) -> Iterator[None]:
    old = visit.page.evaluate(_TOKEN)
    yield
    visit.page.wait_for_function(_NEW_RUN, arg=old, polling=polling)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graph", type=Path)
    parser.add_argument("--run", type=Path, help="a saved run to open afterwards")
    parser.add_argument("--clone", type=Path, help="another version, to open, change and solve in")
    options = parser.parse_args()
    expect.set_options(timeout=_PATIENCE_MILLISECONDS)
    root = (options.clone or ROOT).resolve()
    with (
        Server(cwd=root, env={**os.environ, "PYTHONPATH": str(root)}) as server,
        Bystander(server.url) as other,
        sync_playwright() as playwright,
    ):
        show(f"at rest: {other.replies_since(1)}")
        step = partial(measured, server, other)
        visit = _visitor(playwright, server.url)
        page = visit.page
        uploader = page.locator("[data-testid=stFileUploader]:visible input")
        with step("open and solve"), until_new_run(visit):
            uploader.set_input_files(options.graph)
        for field in ("k", "Every bound"):
            with step(f"{field} = 2"), until_new_run(visit):
                visit.type(field, "2")
        if options.clone:
            return
        with step("three steps, each with its family and tables"):
            visit.fetch_tables()
            for iteration in range(3):
                visit.go_to("solve", iteration)
                expect(page.get_by_text(f"Edges in iteration {iteration + 1},")).to_be_attached()
        with step("What is the LP?"):
            Asker(visit).ask("What is the LP?")
            expect(page.locator(".wd-sheet .wd-tabs, .wd-sheet table").first).to_be_visible()
        with step("reload and solve"), until_new_run(visit):
            page.reload()
        if options.run:
            with step("open the saved run"), until_new_run(visit):
                uploader.set_input_files(options.run)
        with step("Draw, and change all costs"):
            draw = Drawing(visit).switch_to("Draw")
            draw.press("Change all")
            draw.type("All costs", "2")
            draw.settle()


if __name__ == "__main__":
    main()
