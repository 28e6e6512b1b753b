import pytest

from tests.browser import Server


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture
def app(visit, server):
    """A new person who has just opened the app."""
    return visit(server.url)
