"""One instance under every algorithm that fits: stepped through, and compared in one table."""

from tests.algorithms.cases import sample, solved
from tests.app.helpers import instance_file, upload
from tests.app.pages.run.asking import Asker
from tests.expecting import expect
from wdviz.algorithms import algorithm_named
from wdviz.model.settings import ALGORITHMS, EARLIER_ALGORITHMS
from wdviz.model.wording import shown
from wdviz.view.frames.builder import film_of

EVERY = sample("every-algorithm")


def open_compare(app):
    app.page.get_by_role("radio", name="Compare").click()
    table = app.page.get_by_role("table", name="Comparison")
    return table, *(app.page.get_by_role("group", name=f"{side} run") for side in ("Left", "Right"))


def narration(player):
    return player.get_by_role("status", name="Narration")


def told(algorithm, **settings):
    return [shown(f.narration) for f in film_of(solved(EVERY, algorithm, **settings)).frames]


def test_every_algorithm_is_stepped_through(app):
    app.choose("Sample", EVERY.name)
    expect(app.narration).to_have_text(EVERY.description)
    for algorithm in EARLIER_ALGORITHMS:
        with app.until_new_film():  # the old one may open and end alike
            app.choose("Algorithm", algorithm_named(algorithm).title)
        first, *rest = told(algorithm)
        expect(app.slider).to_have_attribute("max", str(len(rest)))
        if algorithm != ALGORITHMS[1]:  # the last one was left at its result
            expect(app.narration).to_have_text(rest[-1])
            app.press("First step")
        expect(app.narration).to_have_text(first)
        expect(app.page.get_by_text("verified").first).to_be_visible()
        expect(app.page.get_by_text("Rounding rules")).to_have_count(0)
        for sentence in rest:
            app.press("Next step")
            expect(app.narration).to_have_text(sentence)
    app.choose("Algorithm", "Weighted degrees")
    expect(app.page.get_by_text("Rounding rules")).to_be_in_viewport()


def test_a_run_without_an_lp_is_asked_about_and_switched_from_and_back(app):
    instance = sample("ghodsi")
    app.choose("Sample", instance.name)
    expect(app.narration).to_have_text(instance.description)
    expect(app.page.get_by_text("verified").first).to_be_visible()
    app.go_to("chain")
    expect(app.page.get_by_label("other edges")).not_to_be_checked()
    Asker(app).click_edge("a", "f")
    expect(app.page.get_by_text("It leaves when the children of a become a chain")).to_be_visible()
    app.choose("Algorithm", "Weighted degrees")
    expect(app.page.get_by_text("R = 8", exact=True).first).to_be_visible()
    app.choose("Algorithm", algorithm_named("ghodsi").title)
    expect(app.page.get_by_text("R = 7", exact=True).first).to_be_visible()


def test_one_table_holds_every_algorithm(app):
    app.choose("Sample", EVERY.name)
    expect(app.narration).to_have_text(EVERY.description)
    table, left, right = open_compare(app)
    rows = table.locator("tbody tr")
    expect(rows).to_have_count(8)
    expect(rows.last).to_be_in_viewport(ratio=0.9)
    found = {
        (cells[2], cells[3].split()[0]): cells[4:8]
        for row in rows.all()
        for cells in [row.locator("th, td").all_inner_texts()]
    }
    for algorithm in ("weighted", *EARLIER_ALGORITHMS):
        for problem in (
            [algorithm_named(algorithm).problem]
            if algorithm_named(algorithm).problem
            else ["network", "tree"]
        ):
            trace = solved(EVERY, algorithm, problem=problem)
            limit = f"{trace.guarantee.cost_rule} = {trace.guarantee.cost_limit}"
            figures = trace.lp_value, trace.cost, limit, max(trace.loads.values())
            assert found[algorithm_named(algorithm).title, problem] == list(map(str, figures))

    expect(narration(left)).to_have_text(told("weighted")[-1])
    table.get_by_role("radio", name="Right: Splitting-off").check()
    expect(narration(right)).to_have_text(told("splitting-off")[-1])
    right.get_by_role("button", name="Previous step").click()
    expect(narration(right)).to_have_text(told("splitting-off")[-2])
    app.page.keyboard.press("Home")
    expect(narration(right)).to_have_text(told("splitting-off")[0])
    expect(narration(left)).to_have_text(told("weighted")[-1])

    app.choose("Left algorithm", "Goemans tree")
    expect(narration(left)).to_have_text(told("goemans")[-1])
    expect(table.get_by_role("radio", name="Left: Goemans tree")).to_be_checked()
    expect(narration(right)).to_have_text(told("splitting-off")[0])
    app.page.get_by_role("radio", name="Run", exact=True).click()
    expect(table).to_have_count(0)
    expect(app.page.get_by_role("list", name="Pseudocode")).to_contain_text("Orient the rest")


def test_each_side_has_its_own_rules(app):
    table, left, right = open_compare(app)
    expect(table.get_by_role("radio", name="Right: Weighted degrees, lazy")).to_be_checked()
    before = narration(left).inner_text()
    app.page.get_by_role("button", name="Network · Cost · Paper · Lazy").click()
    app.page.get_by_test_id("stPopoverBody").get_by_role("radio", name="Max load").click()
    expect(narration(right)).to_contain_text("against the lower bound R")
    expect(table).to_contain_text("Weighted degrees, least load, lazy")
    expect(narration(left)).to_have_text(before)


def test_names_and_failures_in_the_table(app):
    names = ["</td><b>x", "$y_1$", "007"]
    edges = [{"u": u, "v": v} for u, v in zip(names, names[1:] + names[:1], strict=True)]
    bounds = [{"id": names[0], "bound": 1}, *({"id": name} for name in names[1:])]
    upload(app, instance_file("Odd names", bounds, edges, connectivity={"k": 2}))
    table, left, _ = open_compare(app)
    expect(table.get_by_role("row").filter(has_text="Jain")).to_contain_text("2 > 1 at </td><b>x")
    expect(table.get_by_role("row").filter(has_text="Splitting-off")).to_contain_text("infeasible")
    expect(left.locator(".wd-title")).to_have_text("Infeasible")


def test_a_large_graph_runs_the_other_algorithms_when_asked(app):
    names = [str(i) for i in range(64)]
    vertices = [
        {"id": v, "bound": 3, "x": i % 8 * 90, "y": i // 8 * 60} for i, v in enumerate(names)
    ]
    edges = [{"u": names[i - 1], "v": v, "cost": i + 1} for i, v in enumerate(names)]
    upload(app, instance_file("A long ring", vertices, edges))
    table, _, right = open_compare(app)
    expect(narration(right)).to_contain_text("The result has", timeout=90_000)
    expect(table.locator("tbody tr")).to_have_count(2)
    app.press("Add every algorithm that fits")
    expect(table.locator("tbody tr")).to_have_count(7, timeout=90_000)
    expect(table.get_by_role("row").filter(has_text="Goemans")).to_contain_text("LP = 2016")


def test_rooted_runs_are_compared_by_epsilon_and_a_reversal_with_its_own_past(app):
    app.choose("Sample", sample("bansal-cost").name)
    app.wait_for_film(sample("bansal-cost").name)
    table, _, right = open_compare(app)
    expect(
        table.get_by_role("radio", name="Right: Bansal et al., with costs, ε = 1/2")
    ).to_be_checked()
    app.type("ε", "2/3")
    expect(app.page.get_by_role("alert")).to_have_text("ε is 2/3. It must lie between 0 and 1/2.")
    app.type("ε", "0")
    expect(table.get_by_role("row").filter(has_text="ε = 0")).to_contain_text("no promise")
    app.choose("Sample", sample("reorient").name)
    expect(app.page.get_by_text("No other algorithm here solves this problem.")).to_be_visible()
    expect(right).to_have_count(0)
    app.type("Every bound", "3")
    app.page.locator(".st-key-facts").get_by_text("Before the edit").click()
    expect(table.locator("tbody th")).to_have_text(
        ["Király–Lau–Singh reversal, before", "Király–Lau–Singh reversal"]
    )


def test_a_file_that_names_an_algorithm_for_arcs_gets_a_way_out(app):
    vertices, edges = [{"id": "a"}, {"id": "b"}], [{"u": "a", "v": "b"}]
    text = instance_file("Two", vertices, edges, version=2, settings={"algorithm": "nutov"})
    upload(app, text, wait=False)
    expect(app.page.get_by_role("alert")).to_contain_text("it needs a directed graph")
    app.press("Use Weighted degrees")
    expect(app.page.get_by_text("First LP 1", exact=True)).to_be_visible()


def test_the_sidebar_says_why_an_algorithm_is_not_offered(app):
    app.page.get_by_role("combobox", name="Algorithm").click()
    expect(app.page.get_by_role("option")).to_have_text(["Weighted degrees", "Jain"])
    app.page.keyboard.press("Escape")
    app.page.get_by_role("button", name="6 do not fit").click()
    expect(app.page.get_by_text("needs unit weights, but a–c weighs 3 at c")).to_be_visible()


def test_an_edit_that_the_algorithm_does_not_fit_loses_nothing(app):
    instance = sample("splitting-off")
    app.choose("Sample", instance.name)
    expect(app.narration).to_have_text(instance.description)
    expect(app.page.get_by_role("textbox", name="k", exact=True)).to_have_value("3")
    asker = Asker(app)
    app.go_to("solve")
    step = app.player("player.step")
    asker.click_edge("a", "b")
    app.type("Cost", "100")
    app.page.get_by_role("button", name="Undo changing the cost of a–b").click()
    expect(asker.card.get_by_role("button", name="What if?")).to_have_attribute(
        "aria-pressed", "true"
    )
    asker.expect_card("Edge a–b")
    assert app.player("player.step") == step
    app.type("k", "1")
    expect(app.page.get_by_role("alert")).to_contain_text("needs r ≥ 2 between every two vertices")
    app.press("Use Weighted degrees")
    expect(app.page.get_by_role("alert")).to_have_count(0)
    first = solved(instance.with_k(1), "weighted").lp_value
    expect(app.page.get_by_text(f"First LP {first}", exact=True)).to_be_visible()
    expect(app.page.get_by_role("textbox", name="k", exact=True)).to_have_value("1")
