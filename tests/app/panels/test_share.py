"""Downloads from the real app."""

import re

from tests.app.helpers import upload
from tests.app.pages.draw.drawing import Drawing
from tests.browser import wait_for_rerun
from tests.expecting import expect
from tests.exports import FIRST_LOOK, sample
from wdviz.formats import read
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.formats.own.run_file import run_from_json
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex


def share(app):
    app.page.get_by_role("button", name="Share").click()
    expect(button(app, "GraphML")).to_be_visible()


def button(app, name):
    return app.page.get_by_role("button", name=name, exact=True)


def download(app, name):
    with app.page.expect_download() as pending:
        button(app, name).click()
    return pending.value.suggested_filename, pending.value.path().read_bytes()


def test_every_button_gives_its_file(app):
    share(app)
    trace = sample(FIRST_LOOK).trace
    for label, name, start in [
        ("Web page", "a-first-look.html", b"<!doctype html>"),
        ("PDF", "a-first-look.pdf", b"%PDF"),
        ("GIF", "a-first-look.gif", b"GIF89a"),
        ("PNG", "a-first-look-step-1.png", b"\x89PNG"),
        ("TikZ", "a-first-look-step-1.tex", b"\\documentclass"),
        ("LP file", "a-first-look-iteration-1.lp", b"\\ wdviz"),
        ("Edges CSV", "a-first-look-iteration-1-edges.csv", b"\xef\xbb\xbfEdge,"),
        ("Vertices CSV", "a-first-look-iteration-1-vertices.csv", b"\xef\xbb\xbfVertex,"),
        ("Result CSV", "a-first-look-result.csv", b"\xef\xbb\xbfEdge number,"),
        ("Course CSV", "a-first-look-course.csv", b"\xef\xbb\xbfIteration,"),
    ]:
        saved_as, data = download(app, label)
        assert (saved_as, data[: len(start)]) == (name, start)
    assert run_from_json(download(app, "JSON")[1]).iterations == trace.iterations
    for label in ("Instance file", "GraphML"):
        name, data = download(app, label)
        assert read(data, name).instance.edges == trace.instance.edges


def test_an_unfinished_drawing_can_be_saved_with_the_name_still_being_typed(app):
    draw = Drawing(app).switch_to("Draw")
    draw.press("New")
    draw.click_at(200, 200)
    draw.click_at(400, 200)
    draw.click("b")
    draw.field("Name").fill("=1+1")
    share(app)
    draw.settle()
    expect(app.page.get_by_text("#graph=")).to_be_visible()
    name, data = download(app, "Instance file")
    assert list(read(data, name).instance.ids) == ["a", "=1+1"]


def test_the_tables_offer_no_csv_that_a_spreadsheet_would_run(app):
    app.fetch_tables()
    table = app.page.get_by_test_id("stDataFrame").first
    table.hover()
    expect(table.get_by_role("button", name="Search")).to_be_visible()
    expect(table.get_by_role("button", name="Download as CSV")).to_have_count(0)


def test_this_step_is_the_step_on_screen(app):
    app.page.get_by_role("combobox", name="Speed").select_option("8")
    app.press("Play")
    app.page.wait_for_function("document.querySelector('.wdviz').player.step > 2")
    share(app)
    expect(button(app, "Play")).to_be_visible()
    counter = app.page.locator(".wd-counter").inner_text()
    expect(app.page.get_by_text(f"Step {counter.split()[0]}", exact=True)).to_be_visible()
    assert f">{counter}<" in download(app, "SVG")[1].decode()


def test_pictures_can_be_dark_and_bare(app):
    share(app)
    for choice in ("Dark", "Graph only"):
        app.page.get_by_text(choice, exact=True).click()
    app.page.wait_for_timeout(500)
    wait_for_rerun(app.page)
    svg = download(app, "SVG")[1].decode()
    assert 'fill="#0e1117"' in svg
    assert "Solve the LP" not in svg


def test_a_long_file_shows_progress_and_is_then_offered(app):
    names = [str(i) for i in range(21)]
    edges = [Edge(names[i - 1], names[i]) for i in range(21)]
    ring = Instance([Vertex(name, 2) for name in names], edges, Connectivity(k=2), "Ring")
    upload(app, instance_to_json(ring))
    share(app)
    app.page.get_by_text("Graph only", exact=True).click()
    button(app, "PDF").click()
    expect(app.page.get_by_text("Drawing step")).to_be_visible(timeout=90_000)
    with app.page.expect_download(timeout=180_000) as pending:
        app.page.get_by_role("button", name="Save ring.pdf").click(timeout=180_000)
    pages = re.findall(rb"/Type /Page\b", pending.value.path().read_bytes())
    assert len(pages) == app.player("player.film.frames.length")


def test_pictures_follow_the_costs_box_and_slides_the_key_steps(app):
    app.go_to("solve")
    app.page.get_by_role("checkbox", name="costs").check()
    expect(app.page.get_by_text("Edges in iteration 1")).to_be_attached()
    share(app)
    expect(app.page.get_by_text("Step 3", exact=True)).to_be_visible()
    app.page.get_by_role("dialog").get_by_text("Key steps", exact=True).click()
    app.page.wait_for_timeout(300)
    wait_for_rerun(app.page)
    assert b"c=7" in download(app, "SVG")[1]
    film = sample(FIRST_LOOK).film
    pages = int(re.search(rb"/Count (\d+)", download(app, "PDF")[1])[1])
    assert pages == len(film.key_steps()) < len(film.frames)
