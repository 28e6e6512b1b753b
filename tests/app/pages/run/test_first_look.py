"""After an edit, the iteration in view comes ahead of the rest of its film."""

import json

import pytest

from tests.expecting import expect
from wdviz.app.pages.run.first_look import beginning
from wdviz.app.workers.tasks import solved
from wdviz.formats.own.samples import samples
from wdviz.model.progress import silent
from wdviz.view.frames.layout import drawing_scale, placed
from wdviz.view.player.payload import families_data, to_json

WHERE = "[player.timeline.frame.phase, player.timeline.frame.iteration]"
# From a first look on, the browser gets no further film until `release()`.
HOLD_FILMS = """() => {
  const {mountStage, mountSequel} = wdviz;
  const waiting = [];
  const held = (mount) => (component) =>
    wdviz.sharedStage().player.film.unfinished || mount === mountSequel
      ? waiting.push(() => mount(component))
      : mount(component);
  Object.assign(wdviz, {mountStage: held(mountStage), mountSequel: held(mountSequel)});
  window.release = () => {
    Object.assign(wdviz, {mountStage, mountSequel});
    for (const mount of waiting.splice(0)) mount();
  };
}"""


@pytest.mark.parametrize("key", [key for key, sample in samples().items() if len(sample.ids) <= 20])
def test_a_beginning_is_what_the_whole_film_shows_there(key):
    instance = placed(samples()[key])
    scale = drawing_scale(instance)
    run = solved(instance, instance.settings, scale, silent)
    total = len(run.trace.iterations) if run.trace.status == "solved" else 0
    for last in {0, total // 2, total + 1} if total else ():
        look, index = beginning(run.trace, last, scale, None, ""), min(last, total - 1)
        frames = look.film.frames
        assert frames == run.film.frames[: len(frames)]
        assert frames[-1].iteration == index != run.film.frames[len(frames)].iteration
        family = to_json(families_data({index: run.families.of(index)}))
        assert json.loads(look.payload)["families"] == json.loads(family)


@pytest.fixture
def held(asker):
    expect(asker.why).to_be_visible()
    asker.page.evaluate(HOLD_FILMS)
    return asker


def wait_for_first_look(asker):
    asker.page.wait_for_function("wdviz.sharedStage().player.film.unfinished")


def release(asker):
    asker.page.evaluate("release()")
    asker.wait_for_film("A first look")


@pytest.mark.streamed
def test_x_comes_first_and_steps_wait_for_the_rest(held):
    held.go_to("solve")
    held.click_edge("a", "c")
    counter = held.page.locator(".wd-counter")
    step, before = held.player("player.step"), counter.inner_text()
    held.type("Cost", "9")
    wait_for_first_look(held)
    assert held.player(WHERE) == ["solve", 0]
    assert "1/4" in [label["text"] for label in held.labels()]
    held.expect_card("Edge a–c", "Working it out")
    expect(counter).to_have_text(before)
    expect(held.page.locator(".wdviz")).to_be_focused()
    held.page.get_by_role("checkbox", name="Key steps only").uncheck()
    held.press("Next step")
    held.page.keyboard.press("ArrowRight")
    assert held.player("player.step") == step
    release(held)
    assert held.player("player.step") == step + 2
    held.expect_card("After changing the cost of a–c from 3 to 9")


@pytest.mark.streamed
def test_an_edit_in_draw_comes_back_to_its_iteration_first(held):
    held.go_to("solve", 1)
    expect(held.page.get_by_text("Edges in iteration 2")).to_be_visible()
    held.page.get_by_role("radio", name="Draw").click()
    held.page.get_by_role("textbox", name="Cost of edge a–c").fill("9")
    held.press("Run this instance")
    wait_for_first_look(held)
    expect(held.page.get_by_role("img", name="Graph")).to_be_visible()
    assert held.player(WHERE) == ["solve", 1]
    first = held.labels(), held.narration.inner_text()
    release(held)
    assert (held.labels(), held.narration.inner_text()) == first
    expect(held.why).to_be_visible()
    held.press("Last step")
    expect(held.title).to_have_text("Result")
    expect(held.page.get_by_text("First LP 75/2")).to_be_visible()
