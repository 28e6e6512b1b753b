"""Click an edge, change its cost, and see in place how x* moved."""

from tests.expecting import expect

MARKS = (
    "Object.fromEntries([...player.scene.differs]"
    ".map(([id, note]) => [player.canvas.shapes.edges.get(id).name, note]))"
)
WHERE = "[player.timeline.frame.phase, player.timeline.frame.iteration]"


def press(asker, name):
    asker.card.get_by_role("button", name=name, exact=True).click()


def test_an_edit_stays_in_place_and_can_be_undone_or_compared(asker):
    expect(asker.why).to_be_visible()
    asker.click_edge("a", "c")
    asker.type("Cost", "9 euros")
    expect(asker.card.get_by_role("alert")).to_contain_text("“9 euros”, not a number")
    expect(asker.card.get_by_role("textbox", name="Cost")).to_have_value("9 euros")
    asker.type("Cost", "18/2")
    asker.expect_card("After changing the cost of a–c from 3 to 9", "for 7 ≤ cost ≤ 15")
    assert asker.player(WHERE) == ["solve", 0]  # the instance itself shows no x*
    assert asker.rows() == [["First LP", "35", "75/2"], ["Cost", "36", "38"]]
    assert len(asker.player(MARKS)) == 5
    assert "1/4 was 1/2" in [label["text"] for label in asker.labels()]

    asker.go_to("solve", 1)
    asker.expect_card("x* of iteration 2 stays")
    asker.click_vertex("c")
    asker.type("Bound", "1")
    asker.expect_card("This instance is infeasible")
    press(asker, "Undo")
    asker.expect_card("Vertex c", "After changing the cost")
    assert asker.player(WHERE) == ["solve", 1]

    asker.click_edge("c", "d")
    press(asker, "Force")
    asker.expect_card("After forcing c–d", "since the edge is forced")
    expect(asker.page.get_by_role("group", name="Legend")).to_contain_text("forced:")
    assert asker.player(WHERE) == ["solve", 1]
    asker.page.locator(".st-key-Undo button:visible").click()
    asker.expect_card("Edge c–d", "After changing the cost")

    press(asker, "Compare")
    for side in ("Left run", "Right run"):
        title = asker.page.get_by_role("group", name=side).locator(".wd-title")
        expect(title).to_have_text("Iteration 2 Solve the LP")
    asker.page.get_by_role("radio", name="Run", exact=True).click()
    asker.expect_card("Edge c–d")

    asker.press("Last step")
    asker.expect_card("The result differs")
    differing = asker.player(MARKS).keys()
    press(asker, "Compare")
    table = asker.page.get_by_role("table", name="Comparison")
    expect(table.get_by_role("row").filter(has_text="before")).to_contain_text("35")
    right = asker.page.get_by_role("group", name="Right run")
    expect(right).to_contain_text("differs from the other side")
    expect(right.locator(".wd-title")).to_have_text("Result")
    assert right.evaluate(f"({{player}}) => {MARKS}") == dict.fromkeys(differing, "≠")
    right.get_by_role("button", name="First step").click()
    expect(asker.page.get_by_text("differs from the other side")).to_have_count(0)


def test_the_slider_moves_x_without_asking_python(asker):
    asker.ask("What if")
    asker.click_edge("a", "c")
    press(asker, "Curve")
    slider = asker.page.get_by_role("slider", name="Cost of a–c")
    expect(slider).to_have_attribute("aria-valuetext", "Cost 3: LP 35")
    asked = asker.player("player.inquiry.answers.length")
    box = slider.bounding_box()
    slider.hover()
    asker.page.mouse.down()
    asker.page.mouse.move(box["x"] + box["width"], box["y"], steps=3)
    asker.page.mouse.up()
    assert asker.player(MARKS)["a–c"] == "was 1/2"
    assert asker.styled("fractional") == []
    slider.press("ArrowLeft")
    expect(asker.narration).to_contain_text("at 16, the first LP has the value 39")
    state = "[player.step, player.inquiry.sent, player.inquiry.answers.length]"
    assert asker.player(state) == [0, None, asked]
    press(asker, "Use this cost")
    asker.expect_card("from 3 to 16", "for cost ≥ 15")

    asker.page.set_viewport_size({"width": 390, "height": 844})
    press(asker, "Curve")
    expect(slider).to_be_visible()
    assert slider.bounding_box()["y"] - asker.on_screen(0, 0)[1] < 750  # one screen holds both
