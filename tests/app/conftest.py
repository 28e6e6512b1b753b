from contextlib import closing

import pytest

from tests.browser import Server, Tabs
from tests.exports import FIRST_LOOK


@pytest.fixture(scope="session")
def server(browser):
    with Server(str(FIRST_LOOK)) as running:
        yield running


@pytest.fixture(scope="session")
def tabs(browser, server):
    with closing(Tabs(browser, server.url)) as tabs:
        yield tabs


@pytest.fixture
def app(visit, server, tabs, request):
    """A new person who has just opened the app on *A first look*."""
    tab, failures = tabs.take(), request.session.testsfailed
    yield visit(server.url, tab=tab)
    if request.session.testsfailed > failures:
        tab.spoilt = True  # it may be stuck
