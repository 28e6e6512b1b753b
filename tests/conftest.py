import os
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

from tests.browser import HOW_TO_GET_A_BROWSER, Visit, find_browser, launch_browser

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("WDVIZ_CORPUS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set WDVIZ_CORPUS to the folder of public graph files")
    return Path(folder)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        path = find_browser(playwright)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(HOW_TO_GET_A_BROWSER)
        yield launch_browser(playwright, path)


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
        finished.context.close()
    assert not any(tracebacks)
    assert [problem for v in visits for problem in v.errors + v.outside_requests] == []
