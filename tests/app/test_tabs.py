"""What the other browser tests rely on: each is a new person, and none leaves the machine."""

from contextlib import closing

import pytest

from tests.browser import Tab, Visit
from tests.expecting import expect
from tests.warm.tabs import Tabs

LEAVE_TRACES = """async () => {
    localStorage.a = sessionStorage.a = window.name = document.cookie = "a=1";
    const opened = await new Promise((done) => { indexedDB.open("a").onsuccess = done; });
    opened.target.result.close();
    window.a = wdviz.a = 1;
    setInterval(() => { localStorage.a = 1; }, 1);
    document.addEventListener("click", () => { localStorage.a = 1; }, {capture: true});
    location.hash = "a";
}"""
TRACES = """async () => [
    localStorage.a, sessionStorage.a, window.name, document.cookie.match(/\\ba=/), window.a,
    wdviz.a, location.hash, (await indexedDB.databases()).find(({name}) => name === "a"),
].filter(Boolean)"""


@pytest.fixture
def own_tabs(browser):
    with closing(Tabs(browser)) as tabs:
        yield tabs


def test_a_tab_comes_back_with_a_new_session_and_nothing_stored_or_running(browser, server, tabs):
    tab = tabs.take(server.url)
    first = Visit(browser, server.url, tab=tab)
    first.type("k", "1")
    expect(tab.page.get_by_role("button", name="Undo")).to_be_visible()
    tab.page.evaluate(LEAVE_TRACES)
    assert len(tab.page.evaluate(TRACES)) == 8
    tab.leave()
    assert tabs.take(server.url) is tab
    Visit(browser, server.url, tab=tab).press("Next step")
    expect(tab.page.get_by_text("First LP 35")).to_be_visible()
    assert tab.page.get_by_role("button", name="Undo").count() == 0
    assert tab.page.evaluate(TRACES) == []
    tab.leave()


def test_a_size_a_theme_and_a_permission_last_for_one_visit(own_tabs, server):
    look = """async () => [
        innerWidth, innerHeight, matchMedia("(prefers-color-scheme: dark)").matches,
        (await navigator.permissions.query({name: "clipboard-read"})).state === "granted",
    ]"""
    tab = own_tabs.take(server.url, (390, 844), "dark")
    tab.page.goto(f"{server.url}/_stcore/health")
    tab.context.grant_permissions(["clipboard-read"])
    assert tab.page.evaluate(look) == [390, 844, True, True]
    tab.leave()
    assert own_tabs.take(server.url) is tab
    assert tab.page.evaluate(look) == [1366, 768, False, False]
    assert own_tabs.take(server.url) is not tab


@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.add_init_script("1"),
        lambda page: page.clock.set_fixed_time(0),
        lambda page: page.close(),
    ],
    ids=["script", "clock", "closed"],
)
def test_a_tab_with_a_lasting_change_does_not_come_back(own_tabs, server, change):
    tab = own_tabs.take(server.url)
    tab.page.goto(f"{server.url}/_stcore/health")
    change(tab.page)
    tab.leave()
    assert own_tabs.take(server.url) is not tab


def test_a_request_to_another_host_is_blocked_and_recorded(browser, server):
    tab = Tab(browser)
    here = f"{server.url}/_stcore/health"
    elsewhere = here.replace("127.0.0.1", "localhost")  # it would answer
    tab.page.goto(here)
    reaches = "(url) => fetch(url, {mode: 'no-cors'}).then(() => true, () => false)"
    reached = [tab.page.evaluate(reaches, url) for url in (here, elsewhere)]
    tab.leave()
    assert (reached, tab.outside_requests) == ([True, False], [elsewhere])


def test_expect_waits_for_what_comes_and_fails_on_what_is_absent_hidden_or_wrong(browser):
    with closing(browser.new_page()) as page:
        page.set_content("<p>1</p><b hidden>1</b>")
        for tag, check, *values in (
            ("i", "to_be_attached"),
            ("b", "to_be_visible"),
            ("p", "to_have_text", "2"),
            ("p", "to_have_count", 0),
        ):
            with pytest.raises(AssertionError):
                getattr(expect(page.locator(tag)), check)(*values, timeout=50)
        page.evaluate("setTimeout(() => { document.body.innerHTML = '<i>2</i>'; }, 100)")
        expect(page.locator("i")).to_have_text("2")
