"""What one person's large graph costs the server's own process, which everyone else shares.

    python -m benchmarks.large_file PATH/TO/pr1002.tsp [--run SAVED_RUN]

Times are that process's processor seconds, without its workers'.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.solver import show
from tests.app.pages.run.asking import Asker
from tests.browser import Server, Visit, find_browser, launch_browser

_PATIENCE_MILLISECONDS = 300_000
_TOKEN = "globalThis.wdviz?.sharedStage().token"
_NEW_RUN = (
    f"(old) => {_TOKEN} !== old && globalThis.wdviz?.sharedStage().player.film?.frames.length > 1"
)


@contextmanager
def measured(server: Any, what: str) -> Iterator[None]:
    """Until the server and all its workers are at rest again."""
    process = psutil.Process(server.process.pid)

    def seconds(*processes: psutil.Process) -> float:
        try:
            return sum(sum(each.cpu_times()[:2]) for each in processes)
        except psutil.NoSuchProcess:
            return 0

    before, last = seconds(process), -1.0
    yield
    while abs((now := seconds(process, *process.children())) - last) > 0.05:
        last = now
        time.sleep(1.5)
    show(f"{what}: {seconds(process) - before:.1f} s")


@contextmanager
def until_new_run(visit: Any) -> Iterator[None]:
    old = visit.page.evaluate(_TOKEN)
    yield
    visit.page.wait_for_function(_NEW_RUN, arg=old, polling=500)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graph", type=Path)
    parser.add_argument("--run", type=Path, help="a saved run to open afterwards")
    options = parser.parse_args()
    expect.set_options(timeout=_PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright, Server() as server:
        browser = launch_browser(playwright, find_browser(playwright, "chromium-headless-shell"))
        visit = Visit(browser, server.url)
        page = visit.page
        page.set_default_timeout(_PATIENCE_MILLISECONDS)
        uploader = page.locator("[data-testid=stFileUploader]:visible input")
        with measured(server, "open and solve"), until_new_run(visit):
            uploader.set_input_files(options.graph)
        for field in ("k", "Every bound"):
            with measured(server, f"{field} = 2"), until_new_run(visit):
                visit.type(field, "2")
        with measured(server, "three steps, each with its family and tables"):
            for iteration in range(3):
                visit.go_to("solve", iteration)
                expect(page.get_by_text(f"Edges in iteration {iteration + 1},")).to_be_attached()
        with measured(server, "What is the LP?"):
            Asker(visit).ask("What is the LP?")
            expect(page.locator(".wd-sheet .wd-tabs, .wd-sheet table").first).to_be_visible()
        with measured(server, "reload and solve"), until_new_run(visit):
            page.reload()
        if options.run:
            with measured(server, "open the saved run"), until_new_run(visit):
                uploader.set_input_files(options.run)


if __name__ == "__main__":
    main()
