"""The player shows what applies, and cuts nothing off."""

from dataclasses import replace

from tests.app.pages.run.asking import Asker
from tests.expecting import expect
from wdviz.formats.own.samples import samples

BORDER_IN_PIXELS = """player.scene.regions.flatMap(({outline}) => outline.rings.flat())
    .map(([x, y]) => player.canvas.toPixels({x, y}))"""


def open_sample(app, key):
    name = samples()[key].name
    app.choose("Sample", name)
    app.wait_for_film(name)


def test_switches_and_legend_entries_appear_only_where_they_apply(app):
    zero_edges, singletons = map(app.page.get_by_label, ("zero edges", "singletons"))
    legend = app.page.get_by_role("group", name="Legend")
    expect(zero_edges).to_be_hidden()
    expect(legend).not_to_contain_text("tight set")
    app.go_to("solve")
    expect(zero_edges).to_be_visible()
    expect(singletons).to_be_visible()
    expect(legend).to_contain_text("tight set")
    app.page.get_by_label("Levels shown").select_option("0")
    expect(legend).not_to_contain_text("tight set")
    open_sample(app, "10-tree-lp")
    app.go_to("solve")
    expect(app.page.get_by_label("Levels shown")).to_be_visible()
    expect(singletons).to_be_hidden()


def test_a_deep_family_is_wholly_in_view(app):
    open_sample(app, "35-goemans")
    app.go_to("solve")
    box, border = app.page.locator(".wd-surface").bounding_box(), app.player(BORDER_IN_PIXELS)
    assert border
    assert all(0 < p["x"] < box["width"] and 0 < p["y"] < box["height"] for p in border)


def test_long_names_that_differ_at_the_end_stay_apart(app):
    sample = samples()["02-halves"]
    vertices = [replace(v, label=f"Frankfurt am Main, platform {v.id}") for v in sample.vertices]
    Asker(app).open(replace(sample, vertices=vertices, name="Platforms"))
    app.go_to("solve")
    assert len({label["text"] for label in app.labels() if "vertex" in label["item"]}) == 5
    assert len(set(app.page.locator(".wd-set").all_inner_texts())) == 5


def test_each_side_of_a_comparison_has_a_whole_legend(app):
    app.page.get_by_role("radio", name="Compare").click()
    for side in ("Left", "Right"):
        player = app.page.get_by_role("group", name=f"{side} run")
        legend = player.get_by_role("group", name="Legend")
        expect(legend).to_be_visible()
        expect(legend).to_contain_text("over its bound")
        slider = player.get_by_role("slider", name="Step")
        for step in range(12):
            slider.fill(str(step))
            assert legend.evaluate(
                "(legend) => [...legend.children].every((r) => r.scrollWidth <= r.clientWidth)"
            )
