import gc
import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

from tests.browser import HOW_TO_GET_A_BROWSER, Tab, Visit, find_browser, launch_browser

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# The cores are taken by other tests, and idle BLAS threads spin. Servers inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Fewer processes to talk between, less of the compiling that pays off only in a long visit, and
# memory in place of garbage collection.
_FRUGAL = (
    "--disable-gpu",
    "--in-process-gpu",
    "--enable-features=NetworkServiceInProcess2",
    "--process-per-site",
    "--js-flags=--no-turbofan --invocation-count-for-maglev=2500"
    " --single-threaded-gc --no-flush-bytecode --no-memory-reducer"
    " --min-semi-space-size=16 --max-semi-space-size=16 --initial-old-space-size=512",
)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")


class _Shares:
    """xdist gives each process a stretch of the list, and an idle one steals from another's end.

    Tests with a browser go to the start of every stretch but the last, whose process then needs
    no browser and no server, and works while the others wait for theirs.
    """

    @pytest.hookimpl(trylast=True)  # after -m has selected
    def pytest_collection_modifyitems(self, items):
        count = int(os.environ["PYTEST_XDIST_WORKER_COUNT"])
        slow = [item for item in items if "browser" in item.fixturenames]
        slow.sort(key=lambda item: "own_server" not in item.fixturenames)  # they share a tab
        rest = [item for item in items if "browser" not in item.fixturenames]
        ordered = []
        for left in range(count, 1, -1):
            size, taken = (len(slow) + len(rest)) // left, -(-len(slow) // (left - 1))
            filling = max(size - taken, 0)
            ordered += slow[:taken] + rest[:filling]
            del slow[:taken], rest[:filling]
        items[:] = ordered + slow + rest


def pytest_configure(config):
    gc.set_threshold(200_000, 20, 100)
    if hasattr(config, "workerinput"):
        config.pluginmanager.register(_Shares())


def pytest_collection_finish():
    """The libraries are loaded by now, and the garbage collector need not walk them again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _no_progress_by_the_clock(monkeypatch):
    """What a command prints must not depend on how busy the machine is."""
    monkeypatch.setattr("wdviz.cli.options._SECONDS_BETWEEN_REPORTS", float("inf"))


@pytest.fixture(autouse=True)
def _own_main_module():
    """Streamlit's AppTest leaves its script there, which a spawned process would then run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("WDVIZ_CORPUS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set WDVIZ_CORPUS to the folder of public graph files")
    return Path(folder)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        # The shell is the same engine, without the cost of the browser's own windows.
        path = find_browser(playwright, "chromium-headless-shell")
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(HOW_TO_GET_A_BROWSER)
        yield launch_browser(playwright, path, *_FRUGAL)


@pytest.fixture(autouse=True)
def _painted_only_if_marked(request, monkeypatch):
    monkeypatch.setattr(Tab, "painted", bool(request.node.get_closest_marker("painted")))


@pytest.fixture
def visit(browser):
    """Opens an address as a new person. No visit may raise an error or call the internet."""
    visits = []

    def open_page(url, **options):
        visits.append(Visit(browser, url, **options))
        return visits[-1]

    yield open_page
    tracebacks = [v.page.get_by_test_id("stException").all_inner_texts() for v in visits]
    for finished in visits:
        finished.tab.leave()
    assert not any(tracebacks)
    assert [problem for v in visits for problem in v.errors + v.outside_requests] == []
