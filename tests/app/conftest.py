from contextlib import closing

import pytest

from tests.browser import free_port
from tests.exports import FIRST_LOOK
from tests.warm.servers import WarmServer
from tests.warm.tabs import Tabs


@pytest.fixture(scope="session")
def server(browser):
    with WarmServer(str(FIRST_LOOK)) as running:
        yield running


@pytest.fixture(scope="session")
def own_server():
    """Makes a server for one test. All have the same port, and so can share their warm tabs."""
    port = free_port()
    return lambda *arguments: WarmServer(*arguments, port=port)


@pytest.fixture(scope="session")
def tabs(browser):
    with closing(Tabs(browser)) as tabs:
        yield tabs


@pytest.fixture
def open_app(visit, server, tabs, request):
    """Gives one more `app`: at another server, `size` or `theme`, or as a second person."""
    taken, failures = [], request.session.testsfailed
    streamed = bool(request.node.get_closest_marker("streamed"))

    def open_page(at=server, link=None, **options):
        taken.append(tabs.take(at.url, streamed=streamed, **options))
        return visit(link or at.url, tab=taken[-1])

    yield open_page
    for tab in taken:
        tab.spoilt |= request.session.testsfailed > failures  # it may be stuck


@pytest.fixture
def app(open_app):
    """A new person who has just opened the app on *A first look*."""
    return open_app()
