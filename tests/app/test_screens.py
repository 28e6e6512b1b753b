"""The app around the player, on any screen and for any user."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.app.helpers import instance_file, upload
from tests.app.pages.draw.drawing import Drawing
from tests.app.pages.run.asking import Asker
from tests.browser import Tab, wait_for_rerun
from tests.expecting import expect

# Those that close the sidebar come last.
SIZES = [(1920, 1080), (1366, 768), (1024, 768), (820, 1180), (700, 500), (390, 844)]
VIEWS = {
    "Draw": ".wd-editor",
    "Compare": ".wd-comparison",
    "Gallery": ".st-key-gallery img",
    "Learn": ".wd-contents",
    "Run": ".wd-why",
}
BAR_FAULTS = """() => {
    const parts = [...document.querySelectorAll(
        ":is(.st-key-bar, .stAppHeader) button, .st-key-title p, .st-key-bar .stMarkdownBadge"
    )].map((part) => [part.textContent, part.getBoundingClientRect()]).filter(([, b]) => b.height);
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5;
    return parts.flatMap(([name, a], i) => [
        ...(a.left < 0 || a.right > innerWidth || a.bottom > 80 || a.width < 24 ? [name] : []),
        ...parts.slice(0, i).filter(([, b]) => meet(a, b)).map(([other]) => `${name} on ${other}`),
    ]);
}"""
SIDEWAYS = """() => [...document.querySelectorAll(
    ".stMain, .stMain .stHorizontalBlock, .st-key-compare-table, .katex-display, .wd-controls"
)].filter((part) => getComputedStyle(part).overflowX !== "visible" || part.matches(".wd-controls"))
  .filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.className)"""

# Axe's whole report takes longer to fetch than to make.
SERIOUS_FAULTS = """async () => {
    // A finding has the impact of its rule, so the milder rules need not run.
    const mild = axe._audit.rules.filter(({impact}) => ["minor", "moderate"].includes(impact));
    const rules = Object.fromEntries(mild.map(({id}) => [id, {enabled: false}]));
    return (await axe.run({rules, resultTypes: ["violations"]})).violations
        .filter(({impact}) => ["serious", "critical"].includes(impact))
        .flatMap(({id, nodes}) => nodes.map(({html}) => [id, html.slice(0, 150)]));
}"""


def show(page, view):
    page.get_by_role("radio", name=view, exact=True).click()
    expect(page.locator(VIEWS[view]).first).to_be_visible()
    wait_for_rerun(page)


def each_size(page):
    for width, height in SIZES:
        page.set_viewport_size({"width": width, "height": height})
        yield width, height
    page.set_viewport_size({"width": 1366, "height": 768})


def expect_none(page, faults, *where):
    """The sidebar slides and the player is measured, so the page may take a moment."""
    for _ in range(20):
        page.wait_for_timeout(100)
        if not (found := page.evaluate(faults)):
            return
    pytest.fail(f"{where}: {found}")


def test_the_fullest_top_bar_and_the_player_fit_every_screen(app):
    page, ring = app.page, range(150)
    vertices = [{"id": str(v), "x": v % 15, "y": v // 15} for v in ring]
    edges = [{"u": str(v), "v": str((v + 1) % len(ring))} for v in ring]
    upload(app, instance_file("A title that is far too long for any bar " * 2, vertices, edges))
    app.type("k", "2")
    expect(page.get_by_text("First LP 150")).to_be_visible()
    app.press("Undo")
    for name in ("Undo", "Redo", "Use batch pace", "Verify"):
        expect(page.get_by_role("button", name=name)).to_be_visible()
    for size in each_size(page):
        expect_none(page, BAR_FAULTS, size)
        expect_none(page, SIDEWAYS, size)
        expect(page.get_by_role("button", name="Next step")).to_be_in_viewport(ratio=1)


def test_no_view_scrolls_sideways(app):
    app.fetch_tables()
    for view in VIEWS:
        show(app.page, view)
        for size in each_size(app.page):
            expect_none(app.page, SIDEWAYS, view, size)


@pytest.mark.painted
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(open_app, theme):
    app, found = open_app(theme=theme), []
    page = app.page

    def audit(where):
        wait_for_rerun(page)  # a rerun fades it
        found.extend((where, *fault) for fault in page.evaluate(SERIOUS_FAULTS))

    page.evaluate(Axe().axe_script)
    page.get_by_text("Rounding rules").click()
    for view in VIEWS:
        show(page, view)
        if view == "Run":
            page.get_by_role("slider", name="Step").fill("2")
            app.fetch_tables()
            expect(page.get_by_text("at step 3").first).to_be_attached()
        audit(view)
    page.get_by_role("button", name="Last step").click()
    expect(page.locator(".wd-marked").first).to_be_visible()
    last = int(page.get_by_role("slider", name="Step").input_value()) + 1
    expect(page.get_by_text(f"at step {last}").first).to_be_attached()
    audit("Result")
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("The link holds")).to_be_visible()
    page.wait_for_function("document.getAnimations().length === 0")  # it fades in
    audit("Share")
    assert found == []


class Fingers:
    def __init__(self, page):
        self.devtools = page.context.new_cdp_session(page)
        self.devtools.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def send(self, kind, *points):
        fingers = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(points)]
        self.devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    def drag(self, *paths):
        """Each finger goes from the first point of its path to the second."""
        for count in range(len(paths)):
            self.send("touchStart", *(start for start, _ in paths[: count + 1]))
        for t in (0.25, 0.5, 0.75, 1):
            spots = [(x + t * (u - x), y + t * (v - y)) for (x, y), (u, v) in paths]
            self.send("touchMove", *spots)
        self.send("touchEnd")

    def tap(self, x, y):
        self.drag(((x, y), (x + 6, y + 3)))  # no finger holds still

    def press(self, target):
        expect(target).to_be_in_viewport(ratio=1)
        box = target.bounding_box()
        self.send("touchStart", (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))
        self.send("touchEnd")


def test_an_upright_tablet_starts_without_the_sidebar_and_draws_by_touch(browser, visit, server):
    tab = Tab(browser, (820, 1180))
    fingers = Fingers(tab.page)
    app = visit(server.url, tab=tab)
    page, draw, at = app.page, Drawing(app), app.vertex_positions
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    page.wait_for_function("document.querySelector('.wd-surface').clientWidth > 780")
    fingers.press(page.get_by_role("button", name="New"))
    expect(page.get_by_text("Tap anywhere to add a vertex")).to_be_visible()
    for spot in ((200, 200), (550, 200), (400, 500)):
        fingers.tap(*app.on_screen(*spot))
    assert draw.rows("vertices", "id") == ["a", "b", "c"]

    fingers.drag((at()["a"], at()["b"]))
    fingers.tap(*at()["b"])
    fingers.tap(*at()["c"])
    fingers.press(draw.field("Cost"))
    page.keyboard.insert_text("7/2")
    fingers.drag((at()["c"], target := app.on_screen(300, 450)))
    assert draw.rows("edges", "u", "v", "cost") == ["a b 1", "b c 7/2"]
    assert at()["c"] == pytest.approx(target, abs=3)

    zoom, (x, y) = app.player("player.canvas.zoom"), at()["c"]
    fingers.drag(((x, y), (x - 20, y)), ((x + 100, y), (x + 120, y)))  # one finger on a vertex
    assert app.player("player.canvas.zoom") > 1.1 * zoom
    assert page.evaluate("visualViewport.scale") == 1

    Asker(app).settle()  # the last move of the pinch may come a frame late
    app.player("player.canvas.fit()")
    Asker(app).settle()
    fingers.tap(*at()["a"])
    expect(page.get_by_role("note", name="Hint")).to_contain_text("Tap another vertex")
    fingers.press(draw.inspector.get_by_role("button", name="Delete"))
    expect(draw.summary).to_contain_text("2 vertices")
    assert draw.rows("edges", "u", "v") == ["b c"]


def test_on_a_phone_the_card_that_was_asked_for_comes_into_view(open_app):
    app = open_app(size=(390, 844))
    app.go_to("solve")
    app.press("Why?")
    app.page.get_by_role("menuitem", name="What is the LP?").click()
    expect(app.page.get_by_text("The optimum is 35")).to_be_in_viewport(ratio=1)
