"""The presenter's place and keys outlast a change of settings."""

from dataclasses import replace
from functools import cache

import pytest

from tests.app.pages.run.asking import Asker
from tests.expecting import expect
from tests.exports import FIRST_LOOK
from tests.rules import SOURCE
from wdviz.algorithms import run
from wdviz.app.pages.run.bookmark import nearest_step, place_at
from wdviz.formats.own.samples import samples
from wdviz.view.frames.builder import film_of

WHERE = "[player.timeline.frame.phase, player.timeline.frame.iteration]"


@cache
def film(key, **changes):
    sample = samples()[key]
    return film_of(run(sample, replace(sample.settings, **changes)))


def steps(film):
    return [(frame.phase, frame.iteration) for frame in film.frames]


@pytest.mark.parametrize("key", ["01-first-look", "13-least-load-tree", "35-goemans"])
def test_every_step_is_found_again_in_its_own_run(key):
    later = range(1, len(film(key).frames))
    assert [nearest_step(film(key), place_at(film(key), step)) for step in later] == list(later)


@pytest.mark.parametrize("changes", [{"pace": "batch"}, {"drop": "lazy"}, {"objective": "load"}])
def test_a_step_goes_to_its_twin_or_stays_as_near_as_it_can(changes):
    old, new = film("01-first-look"), film("01-first-look", **changes)
    last_iteration = new.iteration_at(len(new.frames))
    for step, (phase, iteration) in list(enumerate(steps(old)))[1:]:
        landed = steps(new)[nearest_step(new, place_at(old, step))]
        if (phase, iteration) in steps(new):
            assert landed == (phase, iteration)
        elif iteration is not None:
            assert landed[1] == min(iteration, last_iteration)


def test_an_infeasible_run_opens_on_its_reason():
    new = film("15-thin-cut")
    assert steps(new)[nearest_step(new, place_at(film("01-first-look"), 3))][0] == "infeasible"


def after_next_film(app, action):
    app.player("void (window.filmBefore = player.film)")
    action()
    app.page.wait_for_function("""() => {
        const { film } = document.querySelector(".wdviz").player;
        return film !== filmBefore && film.frames.length > 1 && !film.unfinished;
    }""")


def expect_step(app, phase, iteration):
    app.page.wait_for_function(
        f"""(wanted) => {{
            const {{ player }} = document.querySelector(".wdviz");
            return String({WHERE}) === String(wanted);
        }}""",
        arg=[phase, iteration],
    )


def test_settings_keep_the_step_and_the_card_and_another_graph_does_not(asker):
    app, page = asker, asker.page
    app.choose("Sample", "Figure 1")
    app.wait_for_film("Figure 1")
    page.get_by_text("Rounding rules").click()
    app.go_to("solve", 2)
    app.ask("What is the LP?")
    app.expect_card("iteration 3")
    after_next_film(app, lambda: app.type("β", "4"))
    expect_step(app, "stuck", 0)
    app.expect_card("iteration 1")
    after_next_film(app, lambda: app.type("Every bound", "0"))
    app.expect_card("Why it is infeasible")
    expect(app.title).to_contain_text("Infeasible")
    after_next_film(app, lambda: app.press("Undo"))
    app.expect_card("iteration 1")

    app.go_to("solve")
    page.get_by_role("textbox", name="β", exact=True).fill("")
    # With its pause cancelled, this step is as fresh as any can be.
    app.player("(player.goTo(player.step - 1), clearTimeout(player.pause))")
    after_next_film(app, lambda: page.keyboard.press("Enter"))
    expect_step(app, "prune", None)

    app.press("Last step")
    after_next_film(app, page.get_by_role("radio", name="Batch").click)
    expect(app.title).to_have_text("Result")
    page.reload()
    expect(app.title).to_have_text("Result")
    app.ask("Why this edge")
    after_next_film(app, lambda: app.choose("Sample", "A first look"))
    expect(app.why).to_be_visible()
    assert app.player("[player.step, player.answer]") == [0, None]


def test_saving_a_rule_keeps_the_step_and_the_card_while_a_worker_solves(
    tmp_path, own_server, open_app
):
    (file := tmp_path / "mine.py").write_text(SOURCE, encoding="utf-8")
    with own_server(str(FIRST_LOOK), "--rule", f"{file}:timid") as server:
        app = Asker(open_app(server))
        app.wait_for_film("A first look")
        app.go_to("solve", 2)
        app.ask("What is the LP?")
        file.write_text("import time\ntime.sleep(60)\n", encoding="utf-8")
        expect(app.title).to_have_text("The instance")
        app.page.keyboard.press("PageDown")
        app.page.wait_for_timeout(500)  # for the report of that key
        after_next_film(app, lambda: file.write_text(f"{SOURCE}\n", encoding="utf-8"))
        assert app.player(WHERE) == ["solve", 2]
        app.expect_card("iteration 3")


def test_keys_step_after_a_widget_was_used_but_not_while_it_is(app):
    page, keys = app.page, app.page.keyboard

    def moves(key):
        before = app.player("player.step")
        keys.press(key)
        return app.player("player.step") - before

    def radio(name):
        return page.get_by_role("radio", name=name, exact=True)

    after_next_film(app, lambda: app.choose("Sample", "Figure 1"))
    assert moves("ArrowRight") == 1
    page.get_by_text("Rounding rules").click()
    assert moves(" ") == 1
    keys.press(" ")
    for key, action in {
        "PageDown": radio("Lazy").click,
        "PageUp": lambda: app.type("β", "6"),
        "ArrowLeft": page.get_by_test_id("stSidebar").get_by_text("Step 1", exact=True).click,
    }.items():
        app.go_to("solve", 1)
        # If the server heard of the step only after the action, the new film would jump to it.
        expect(page.get_by_text(f"at step {app.player('player.step') + 1}")).to_be_attached()
        after_next_film(app, action)
        assert abs(moves(key)) == 1
    radio("Learn").click()
    expect(app.slider).to_be_hidden()
    radio("Run").click()
    expect(app.slider).to_be_visible()
    assert moves("ArrowRight") == 1

    page.get_by_role("combobox", name="Sample").click()
    assert moves("PageDown") == 0
    keys.press("Escape")
    page.get_by_role("textbox", name="k", exact=True).click()
    assert moves("ArrowLeft") == 0
    app.type("k", "two")
    expect(page.get_by_role("alert")).to_contain_text("two")
    assert moves("ArrowLeft") == 0
    while not page.evaluate("document.activeElement.closest('[role=radiogroup]') !== null"):
        keys.press("Shift+Tab")
    assert moves("ArrowRight") == 0
