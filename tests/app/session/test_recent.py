"""No work is lost: the list of recent graphs, and edits that the server never saw."""

import json
import time

from tests.app.pages.draw.drawing import HEXAGON, Drawing
from tests.app.pages.run.asking import Asker
from tests.browser import ROOT
from tests.expecting import expect

CUT_OFF = "() => { WebSocket.prototype.send = () => {}; }"  # until the next reload
PUT_INTO_STORES = """async ({indexedDB: {name, version, store, records}, ...web}) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
        const works = request.result.createObjectStore(store);
        for (const [key, record] of Object.entries(records)) works.put(record, key);
    };
    await new Promise((done) => { request.onsuccess = done; });
    request.result.close();
    for (const [storage, items] of Object.entries(web)) Object.assign(window[storage], items);
}"""
COUNT_RECORDS = "async () => (await wdviz.shelf.all()).length"
BLOCK_SITE_DATA = """{
    const refuse = () => { throw new DOMException("Access is denied.", "SecurityError"); };
    for (const name of ["localStorage", "sessionStorage"])
        Object.defineProperty(window, name, {get: refuse});
    IDBFactory.prototype.open = refuse;
}"""


class Recent:
    def __init__(self, page):
        self.page = page
        self.button = page.get_by_role("button", name="Recent", exact=True)
        self.dialog = page.get_by_role("dialog", name="Recent graphs")

    def show(self, *names):
        """Open the list by keyboard, once it holds these graphs."""
        end = time.monotonic() + 30
        while time.monotonic() < end:
            self.button.press("Enter")
            expect(self.dialog).to_be_visible()
            if (shown := self.dialog.locator("li b").all_inner_texts()) == list(names):
                return
            self.page.keyboard.press("Escape")
        raise AssertionError(shown)

    def press(self, name):
        self.dialog.get_by_role("button", name=name, exact=True).click()


def test_a_drawing_outlives_a_sample_and_a_reload_and_can_be_opened_and_removed(app):
    recent, draw = Recent(app.page), Drawing(app).switch_to("Draw")
    draw.press("New")
    draw.settle()
    expect(recent.button).to_have_count(0)
    for name in "ab":
        draw.click_at(*HEXAGON[name])
    draw.drag("a", "b")
    app.page.keyboard.press("Escape")
    draw.type("Title", "<i>Mine</i>")
    app.choose("Sample", "Five towns")
    expect(draw.field("Title")).to_have_value("Five towns")
    app.page.wait_for_function("wdviz.shelf.places.names().length == 2")  # this and the drawing
    app.page.reload()
    expect(draw.field("Title")).to_have_value("Five towns")
    recent.show("<i>Mine</i>")
    assert app.page.evaluate(COUNT_RECORDS) == 2
    expect(recent.dialog).to_contain_text("2 vertices, 1 edge")
    expect(recent.dialog.locator("time")).to_contain_text("Today")
    assert recent.dialog.locator("path").first.get_attribute("d").count("L") == 1
    recent.press("Remove <i>Mine</i>")
    expect(recent.dialog).to_contain_text("Put back")
    assert app.page.evaluate(COUNT_RECORDS) == 1
    recent.press("Put back <i>Mine</i>")
    expect(recent.dialog).to_contain_text("Remove")
    app.page.keyboard.press("Shift+Tab")
    app.page.keyboard.press("Enter")
    expect(draw.field("Title")).to_have_value("<i>Mine</i>")
    assert draw.rows("edges", "u", "v") == ["a b"]
    draw.type("Title", "Renamed")
    recent.show("Renamed")
    recent.press("Remove Renamed")
    recent.press("Close")
    expect(recent.button).to_have_count(0)


def test_edits_that_never_left_the_page_are_made_once_and_each_on_its_graph(app):
    recent, draw = Recent(app.page), Drawing(app).switch_to("Draw")
    edges = len(draw.rows("edges", "u"))
    draw.drag("a", "b")
    draw.settle()
    app.page.evaluate(CUT_OFF)
    draw.drag("a", "b")
    draw.press("New")
    for name in "ab":
        draw.click_at(*HEXAGON[name])
    draw.drag("a", "b")
    app.page.keyboard.type("7")  # and no Enter
    for _ in range(2):
        app.page.reload()
        assert draw.rows("edges", "u", "v", "cost") == ["a b 7"]
        recent.show("Untitled", "A first look")
        expect(recent.dialog).to_contain_text(f"8 vertices, {edges + 2} edges")


def test_a_sidebar_field_is_kept_until_the_server_has_it_and_no_longer(app):
    k, bound = (app.page.get_by_role("textbox", name=n, exact=True) for n in ("k", "Every bound"))
    before = bound.input_value()
    app.type("Every bound", "9")
    expect(Recent(app.page).button).to_be_visible()
    app.page.get_by_role("button", name="Undo").click()
    expect(bound).to_have_value(before)
    expect(Recent(app.page).button).to_have_count(0)
    app.page.evaluate(CUT_OFF)
    app.type("k", "0")
    app.page.reload()
    expect(Recent(app.page).button).to_be_visible()
    expect(k).to_have_value("0")
    expect(bound).to_have_value(before)


def test_an_edit_in_a_card_is_kept_unless_it_was_refused(app):
    asker, journal = Asker(app), "wdviz.journal.notes.names().length"
    expect(asker.why).to_be_visible()
    asker.click_edge("a", "c")
    asker.type("Cost", "nine")
    asker.expect_card("not a number")
    assert app.page.evaluate(journal) == 0
    app.page.evaluate(CUT_OFF)
    asker.type("Cost", "9")
    app.page.reload()
    expect(app.page.get_by_text("First LP 75/2")).to_be_visible()


def test_a_graph_opened_in_two_tabs_parts_in_two(app, server):
    mine = Drawing(app).switch_to("Draw")
    mine.type("Title", "One")
    first, app.page = app.page, app.context.new_page()
    app.page.goto(server.url)
    recent = Recent(app.page)
    recent.show("One")
    app.page.keyboard.press("Enter")
    app.wait_for_film("One")
    app.page.get_by_role("radio", name="Draw").click()
    mine.type("Title", "First")
    recent.show("First")
    recent.press("Close")
    Drawing(app).type("Title", "Second")
    Recent(first).show("Second", "First")
    first.reload()
    expect(mine.field("Title")).to_have_value("First")


def test_released_records_open_and_are_listed_and_the_oldest_of_too_many_go(app, server):
    stores = json.loads((ROOT / "tests/released/autosave-1.json").read_text(encoding="ascii"))
    records = stores["indexedDB"]["records"]
    (record,) = records.values()
    records["left by a reload"] = record
    for number in range(50):
        records[f"damaged {number}"] = {"version": 1, "code": f"1.{number}"}
        place = json.dumps({"version": 1, "at": number + 1})
        stores["localStorage"][f"wdviz-place-damaged {number}"] = place
    app.page.goto(f"{server.url}/_stcore/health")
    app.page.evaluate("() => new Promise((r) => indexedDB.deleteDatabase('wdviz').onsuccess = r)")
    app.page.evaluate(PUT_INTO_STORES, stores)
    app.page.goto(server.url)
    expect(app.page.get_by_role("radio", name="Learn")).to_be_checked()
    app.page.get_by_role("radio", name="Run").click()
    app.wait_for_film("Released")
    expect(app.slider).to_have_value("2")
    recent = Recent(app.page)
    recent.show("Released", *["Saved graph"] * 49)
    assert app.page.evaluate("async () => await wdviz.shelf.read('damaged 0')") is None
    app.page.keyboard.press("ArrowDown")
    app.page.keyboard.press("Enter")
    expect(app.page.get_by_role("alert")).to_contain_text("cannot be opened. It is damaged")
    app.wait_for_film("Released")


def test_with_site_data_blocked_the_app_works_and_says_so_once(app):
    app.page.add_init_script(BLOCK_SITE_DATA)
    app.page.reload()
    warning = app.page.get_by_text("Your work is not being kept")
    expect(warning).to_be_visible()
    app.page.get_by_test_id("stToast").get_by_role("button", name="Close").click()
    expect(warning).to_have_count(0)
    draw = Drawing(app).switch_to("Draw")
    draw.type("Title", "Unkept")
    draw.run()
    app.wait_for_film("Unkept")
    assert (warning.count(), Recent(app.page).button.count()) == (0, 0)
