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
def open_app(visit, server, tabs, request):
    """Gives `app` at another `size` or `theme`. For a second person there is `visit`."""
    taken, failures = [], request.session.testsfailed

    def open_page(**options):
        assert not taken, "there is one warm tab"
        taken.append(tabs.take(**options))
        return visit(server.url, tab=taken[0])

    yield open_page
    if taken and request.session.testsfailed > failures:
        taken[0].spoilt = True  # it may be stuck


@pytest.fixture
def app(open_app):
    """A new person who has just opened the app on *A first look*."""
    return open_app()
