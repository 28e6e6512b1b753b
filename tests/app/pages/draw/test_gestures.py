import pytest

from tests.app.pages.draw.drawing import HEXAGON, Drawing
from tests.expecting import expect


@pytest.fixture
def draw(app):
    return Drawing(app).switch_to("Draw")


def draw_blank(draw, vertices, edges):
    draw.press("New")
    for name in vertices:
        draw.click_at(*HEXAGON[name])
    for ends in edges.split():
        draw.drag(*ends)


def assert_same_places(before, after):
    for name, spot in before.items():
        assert after[name] == pytest.approx(spot, abs=1), name


def test_six_vertices_with_a_shared_edge_and_a_requirement_are_drawn_and_stepped_through(app):
    draw = Drawing(app)
    app.page.get_by_role("button", name="New").click()
    expect(app.page.get_by_text("Click anywhere to add a vertex")).to_be_visible()
    for spot in HEXAGON.values():
        draw.click_at(*spot)
    for ends in ("ab", "bc", "cd", "de", "ef"):
        draw.drag(*ends)
    draw.click("f", "a")
    draw.press("Shared μ")
    draw.type("μ", "7/2")
    draw.press("Requirement")
    draw.click("a", "d")
    draw.press("2")
    assert {"r = 2", "1, μ = 7/2"} <= set(draw.texts())
    drawn = app.vertex_positions()
    draw.run()
    expect(app.page.get_by_text("First LP 6")).to_be_visible()
    assert {"r = 2", "1, μ = 7/2"} <= set(draw.texts())
    assert_same_places(drawn, app.vertex_positions())
    app.press("Next step")
    expect(app.slider).to_have_value("1")
    assert "r = 2" not in draw.texts()


@pytest.mark.streamed
def test_quick_edits_all_arrive_even_the_one_still_being_typed(draw):
    draw_blank(draw, "abcdef", "")
    for cost, ends in enumerate(["ab", "bc", "cd", "de", "ef", "fa", "ac", "df"], 2):
        draw.drag(*ends)
        draw.page.keyboard.type(str(cost))
    draw.switch_to("Run")
    expect(draw.visit.narration).to_contain_text("6 vertices and 8 edges")
    assert set("23456789") <= set(draw.texts())


@pytest.mark.streamed
def test_a_browser_that_lags_behind_does_not_bring_the_old_sample_back(draw):
    # Every reply waits while the page is busy, so each edit goes out with the old sidebar.
    draw.editor.evaluate(
        """async ({editor}) => {
          editor.startBlank();
          for (let i = 0; i < 4; i++) {
            for (let turn = 0; turn < 3; turn++) await new Promise((go) => setTimeout(go));
            for (const end = Date.now() + 700; Date.now() < end; );
            editor.addVertex({x: 90 * i, y: 0});
          }
        }"""
    )
    assert draw.rows("vertices", "id") == list("abcd")
    expect(draw.page.get_by_role("textbox", name="k", exact=True)).to_have_value("1")


def test_edits_made_while_the_server_is_down_arrive_once_it_is_back(own_server, open_app):
    with own_server() as server:
        draw = Drawing(open_app(server)).switch_to("Draw")
        draw_blank(draw, "ab", "")
        draw.settle()
        server.stop()
        # Streamlit soon covers the page with this dialog, which would swallow the drag.
        dialog = draw.page.get_by_role("dialog")
        expect(dialog).to_contain_text("Connection error")
        dialog.get_by_role("button", name="Close").click()
        expect(dialog).to_have_count(0)
        draw.drag("a", "b")
        server.start()
        assert draw.rows("edges", "u", "v") == ["a b"]


def test_parallel_edges_are_both_selectable_and_both_used(draw):
    draw_blank(draw, "ad", "ab ab")
    draw.page.keyboard.type("3\n")
    draw.settle()
    draw.click_label("1")
    expect(draw.inspector).to_contain_text("Edge a–b #1")
    draw.click_label("3")
    expect(draw.inspector).to_contain_text("Edge a–b #2")
    draw.page.keyboard.down("Shift")
    draw.click("a", "b")
    draw.page.keyboard.up("Shift")
    draw.page.keyboard.type("2")
    draw.run()
    expect(draw.page.get_by_text("First LP 4")).to_be_visible()


def test_an_invalid_value_is_marked_where_it_was_typed(draw):
    draw_blank(draw, "abc", "ab bc")
    draw.type("Weight at b", "5")
    draw.field("Cost").fill("1/0")
    draw.press("Run this instance")
    expect(draw.field("Cost")).to_have_attribute("aria-invalid", "true")
    expect(draw.inspector).to_contain_text("divides by zero")
    expect(draw.field("cost of edge b–c")).to_have_value("1/0")
    assert draw.rows("edges", "cost", "wu") == ["1 1", "1 5"]
    draw.field("Cost").press("Escape")
    expect(draw.field("Cost")).to_have_value("1")


def test_moving_deleting_and_undoing_leave_the_picture_still(app):
    draw = Drawing(app)
    app.press("Zoom out")
    before = app.vertex_positions()
    draw.switch_to("Draw")
    assert_same_places(before, app.vertex_positions())
    edges = draw.rows("edges", "u", "v")
    draw.drag("a", (60, 60))
    draw.click("b")
    app.page.keyboard.press("Delete")
    assert "b" not in draw.rows("vertices", "id")
    for keys in ("Control+z", "Control+z", "Control+y"):
        app.page.keyboard.press(keys)
    assert draw.rows("edges", "u", "v") == edges
    moved = before | {"a": app.on_screen(60, 60)}
    assert_same_places(moved, app.vertex_positions())
    draw.run()
    assert_same_places(moved, app.vertex_positions())


def test_table_edits_each_hold_and_none_lands_on_the_next_graph(draw):
    draw.press("New")
    draw.paste("New edge: u", "0\t1\t1\n1\t01\t1\n01\t2014\tten\n2014\t0\t1\n")
    expect(draw.field("cost of edge 01–2014")).to_have_attribute("aria-invalid", "true")
    assert sorted(draw.visit.vertex_positions()) == ["0", "01", "1", "2014"]
    draw.field("cost of edge 0–1").click()
    draw.page.keyboard.type("2\n3\n7/2\n5\n")
    draw.page.get_by_role("button", name="Delete edge 1–01").click()
    draw.field("New edge: u").click()
    draw.type_across("1", "2014")
    draw.type("cost of edge 1–2014", "9")
    draw.field("name of vertex 0").click()
    draw.type_across("</script>", "4")
    expected = ["</script> 1 2", "01 2014 7/2", "2014 </script> 5", "1 2014 9"]
    assert draw.rows("edges", "u", "v", "cost") == expected
    assert draw.rows("vertices", "id", "bound")[0] == "</script> 4"
    draw.field("cost of edge 1–2014").fill("777")
    draw.visit.choose("Sample", "A first look")
    expect(draw.summary).to_contain_text("8 vertices")
    assert "777" not in draw.rows("edges", "cost")
    draw.press("Undo")
    assert draw.rows("edges", "cost") == ["2", "7/2", "5", "777"]


def test_a_load_and_the_sidebar_are_undone_from_the_run_view(draw):
    app = draw.visit
    draw.menu("Generate", "Petersen")
    draw.run()
    app.type("Every bound", "9")
    app.page.wait_for_function(
        "document.querySelector('.wdviz').player.canvas.labels.some((l) => l.text == 'bound 9')"
    )
    app.choose("Sample", "A first look")
    for bound in ("9", "3"):
        expect(app.page.get_by_role("textbox", name="Every bound")).not_to_have_value(bound)
        app.page.get_by_role("button", name="Undo").click()
        expect(app.page.get_by_role("textbox", name="Every bound")).to_have_value(bound)
    expect(app.narration).to_contain_text("10 vertices and 15 edges")


def test_the_search_ends_in_a_fractional_run(draw):
    draw.menu("Generate", "Find a fractional instance")
    expect(draw.field("Title")).to_have_value("Fractional instance on 8 vertices, seed 1")
    draw.run()
    draw.visit.go_to("solve")
    assert draw.visit.player(
        "[...player.scene.edges.values()].some((e) => e.style == 'fractional')"
    )


def test_a_huge_graph_stays_editable_and_draw_can_be_the_first_view(draw):
    draw.press("Generate")
    draw.field("Vertices").fill("60")
    draw.press("Complete")
    expect(draw.summary).to_contain_text("1,770 edges")
    expect(draw.summary).to_contain_text("edges are drawn and listed")
    draw.press("Change all")
    draw.type("All costs", "7/2")
    assert set(draw.rows("edges", "cost")) == {"7/2"}
    before = draw.visit.vertex_positions()
    draw.page.wait_for_timeout(500)
    draw.page.reload()
    expect(draw.summary).to_contain_text("1,770 edges")
    assert_same_places(before, draw.visit.vertex_positions())


def test_pasted_vertices_come_into_view_and_other_edits_keep_the_zoom(draw):
    draw.press("New")
    draw.settle()
    draw.paste("New edge: u", "a\tb\nb\tc\nc\ta\nd\ta\n")
    assert len(draw.rows("edges", "u")) == 4
    box = draw.page.locator(".wd-surface").bounding_box()
    spots = draw.visit.vertex_positions()
    assert len(spots) == 4
    for x, y in spots.values():
        assert 0 < x - box["x"] < box["width"]
        assert 0 < y - box["y"] < box["height"]
    draw.visit.press("Zoom in")
    draw.visit.press("Zoom in")
    draw.page.wait_for_timeout(600)
    zoom = draw.visit.player("player.canvas.zoom")
    draw.type("cost of edge a–b", "5")
    assert draw.rows("edges", "cost")[0] == "5"
    assert draw.visit.player("player.canvas.zoom") == zoom
