from tests.algorithms.cases import sample
from tests.app.pages.draw.drawing import HEXAGON, Drawing
from tests.expecting import expect


def expect_algorithm(app, title):
    expect(app.page.get_by_role("combobox", name="Algorithm")).to_have_value(title)


def click_edge(draw, u, v):
    spots = draw.visit.vertex_positions()
    draw.mouse.click(*((a + b) / 2 for a, b in zip(spots[u], spots[v], strict=True)))


def test_a_rooted_digraph_is_drawn_reloaded_and_run(app):
    draw = Drawing(app).switch_to("Draw")
    draw.press("New")
    draw.menu("Change all", "Directed, as drawn")
    for name in "abc":
        draw.click_at(*HEXAGON[name])
    for ends in ("ab", "ba", "cb"):
        draw.drag(*ends)
    expect(draw.inspector).to_contain_text("Arc c→b")
    draw.click("a")
    draw.press("Make it the root")
    expect(draw.summary).to_contain_text("c has no arc in and needs 1")
    expect_algorithm(app, "Nutov")
    click_edge(draw, "b", "c")
    expect(draw.inspector.get_by_role("textbox")).to_have_count(2)
    draw.type("Weight at c", "5/2")
    draw.press("Reverse")
    draw.settle()
    app.page.reload()
    expect(draw.summary).to_have_text(
        "3 vertices and 3 arcs. Wanted: a network with a path from a to every vertex."
    )
    assert draw.rows("edges", "u", "v", "wu") == ["a b 1", "b a 1", "b c 5/2"]
    draw.run()
    expect(app.page.get_by_text("First LP 2")).to_be_visible()


def test_a_group_is_made_from_selected_edges_and_undone(app):
    app.choose("Sample", "Five towns")
    app.wait_for_film("Five towns")
    draw = Drawing(app).switch_to("Draw")
    expect(app.page.get_by_role("table", name="Groups")).to_be_hidden()
    click_edge(draw, "a", "b")
    app.page.keyboard.down("Shift")
    click_edge(draw, "b", "c")
    app.page.keyboard.up("Shift")
    draw.press("New group")
    app.page.keyboard.type("1\n")
    draw.type("Name", "toll")
    click_edge(draw, "c", "d")
    click_edge(draw, "a", "b")
    draw.type("Lower bound", "2")
    expect(draw.field("Lower bound")).to_have_attribute("aria-invalid", "true")
    expect(draw.summary).to_contain_text("“toll” is 2, above its bound 1")
    expect(draw.field("groups of edge c–d")).to_have_value("toll")
    expect(draw.field("groups of edge a–b")).to_have_value("")
    draw.type("groups of edge a–e", "toll, ferry")
    assert draw.rows("groups", "name", "members", "bound", "lower") == ["toll 3 1", "ferry 1"]
    expect_algorithm(app, "Király–Lau–Singh tree")
    for _ in range(6):
        draw.press("Undo")
    expect_algorithm(app, "Weighted degrees")
    expect(app.page.get_by_role("table", name="Groups")).to_be_hidden()


def test_a_graph_that_no_algorithm_fits_is_mended_in_one_click(app):
    draw = Drawing(app).switch_to("Draw")
    draw.menu("Change all", "Directed, both ways")
    draw.type("Root", sample("first-look").ids[0])
    expect(draw.summary).to_have_text("The algorithm needs fixed weights, but e→g is shared.")
    draw.run()
    expect(app.page.get_by_role("alert")).to_contain_text("No other algorithm fits either.")
    expect(app.page.get_by_role("button", name="Use ")).to_have_count(0)
    app.page.get_by_role("button", name="Split each μ evenly").click()
    expect(app.page.get_by_role("alert")).to_have_count(0)
    expect(app.slider).not_to_have_attribute("max", "0")
