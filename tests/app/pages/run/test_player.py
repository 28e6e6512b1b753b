import json
import re
from collections import Counter
from itertools import pairwise

import pytest

import wdviz
from tests.app.helpers import instance_file, upload
from tests.expecting import expect
from wdviz.formats.own.run_file import run_to_dict
from wdviz.formats.own.samples import samples

CAMERA = "[player.canvas.zoom, player.canvas.network.getViewPosition()]"


def edge_labels(app):
    names = app.player(
        "Object.fromEntries([...player.canvas.shapes.edges].map(([i, e]) => [i, e.name]))"
    )
    labels = {}
    for label in app.labels():
        if "edge" in label["item"]:
            labels.setdefault(names[str(label["item"]["edge"])], []).append(label["text"])
    return labels


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_everything_is_in_view_and_the_graph_has_most_of_the_player(open_app, size):
    app = open_app(size=size)
    for part in (app.narration, app.slider, app.page.locator(".wd-surface")):
        expect(part).to_be_in_viewport(ratio=1)
    graph, whole = (app.page.locator(part).bounding_box() for part in (".wd-surface", ".wdviz"))
    assert graph["width"] * graph["height"] > whole["width"] * whole["height"] / 2
    clipped = app.player("""player.film.frames.filter((_, step) => {
        player.goTo(step);
        return player.narration.scrollHeight > player.narration.clientHeight + 2;
    }).map((frame) => frame.title)""")
    assert clipped == []


def test_the_first_lp_shows_its_fractions_and_the_split(app):
    app.press("Next step")
    expect(app.narration).to_contain_text("g–h alone puts 3 on h, whose bound is 2")
    app.press("Next step")
    expect(app.narration).to_contain_text("optimum 35")
    labels = edge_labels(app)
    assert labels["a–b"] == ["5/6"]
    assert sorted(labels["e–g"]) == ["1/2 μ=2", "y=1/4", "y=1/4"]  # μ on a line of its own
    assert {"3 = 3 tight", "8/3 < 5 slack"} <= {label["text"] for label in app.labels()}
    expect(app.page.locator(".wd-pseudocode [aria-current]")).to_contain_text("Solve the LP")


def test_keys_step_and_space_plays_even_after_a_click(app):
    app.press("Next step")
    for key, step in (("ArrowRight", 2), ("PageDown", 3), ("ArrowLeft", 2), ("Home", 0)):
        app.page.keyboard.press(key)
        expect(app.slider).to_have_value(str(step))
    app.page.get_by_label("Speed").select_option("8")
    app.page.locator(".wd-surface").click(position={"x": 5, "y": 5})
    app.page.keyboard.press(" ")
    expect(app.page.get_by_role("button", name="Pause")).to_be_visible()
    expect(app.title).to_have_text("Result")
    expect(app.page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    expect(app.page.get_by_role("button", name="Next step")).to_be_disabled()


def test_arrow_keys_in_a_field_do_not_step(app):
    app.page.get_by_role("textbox", name="k", exact=True).press("ArrowRight")
    assert app.slider.input_value() == "0"


@pytest.mark.streamed
def test_a_rerun_leaves_what_is_being_typed(app):
    field = app.page.get_by_role("textbox", name="Every bound")
    app.go_to("solve", 1)
    field.fill("7/")
    expect(app.page.get_by_text("Edges in iteration 2")).to_be_attached()
    expect(field).to_have_value("7/")


@pytest.mark.parametrize("way", ["wheel", "Tab"])
def test_the_tables_come_when_they_are_scrolled_or_tabbed_to(app, way):
    page, tables = app.page, app.page.get_by_test_id("stDataFrame")
    app.go_to("solve", 1)
    expect(page.get_by_text("Edges in iteration 2")).to_be_attached()
    expect(tables).to_have_count(0)
    if way == "Tab":
        page.get_by_role("button", name="Why?").press("Tab")
    else:
        page.get_by_role("button", name="Next step").hover()
        page.mouse.wheel(0, 200)
    expect(tables.last).to_be_in_viewport()
    expect(page.get_by_text("Vertices in iteration 2")).to_be_attached()


def test_steps_keep_the_zoom_and_the_tables_follow(app):
    app.fetch_tables()
    fitted = app.player(CAMERA)
    app.press("Zoom in")
    camera, positions = app.player(CAMERA), app.vertex_positions()
    assert camera != fitted
    app.go_to("fix", 2)
    expect(app.page.get_by_text("Vertices in iteration 3")).to_be_attached()
    assert (app.player(CAMERA), app.vertex_positions()) == (camera, positions)


def test_stepping_back_restores_the_picture(app):
    app.go_to("drop")
    looks = "JSON.stringify([[...player.scene.edges], [...player.scene.vertices]])"
    before = app.player(looks)
    app.press("Last step")
    assert app.player(looks) != before
    app.go_to("drop")
    assert app.player(looks) == before


def test_pointing_at_a_set_lights_its_cut_and_shows_its_equation(app):
    app.go_to("solve")
    equation = app.page.locator(".wd-equation")
    app.page.get_by_role("button", name="Set {c}").hover()
    expect(equation).to_contain_text("x*(δ(c)) = 1/2 + 1/2 + 1 = 2")
    lit = app.player("player.scene.lit.edges.map((i) => player.canvas.shapes.edges.get(i).name)")
    assert sorted(lit) == ["a–c", "c–d", "c–f"]
    spots = app.vertex_positions()
    app.page.mouse.move(*(sum(spots[v][axis] for v in "abd") / 3 for axis in (0, 1)))
    expect(equation).to_contain_text("1/2 + 1/2 + 1/2 + 1/2 = 2")
    expect(app.page.locator(".wd-set.wd-lit")).to_contain_text("{a, b, d}")


def test_singletons_and_deep_levels_can_be_hidden(app):
    app.go_to("solve")
    app.page.get_by_label("singletons").uncheck()
    assert app.player("player.scene.regions.map((set) => set.members.length)") == [3, 4, 2]
    app.page.get_by_label("Levels shown").select_option("1")
    expect(app.page.locator(".wd-set")).to_have_count(2)


def test_full_screen_holds_the_player(app):
    app.press("Full screen")
    app.page.wait_for_function("document.fullscreenElement?.classList.contains('wdviz')")
    app.page.keyboard.press("ArrowRight")
    expect(app.slider).to_have_value("1")


def test_the_player_follows_the_theme(open_app):
    assert open_app(theme="dark").player("player.theme") == "dark"


def test_a_long_fraction_is_shortened_and_exact_on_hover(app):
    vertices = [{"id": "a", "bound": "1234/2917", "x": 0, "y": 0}, {"id": "b", "x": 9, "y": 0}]
    edges = [{"u": "a", "v": "b", "cost": 1}, {"u": "a", "v": "b", "cost": 3, "wu": 0}]
    upload(app, instance_file("Long", vertices, edges, settings={"prune": False}))
    app.go_to("solve")
    label = next(label for label in app.labels() if label["item"].get("edge") == 0)
    assert label["text"] == "≈\u202f0.42"
    assert edge_labels(app)["a–b #2"] == ["≈\u202f0.58", "w=0"]
    app.page.mouse.move(*app.on_screen(label["x"], label["y"]))
    expect(app.page.locator(".wd-tip")).to_contain_text("x* = 1234/2917")


def test_names_stay_text(app):
    names = ["<img src=x onerror=alert(1)>", "$x_1$", "007", "東京"]
    edges = [{"u": u, "v": v} for u, v in pairwise(names)]
    title = "**a** $x_1$ :smile: www.example.org -> <b>"
    upload(app, instance_file(title, [{"id": name} for name in names], edges))
    shown = app.page.locator(".st-key-title")
    assert shown.inner_text().replace("\u2060", "") == title
    expect(shown.locator("a, .katex, b")).to_have_count(0)
    app.go_to("fix")
    expect(app.narration).to_contain_text(f"{names[0]}–{names[1]} has x* = 1")
    app.page.mouse.move(*app.vertex_positions()[names[0]])
    expect(app.page.locator(".wd-tip")).to_contain_text(names[0])
    expect(app.page.locator(".wdviz img")).to_have_count(0)


def test_a_bad_bound_is_refused_in_place_and_a_low_one_is_infeasible(app):
    app.type("Every bound", "two")
    expect(app.page.get_by_role("alert")).to_contain_text("“two”, not a number")
    expect(app.page.get_by_text("First LP 35")).to_be_visible()
    app.type("Every bound", "1")
    expect(app.title).to_contain_text("Infeasible")
    assert len(app.vertex_positions()) == 8


def test_figure_1_shows_its_point_and_gets_stuck(app):
    app.choose("Sample", "Figure 1")
    expect(app.page.get_by_text("First LP 307/6")).to_be_visible()
    app.wait_for_film("Figure 1")
    app.go_to("solve")
    values = Counter(app.player("[...player.scene.edges.values()].map((look) => look.label)"))
    assert values == {"1/3": 18, "1/6": 9, "1/12": 18}
    expect(app.page.locator(".wd-set")).to_have_count(27)
    app.page.get_by_text("Rounding rules").click()
    app.type("β", "4")
    expect(app.slider).to_have_attribute("max", "3")
    app.press("Last step")
    expect(app.narration).to_contain_text("not (2, 4)-bounded")


@pytest.mark.parametrize(
    ("problem", "objective"), [("Tree", "Cost"), ("Tree", "Max load"), ("Network", "Max load")]
)
def test_each_problem_can_be_chosen_and_is_verified(app, problem, objective):
    for option in (problem, objective):
        app.page.get_by_role("radio", name=option, exact=True).click()
    code = app.page.get_by_role("list", name="Pseudocode")
    expect(code).to_contain_text("x* = 1" if problem == "Tree" else "x* ≥ 1/2")
    if objective == "Max load":
        expect(code).to_contain_text("least uniform bound")
        app.go_to("probe")
        expect(app.narration).to_contain_text(re.compile(r"t = \S+ keeps \d+ of 14 edges"))
    app.go_to("solve")
    app.page.locator(".wd-set").first.hover()
    expect(app.page.locator(".wd-equation")).to_contain_text(
        "x*(E(" if problem == "Tree" else "x*(δ("
    )
    app.press("Last step")
    expect(app.narration).to_contain_text("R = " if objective == "Max load" else "LP bound")
    expect(app.page.get_by_text("verified").first).to_be_visible()


def test_a_saved_run_is_shown_as_saved_and_a_forged_one_is_not_verified(app):
    run = run_to_dict(wdviz.solve(samples()["01-first-look"]))
    run["cost"] = "30"
    upload(app, json.dumps(run), wait=False)
    expect(app.page.get_by_text("check failed").first).to_be_visible()
    app.press("Last step")
    expect(app.narration).to_contain_text("costs 30")


def test_dantzig42_has_the_first_lp_697_and_steps_to_the_end(app, corpus):
    app.page.locator("[data-testid=stFileUploader]:visible input").set_input_files(
        corpus / "tsplib/dantzig42.tsp"
    )
    app.wait_for_film("dantzig42")
    app.type("k", "2")
    app.type("Every bound", "2")
    expect(app.page.get_by_text("verified").first).to_be_visible(timeout=120_000)
    expect(app.narration).to_contain_text(
        "42 degree bounds. Wanted: the cheapest 2-edge", timeout=120_000
    )
    expect(app.page.get_by_text("First LP 697").first).to_be_visible(timeout=120_000)
    app.wait_for_film("dantzig42")  # the instance alone shows while it is being solved
    app.go_to("solve")
    expect(app.narration).to_contain_text("optimum 697.")
    app.press("Last step")
    expect(app.title).to_have_text("Result")
