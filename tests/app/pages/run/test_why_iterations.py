import math
import random
from fractions import Fraction

from tests.expecting import expect
from tests.explain.instances import far_triangles, square, two_triangles
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings


def test_an_edge_and_a_vertex_show_their_history_and_jump_to_the_decision(asker):
    asker.open(far_triangles())
    asker.click_edge("a", "c")
    asker.expect_card("Edge a–c", "removed in iteration 1")
    assert asker.rows()[0][:2] == ["1", "0"]
    assert asker.glowing() == ["a–c"]
    asker.press("Go to its removal")
    expect(asker.narration).to_contain_text("a–c and d–f have x* = 0")

    asker.open(two_triangles(2))
    expect(asker.card).to_have_count(0)
    asker.click_vertex("a")
    asker.expect_card("Vertex a", "dropped in iteration 1, with 2 edges left")
    ((iteration, load, _, edges),) = asker.rows()
    assert (iteration, load, edges) == ("1", "2 = 2", "2")
    asker.press("Go to the drop")
    expect(asker.title).to_contain_text("Drop a bound")
    expect(asker.card.locator("tr[aria-current]")).to_have_count(1)
    asker.page.keyboard.press("Escape")
    expect(asker.page.get_by_role("group", name="Laminar family")).to_be_visible()
    assert asker.glowing() == []


def test_a_set_has_its_slack_and_the_card_follows_the_step(asker):
    asker.open(two_triangles()).go_to("solve")
    asker.click_vertex("a")
    asker.click_vertex("b", shift=True)
    asker.expect_card("S is not tight", "S = {a, b}", "= 3", "f(S) = 2, so the slack is 1")
    assert asker.glowing() == ["a", "a–c", "a–d", "b", "b–c", "b–e"]
    # Read in the same task as the step, before any reply could come.
    second = "player.film.frames.findIndex((frame) => frame.iteration === 1)"
    text = asker.player(f"(player.goTo({second}), player.detail.textContent)")
    assert "iteration 1" not in text
    asker.expect_card("iteration 2", "less 1 fixed edge, leaves 1")
    asker.press("Last step")
    asker.expect_card("about an iteration")
    assert asker.regions() == {}


def test_a_tight_set_is_combined_and_uncrossed(asker):
    asker.open(square()).go_to("solve")
    ((name, member),) = [(n, m) for n, m in asker.regions().items() if len(m) == 2]
    side = "bc" if member in ("ab", "cd") else "ab"
    asker.ask("Is this set tight?")
    for vertex in side:
        asker.click_vertex(vertex)
    asker.expect_card("S is tight", f"S = {{{', '.join(side)}}}", "x*(δ(S)) = 1 + 1 = 2")
    formula = asker.card.locator(".wd-formula").last.inner_text()
    drawn, edges = asker.regions(), ["ab", "bc", "cd", "ad"]
    total = dict.fromkeys(edges, 0)
    for term in formula.removeprefix("δ(S) = ").replace(" − ", " + -").split(" + "):
        factor, _, inside = term.removesuffix(")").partition("δ(")
        factor = {"": 1, "-": -1}.get(factor) or Fraction(factor.rstrip("·"))
        for u, v in edges:
            total[u + v] += factor * ((u in drawn[inside]) != (v in drawn[inside]))
    assert total == {u + v: (u in side) != (v in side) for u, v in edges}

    asker.press("Crossing")
    asker.expect_card(f"δ(S) + δ({name}) = δ(S ∩ {name}) + δ(S ∪ {name})")
    assert asker.regions() == {"S": side, name: member}
    asker.press("Uncrossed")
    expect(asker.card.get_by_role("button", name="Uncrossed", pressed=True)).to_be_visible()
    assert {key: set(value) for key, value in asker.regions().items()} == {
        f"S ∩ {name}": set(side) & set(member),
        f"S ∪ {name}": set(side) | set(member),
    }
    assert [row[2] for row in asker.rows()] == ["2"] * 4


def test_the_rows_prove_the_optimum_and_the_rounds_reach_it(asker):
    asker.open(far_triangles()).go_to("solve")
    asker.ask("What is the LP?")
    asker.expect_card("Over 8 undecided edges", "The optimum is 14.", "0 ≤ x ≤ 1")
    asker.press("Slack and duals")
    asker.expect_card("min c·x = 14")
    terms = [(row.split()[-2:], Fraction(dual)) for row, _, dual in asker.rows()]
    assert sum(dual * int(rhs) * (1 if sense == "≥" else -1) for (sense, rhs), dual in terms) == 14
    asker.press("Cutting rounds")
    expect(asker.title).to_contain_text("Round 1 of 2")
    assert [row[:2] for row in asker.rows()[:2]] == [["1", "6"], ["2", "14"]]
    assert asker.rows()[2][1] == "0 < 2"
    assert asker.regions()["S₁"] in ("abc", "def")
    assert asker.styled("zero") == ["a–d", "c–f"]
    asker.press("Next round")
    expect(asker.narration).to_contain_text("the optimum is 14. No set is violated")
    assert asker.styled("zero") == ["a–c", "d–f"]
    asker.press("Previous round")
    asker.press("Close the card")
    expect(asker.title).to_contain_text("Solve the LP")
    assert asker.styled("zero") == ["a–c", "d–f"]


def test_the_count_and_the_tokens_by_keyboard_alone(asker):
    asker.open(two_triangles(2)).go_to("solve")
    keys = asker.page.keyboard
    for key in ("?", *["ArrowDown"] * 4, "Enter"):
        keys.press(key)
    asker.expect_card("9 edges, which makes 18 tokens")
    asker.card.get_by_role("button", name="Next bound").focus()
    keys.press("Enter")
    asker.expect_card("The tight bound of a", "collects 3 tokens from edge ends", "promises 6")
    for _ in range(6):
        keys.press("Space")
    asker.expect_card("The set {a}", "1 token from the bound of a", "0 on edges + 13 kept")
    asker.card.get_by_role("button", name="The argument").focus()
    keys.press("Enter")
    asker.expect_card("Lemma 3.3", "here 9 ≤ 9 + 6 + 3", "x*(a–d) = 1,", "a has only 3 edges")
    assert asker.glowing() == ["a", "a–d"]

    for key in ("?", "Enter", *"b-e", "Enter"):
        keys.press(key)
    asker.expect_card("Edge b–e", "at x* = 1")
    keys.press("Tab")
    keys.press("Escape")
    expect(asker.card).to_have_count(0)


def test_a_legal_pick_continues_the_run_and_an_illegal_one_is_explained(asker):
    asker.open(far_triangles()).go_to("solve")
    asker.ask("Your turn")
    asker.click_edge("a", "c")
    asker.expect_card("a–c cannot be fixed: x* = 0")
    expect(asker.title).to_contain_text("Solve the LP")

    asker.open(two_triangles(2)).go_to("fix")
    assert asker.styled("fixed") == ["a–d"]
    asker.ask("Your turn")
    asker.click_edge("e", "f")
    expect(asker.narration).to_contain_text("e–f has x* = 1/2, so it is fixed")
    asker.expect_card("e–f can be fixed")
    assert asker.styled("fixed") == ["e–f"]
    asker.click_vertex("b")
    expect(asker.narration).to_contain_text("b has 3 undecided edges")
    asker.press("Next iteration")
    asker.expect_card("iteration 2")
    asker.click_vertex("b")
    asker.expect_card("was dropped in iteration 1")
    asker.press("Undo my 2 picks")
    asker.expect_card("Your turn: iteration 1")
    asker.go_to("fix")
    assert asker.styled("fixed") == ["a–d"]


def test_rounds_draw_the_edges_that_a_large_graph_leaves_out(asker):
    rng = random.Random(3)
    places = [(rng.randrange(1000), rng.randrange(700)) for _ in range(56)]
    vertices = tuple(Vertex(f"v{i}", 2, *place) for i, place in enumerate(places))
    pairs = ((i, j) for i in range(len(places)) for j in range(i))
    edges = tuple(Edge(f"v{i}", f"v{j}", int(math.dist(places[i], places[j]))) for i, j in pairs)
    asker.open(
        Instance(vertices, edges, Connectivity(k=2), "Towns", settings=Settings(pace="batch"))
    ).go_to("solve")
    drawn = asker.player("player.canvas.shapes.edges.size")
    asker.ask("How was x* found?")
    expect(asker.title).to_contain_text("Round 1 of", timeout=120_000)
    assert asker.player("player.canvas.shapes.edges.size") > drawn
    assert len(asker.styled("one")) + len(asker.styled("fractional")) / 2 == len(places)
    asker.press("Next round")
    expect(asker.title).to_contain_text("Round 2 of")
    asker.press("Close the card")
    assert asker.player("player.canvas.shapes.edges.size") == drawn
