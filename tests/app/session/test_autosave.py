import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from tests.app.pages.draw.drawing import Drawing
from tests.expecting import expect
from wdviz.app.session import autosave
from wdviz.formats.own.link_code import Stored, encode
from wdviz.formats.own.samples import samples
from wdviz.model.errors import InputError
from wdviz.model.settings import Settings


def start_work(app):
    """Returns what must survive."""
    app.type("Every bound", "7/2")
    app.page.get_by_role("radio", name="Tree").click()
    expect(app.page.get_by_role("list", name="Pseudocode")).to_contain_text("x* = 1")
    app.wait_for_whole_film()
    app.slider.fill("4")
    app.press("Fit the graph")  # a setting keeps the camera, and a new page fits to this run's sets
    return app.narration.inner_text(), app.vertex_positions()


def expect_work(app, narration, positions):
    expect(app.narration).to_have_text(narration)
    expect(app.slider).to_have_value("4")
    expect(app.page.get_by_role("textbox", name="Every bound")).to_have_value("7/2")
    expect(app.page.get_by_role("radio", name="Tree")).to_be_checked()
    assert app.vertex_positions() == {v: pytest.approx(at) for v, at in positions.items()}


def test_work_survives_a_reload_right_after_a_step(app):
    work = start_work(app)
    app.page.reload()
    expect_work(app, *work)


def test_work_survives_a_restart_of_the_server(own_server, open_app):
    with own_server() as server:
        app = open_app(server)
        work = start_work(app)
        with app.until_new_film():
            server.stop()
            server.start()
        expect_work(app, *work)
        app.page.reload()
        expect_work(app, *work)


def test_other_people_and_other_open_tabs_start_afresh(app, open_app, server):
    start_work(app)
    expect(open_app().page.get_by_text("First LP 35")).to_be_visible()
    tab = app.context.new_page()
    tab.goto(server.url)
    expect(tab.get_by_text("First LP 35")).to_be_visible()


def test_a_new_tab_takes_up_a_closed_one_with_what_it_drew_while_the_server_was_down(
    own_server, open_app
):
    with own_server() as server:  # a file on the command line would come first
        app = open_app(server)
        first, pointer = app.page, app.page.get_by_role("button", name="Take the course")
        expect(pointer).to_be_visible()
        app.page = app.context.new_page()
        app.page.goto(server.url)
        app.type("Every bound", "7/2")
        app.page.get_by_role("radio", name="Draw").click()
        draw = Drawing(app)
        edges = draw.rows("edges", "u", "v")
        ends = edges[0].split()
        server.stop()
        draw.editor.evaluate("({editor}, ends) => editor.addEdge(...ends)", ends)
        app.page.close()
        server.start()
        first.reload()
        expect(app.narration).not_to_be_empty()
        app.page = app.context.new_page()
        app.page.goto(server.url)
        expect(app.page.get_by_role("textbox", name="Every bound")).to_have_value("7/2")
        assert Drawing(app).rows("edges", "u", "v") == [*edges, edges[0]]
        expect(first.get_by_role("textbox", name="Every bound")).not_to_have_value("7/2")
        expect(first.get_by_role("button", name="Recent")).to_be_visible()
        expect(pointer).to_have_count(0)


def test_a_link_opens_the_same_instance_settings_and_step(app, open_app):
    work = start_work(app)
    app.page.get_by_role("button", name="Share").click()
    link = app.page.locator("code", has_text="#graph=")
    expect(link).to_contain_text("&step=5")
    other = open_app(link=link.inner_text())
    expect_work(other, *work)
    assert "#" not in other.page.url


def test_a_bad_link_gets_a_message_and_the_work_stays(app):
    start_work(app)
    code = encode(Stored(samples()["01-first-look"], Settings(), 1.0))
    damaged = {
        "damaged": code[:-30],
        "newer wdviz": "9" + code[1:],
        "characters long": code + "A" * 500_000,
    }
    for iteration, (cause, link) in enumerate(damaged.items(), 1):
        narration = app.narration.inner_text()
        app.page.evaluate("(code) => { location.hash = `graph=${code}` }", link)
        expect(app.page.get_by_role("alert")).to_contain_text(cause)
        expect(app.narration).to_have_text(narration)
        app.go_to("solve", iteration)
        expect(app.page.get_by_text(f"Edges in iteration {iteration + 1}")).to_be_attached()
        app.press("Dismiss")
        expect(app.page.get_by_role("alert")).to_have_count(0)


def page_with_a_link():
    import streamlit as st

    from wdviz.app.pages.draw.page import edit_log
    from wdviz.app.session import autosave
    from wdviz.app.session.workspace import workspace

    arrival = {"session": autosave._exchange().session, "at": 1, "link": "graph=1"}
    st.session_state.autosave = {"arrival": arrival}
    autosave.take_saved_work(workspace(), edit_log(), ["Run"])


def test_a_link_is_taken_up_again_if_the_next_rerun_cuts_it_short(monkeypatch):
    attempts = []

    def open_link(*_):
        attempts.append(1)
        if len(attempts) == 1:
            st.rerun()
        raise InputError("It is damaged.")

    monkeypatch.setattr(autosave, "link_is_decoded", lambda _: True)
    monkeypatch.setattr(autosave, "open_link", open_link)
    app = AppTest.from_function(page_with_a_link, default_timeout=120).run().run()
    assert app.session_state.notice.endswith("It is damaged.")
    assert len(attempts) == 2
