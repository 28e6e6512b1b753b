"""The tokens on the graph, moved by the card's buttons."""

from itertools import combinations

import pytest

from tests.expecting import expect
from tests.explain.instances import quarters

# How far the first pair's first token has got, at given moments after a click. The test holds the
# clock.
FLIGHT = """{
    const real = performance.now.bind(performance), {board} = player.tokens;
    const seen = (button, start) => {
        performance.now = () => start;
        player.element.querySelector(button).click();
        return [0, 140, 280, 420, 560].map((later) => {
            performance.now = () => start + later;
            player.canvas.network.redraw();
            const {x, y} = board.flights[board.piles[6].tokens[0]].shown;
            return [x, y];
        });
    };
    performance.now = () => real() + 1e4;
    player.canvas.network.redraw();
    const result = [seen(".wd-next", real() + 2e4), seen(".wd-back", real() + 3e4)];
    delete performance.now;
    return result.map((path) => path.map((spot) => spot.map((at) => at.toFixed(3))));
}"""


def test_tokens_pass_up_one_set_at_a_time_and_back(asker):
    asker.page.emulate_media(reduced_motion="no-preference")
    asker.open(quarters()).go_to("solve")
    asker.player(
        "document.addEventListener('wd-tokens', (e) => (window.heard ??= []).push(e.detail))"
    )
    asker.ask("Why can it always go on?")
    tally = asker.page.get_by_role("group", name="Tally")
    expect(tally).to_have_text("18 tokens = 18 on edges + 0 kept + 0 spare")
    expect(asker.narration).to_contain_text("Suppose that every x* were below 1/2.")
    asker.press("Next set")
    asker.expect_card("The set {a}", "It collects 3 tokens from edge ends")
    asker.press("Finish level")
    expect(tally).to_have_text("18 tokens = 0 on edges + 12 kept + 6 spare")
    assert asker.page.evaluate("heard") == [{"stage": n, "last": 10} for n in (0, 1, 6)]

    forth, back = asker.player(FLIGHT)
    assert len(set(map(tuple, forth))) == 5 and back == forth[::-1]
    asker.page.emulate_media(reduced_motion="reduce")
    assert asker.player(FLIGHT) == [[forth[-1]] * 5, [forth[0]] * 5]

    asker.press("Next set")
    asker.expect_card("promises 3, but it fails here: x*(a–d) = 1/2")
    assert asker.glowing() == ["a–d"]
    assert asker.player("player.scene.lit.region.caption") == "{a, d}"
    boxes = asker.labels()
    assert len(boxes) == 9 + 9  # each edge's value, and each pile
    for a, b in combinations(boxes, 2):
        assert any(
            abs(a[at] - b[at]) >= (a[side] + b[side]) / 2
            for at, side in (("x", "width"), ("y", "height"))
        )

    # Zoomed in, a pile stays with its vertex, even off the screen.
    def pile_from_a():
        x, y = asker.vertex_positions()["a"]
        pile = next(box for box in asker.labels() if box["item"]["region"] == "a")
        left, top = asker.on_screen(pile["x"], pile["y"])
        return [(left - x) / pile["width"], (top - y) / pile["width"]]

    fitted = pile_from_a()
    for _ in range(3):
        asker.press("Zoom in")
    assert pile_from_a() == pytest.approx(fitted)

    # The stage outlasts the other tab and the iteration's steps, but not the iteration.
    asker.press("The argument")
    asker.expect_card("1. Suppose")
    assert asker.player("player.scene.tokens") is None
    asker.press("The tokens")
    step = asker.player("player.step")
    asker.page.keyboard.press("ArrowRight")
    assert asker.player("player.step") == step + 1
    expect(tally).to_have_text("18 tokens = 0 on edges + 14 kept + 4 spare")
    for label in ("Finish level", "Conclusion"):
        asker.press(label)
    asker.expect_card("more than 18 tokens", "at most 18 tokens", "this edge can be fixed")
    asker.go_to("solve", 1)
    expect(asker.title).to_contain_text("Iteration 2")
    expect(tally).to_contain_text("0 kept + 0 spare")
    asker.press("Close the card")
    expect(asker.page.get_by_role("group", name="Legend")).not_to_contain_text("token")
