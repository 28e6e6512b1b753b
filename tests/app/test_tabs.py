"""What the other browser tests rely on: each is a new person, and none leaves the machine."""

from contextlib import closing

import pytest

from tests.browser import Tab, Tabs

STORE = """async () => {
    localStorage.a = sessionStorage.a = window.name = document.cookie = "a=1";
    addEventListener("pagehide", () => { localStorage.late = 1; });
    await new Promise((done) => { indexedDB.open("a").onsuccess = done; });
}"""
STORED = """async () => [
    localStorage.length, sessionStorage.length, window.name, document.cookie,
    await indexedDB.databases(), history.length,
]"""


@pytest.fixture
def own_tabs(browser, server):
    with closing(Tabs(browser, server.url)) as tabs:
        yield tabs


def test_a_tab_comes_back_with_nothing_stored(own_tabs, server):
    tab = own_tabs.take()
    tab.page.goto(f"{server.url}/_stcore/health?first")
    tab.page.evaluate(STORE)
    tab.leave()
    assert own_tabs.take() is tab
    assert tab.page.evaluate(STORED) == [0, 0, "", "", [], 1]
    assert own_tabs.take() is not tab


def test_a_size_and_a_theme_last_for_one_visit(own_tabs):
    look = "[innerWidth, innerHeight, matchMedia('(prefers-color-scheme: dark)').matches]"
    tab = own_tabs.take((390, 844), "dark")
    assert tab.page.evaluate(look) == [390, 844, True]
    tab.leave()
    assert own_tabs.take() is tab
    assert tab.page.evaluate(look) == [1366, 768, False]


@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.set_viewport_size({"width": 400, "height": 400}),
        lambda page: page.context.grant_permissions(["clipboard-read"]),
        lambda page: page.clock.set_fixed_time(0),
        lambda page: page.close(),
    ],
    ids=["size", "permission", "clock", "closed"],
)
def test_a_tab_with_a_lasting_change_does_not_come_back(own_tabs, change):
    tab = own_tabs.take()
    change(tab.page)
    tab.leave()
    assert own_tabs.take() is not tab


def test_a_request_to_another_host_is_blocked_and_recorded(browser, server):
    tab = Tab(browser)
    here = f"{server.url}/_stcore/health"
    elsewhere = here.replace("127.0.0.1", "localhost")  # it would answer
    tab.page.goto(here)
    reaches = "(url) => fetch(url, {mode: 'no-cors'}).then(() => true, () => false)"
    reached = [tab.page.evaluate(reaches, url) for url in (here, elsewhere)]
    tab.leave()
    assert (reached, tab.outside_requests) == ([True, False], [elsewhere])
