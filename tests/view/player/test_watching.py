"""Motion, key steps, touch and small screens, on the offline page."""

from functools import cache

import pytest

from tests.browser import Tab
from tests.expecting import expect
from tests.exports import FIRST_LOOK, exported, sample, source_of
from wdviz.formats.own.samples import samples

SCREENS = [(390, 844), (820, 1180), (1024, 768), (1366, 768), (1920, 1080), (700, 500)]
# The width of a–b and the gauge of b, at given moments after a step. The test holds the clock.
SAMPLED = """{
    const {canvas} = player, real = performance.now.bind(performance);
    const seen = (step, start) => {
        performance.now = () => start;
        player.goTo(step);
        return [0, 165, 400].map((later) => {
            performance.now = () => start + later;
            canvas.network.redraw();
            const regions = canvas.motion.regions().filter(({region}) => region.name === "U₄");
            const gauge = canvas.motion.gauge(1, canvas.scene.vertices.get(1));
            const {width} = canvas.network.body.edges[0].options;
            return [width, gauge.fill, regions[0]?.presence ?? 0];
        });
    };
    const result = [seen(6, real() + 1e4), seen(5, real() + 2e4)];
    delete performance.now;
    return result;
}"""


@cache
def first_look(**request):
    return exported(sample(FIRST_LOOK), "html", **request)


@pytest.fixture
def watch(visit, tmp_path):
    def open_page(source=None, tab=None, **request):
        path = tmp_path / "run.html"
        made = exported(source, "html", **request) if source else first_look(**request)
        path.write_bytes(made.data)
        return visit(path.as_uri(), tab=tab)

    return open_page


def texts(reader):
    return {label["text"] for label in reader.labels()}


def test_a_step_eases_and_back_is_its_reverse_unless_motion_is_reduced(watch):
    reader = watch(step=5)
    forth, back = reader.player(SAMPLED)
    for start, middle, end in zip(*forth, strict=True):
        assert start != end and middle == pytest.approx((start + end) / 2)
    assert back[::-1] == [pytest.approx(moment) for moment in forth]
    reader.page.emulate_media(reduced_motion="reduce")
    assert reader.player(SAMPLED)[0] == [forth[-1]] * 3


def test_steps_in_quick_succession_do_not_ease_and_the_words_never_wait(watch):
    reader = watch(step=4)
    held = """{
        performance.now = () => 1e9;
        player.goTo(5), player.goTo(6), player.canvas.network.redraw();
        return [player.canvas.motion.from, player.canvas.labels.map(({text}) => text)];
    }"""
    easing, written = reader.player(held)
    assert easing is None and {"5/6 → 1/2 ↓", "1/2 → 1 ↑"} <= set(written)


def test_costs_sums_and_the_account(watch):
    reader = watch(step=23)
    assert "w=3" in texts(reader) and "c=3" not in texts(reader)
    reader.page.get_by_label("costs").check()
    assert {"c=3", "1/2 → 1 c=7"} <= texts(reader)
    reader.page.mouse.move(*reader.vertex_positions()["c"])
    expect(reader.page.locator(".wd-equation")).to_contain_text("load(c) = 3 + 1 = 4")
    account = reader.page.get_by_role("region", name="Running account")
    expect(account).to_contain_text("The LP paid49/2Rounding paid28At most 2 × 49/249")


def test_key_steps_fold_in_both_directions_and_the_slider_reaches_the_rest(watch):
    film, reader = sample(FIRST_LOOK).film, watch()
    box = reader.page.get_by_role("checkbox", name="Key steps only")
    expect(box).not_to_be_checked()
    box.check()
    for key, stops in (("ArrowRight", film.key_steps()[1:]), ("PageUp", film.key_steps()[-2::-1])):
        for step in stops:
            reader.page.keyboard.press(key)
            assert reader.slider.input_value() == str(step)
    fold = film.folds[0]
    reader.slider.fill(str(fold.first + 1))
    expect(reader.narration).to_have_text(film.frames[fold.first + 1].narration)
    reader.press("Next step")
    expect(reader.narration).to_have_text(fold.narration)
    expect(reader.page.locator(".wd-marks .wd-mark-solve")).to_have_count(len(film.changes))
    reader.slider.fill(str(fold.first - 1))
    reader.press("Play")
    assert int(reader.slider.input_value()) >= fold.last


def test_a_crowded_long_run_opens_calm_on_its_key_steps_and_a_choice_brings_detail(watch):
    reader = watch(source_of(samples()["21-figure-1-pendant"]), step=2)
    expect(reader.page.get_by_role("checkbox", name="Key steps only")).to_be_checked()
    assert not any("w=" in text or "tight" in text for text in texts(reader))
    reader.page.mouse.click(*reader.vertex_positions()["v3"])
    reader.page.mouse.move(5, 5)
    assert {"w=4", "79/12 = 79/12 tight"} <= texts(reader)
    assert reader.player("player.scene.focus.edges.size") == 6
    reader.page.keyboard.press("Escape")
    assert reader.player("player.scene.focus") is None


def test_every_screen_gives_the_graph_most_of_the_room_and_cuts_nothing_off(watch):
    reader = watch()
    for width, height in SCREENS:
        reader.page.set_viewport_size({"width": width, "height": height})
        graph = reader.page.get_by_role("img", name="Graph").bounding_box()
        assert graph["width"] * graph["height"] > width * height / 2
        assert width > height or graph["width"] == width
        for name in ("First step", "Next step", "Play", "Full screen"):
            expect(reader.page.get_by_role("button", name=name)).to_be_in_viewport(ratio=1)
        clipped = reader.player("""player.film.frames.flatMap((frame, step) => {
            player.goTo(step);
            const parts = [player.element, player.title, player.narration, player.legend];
            return parts.filter((part) => part.scrollHeight > part.clientHeight + 2 ||
                part.scrollWidth > part.clientWidth + 2).map((part) => part.className + step);
        })""")
        assert clipped == [], (width, height)
        reader.slider.fill("2")
        assert {"5/6", "w=3", "w=2", "y=1/4"} <= texts(reader)


def test_a_tap_does_what_pointing_does_and_a_pinch_zooms(watch, browser):
    tab = Tab(browser, (390, 844))
    devtools = tab.context.new_cdp_session(tab.page)
    devtools.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 2})
    reader = watch(step=2, tab=tab)

    def touch(kind, *points):
        fingers = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(points)]
        devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    def tap(point):
        touch("touchStart", point)
        touch("touchEnd")

    spots, equation = reader.vertex_positions(), reader.page.locator(".wd-equation")
    tap(spots["c"])
    expect(equation).to_contain_text("load(c) = 3·1/2 + 1/2 + 1 = 3")
    reader.slider.fill("4")
    expect(equation).to_contain_text("less 1 used up by fixed edges, leaves 2")
    tap([(a + b) / 2 for a, b in zip(spots["a"], spots["b"], strict=True)])
    expect(reader.page.get_by_role("tooltip")).to_contain_text("Cost 7")
    expect(equation).to_be_hidden()

    zoom = reader.player("player.canvas.zoom")
    touch("touchStart", (170, 250), (220, 250))
    for spread in range(10, 100, 10):
        touch("touchMove", (170 - spread, 250), (220 + spread, 250))
    touch("touchEnd")
    assert reader.player("player.canvas.zoom") > 1.5 * zoom


def test_a_group_lights_the_edges_that_it_counts_and_an_arc_turns_round(watch):
    reader = watch(source_of(samples()["40-kiraly"]))
    reader.go_to("fix")
    green = reader.page.get_by_role("region", name="Groups").locator(".wd-group").nth(2)
    expect(green).to_have_text("▲green1 = 1 left tight")
    green.hover()
    expect(reader.page.locator(".wd-equation")).to_contain_text("count(green) = 1/2 + 1/2 = 1")
    lit = "player.scene.lit.edges.map((id) => player.canvas.shapes.edges.get(id).name)"
    assert reader.player(lit) == ["a–f", "d–e"]
    assert "1/2 ■▲" in texts(reader)

    source = source_of(samples()["45-reorient"])
    reader = watch(source, reader.tab)
    heads = """Object.values(player.canvas.network.body.edges).map(
        ({options: {arrows}}) => [arrows.from.enabled, arrows.to.enabled])"""
    arcs = range(len(source.trace.instance.edges))
    assert reader.player(heads) == [[False, True] for _ in arcs]
    reader.go_to("result")
    turned = source.trace.edges
    assert reader.player(heads) == [[i in turned, i not in turned] for i in arcs]
