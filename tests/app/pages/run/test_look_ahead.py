"""A first look comes ahead of its page, and the page that follows has the last word."""

from dataclasses import replace

import pytest

import wdviz
from tests.browser import wait_for_rerun
from tests.expecting import expect
from tests.exports import FIRST_LOOK
from wdviz.algorithms import run
from wdviz.app.pages.run import first_look
from wdviz.formats.own.samples import samples
from wdviz.view.frames.builder import film_of
from wdviz.view.frames.layout import drawing_scale, placed

# The Run view's own player never comes, so a first look stays where it was put.
WITHHOLD_STAGE = "() => { wdviz.mountStage = () => {}; }"
SHOWS = """(x) => {
  const {player} = wdviz.sharedStage();
  const shown = [...player.scene.edges].filter(([, {style}]) => /^(one|fractional)$/.test(style));
  return player.hasCanvas && player.element.contains(player.canvas.element)
    && shown.length === Object.keys(x).length && shown.every(([id, {amount}]) => amount === x[id]);
}"""


def without_lengths(frame):
    """A bar's length is the one thing that has to wait for the whole run."""
    bars = frame.account.blocks if frame.account else ()
    return replace(frame, account=[replace(bar, share=0) for bar in bars])


@pytest.mark.parametrize("key", [key for key, sample in samples().items() if len(sample.ids) <= 12])
def test_a_solve_that_stops_early_shows_what_the_whole_run_does(key, monkeypatch):
    monkeypatch.setattr(first_look, "_MOST_CPU_SECONDS", 60)
    instance = placed(samples()[key])
    whole, scale = run(instance, instance.settings), drawing_scale(instance)
    last = len(whole.iterations) // 2
    trace = first_look.solved_as_far_as(last, instance, instance.settings)
    if whole.status != "solved" or not whole.iterations:
        assert trace is None or trace.iterations == whole.iterations[: last + 1]
        return
    assert len(trace.iterations) == last + 1 or trace == whole
    assert trace != whole or instance.settings.algorithm != "weighted"
    look = first_look.beginning(trace, last, scale, None, "", is_whole=False).film
    film = film_of(whole, scale)
    assert (look.drawing, look.frames[-1].iteration) == (film.drawing, last)
    expected = film.frames[: len(look.frames)]
    assert list(map(without_lengths, look.frames)) == list(map(without_lengths, expected))


def wait_for_x(page, cost_of_ac):
    instance = wdviz.load(FIRST_LOOK)
    edges = list(instance.edges)
    edges[1] = replace(edges[1], cost=cost_of_ac)
    x = wdviz.solve(replace(instance, edges=tuple(edges))).iterations[0].x
    page.wait_for_function(SHOWS, arg={str(edge): str(value) for edge, value in x.items()})


@pytest.mark.streamed
def test_draw_gets_its_place_back_from_a_first_look(open_app):
    app = open_app(theme="dark")
    page, cost = app.page, app.page.get_by_role("textbox", name="Cost of edge a–c")
    app.go_to("solve")
    expect(page.get_by_text("Edges in iteration 1")).to_be_visible()
    page.get_by_role("radio", name="Draw").click()
    cost.fill("9")
    page.evaluate(WITHHOLD_STAGE)
    app.press("Run this instance")
    wait_for_x(page, 9)
    expect(page.get_by_role("radio", name="Run")).to_be_checked()
    expect(page.locator(".wdviz:visible")).to_have_count(1)
    assert app.player("(wdviz.sharedStage().followTheme(), player.theme)") == "dark"
    page.get_by_role("radio", name="Draw").click()
    expect(cost).to_have_value("9")
    expect(page.locator(".wd-editor").get_by_role("img", name="Graph")).to_be_visible()
    expect(app.slider).to_have_count(0)


def test_an_edit_that_overtakes_a_first_look_wins_and_can_be_undone(asker):
    page = asker.page
    asker.go_to("solve")
    asker.click_edge("a", "c")
    asker.type("Cost", "9")
    asker.type("k", "5")
    expect(asker.title).to_have_text("Infeasible")
    undo = page.get_by_role("button", name="Undo", exact=True).first  # the card may have one too
    undo.click()
    wait_for_x(page, 9)
    expect(asker.why).to_be_visible()
    undo.click()
    wait_for_x(page, 3)


def test_a_field_that_travels_with_a_question_is_not_lost(asker):
    """Streamlit sends the two as one message, which reruns only the fragment of the questions."""
    expect(asker.why).to_be_visible()
    field = asker.page.get_by_role("textbox", name="k", exact=True)
    field.fill("5")
    field.evaluate("""(field) => {
      field.blur();
      wdviz.sharedStage().player.inquiry.ask({topic: "history", edge: 1});
    }""")
    expect(asker.title).to_have_text("Infeasible")


def test_an_undo_that_travels_with_a_question_is_shown(asker):
    asker.type("k", "5")
    expect(asker.title).to_have_text("Infeasible")
    asker.type("k", "1")
    expect(asker.page.get_by_text("verified").first).to_be_visible()
    expect(asker.title).not_to_have_text("Infeasible")
    wait_for_rerun(asker.page)
    asker.page.get_by_role("button", name="Undo", exact=True).evaluate("""(button) => {
      wdviz.sharedStage().player.inquiry.ask({topic: "history", edge: 1});
      button.click();
    }""")
    expect(asker.title).to_have_text("Infeasible")
