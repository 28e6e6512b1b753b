import random
import re
from fractions import Fraction

from tests.app.pages.run.asking import ALWAYS
from tests.expecting import expect
from tests.explain.instances import thin_triangle, two_triangles
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings

BESIDE = "player.overlay.beside"


def test_the_cost_and_the_loads_are_accounted_for(asker):
    asker.open(thin_triangle())
    assert asker.questions() == ALWAYS
    asker.press("Last step")
    assert len(asker.questions()) == len(ALWAYS) + 4
    asker.ask("Why is the result good?")
    asker.expect_card("cost ≤ 2·charges ≤ 2·LP")
    *charges, total = asker.rows()
    assert charges[0][2:] == ["3/2", "1/2", "1"]
    assert [Fraction(cell) for cell in total[3:]] == [
        sum(Fraction(row[column]) for row in charges) for column in (3, 4)
    ]
    asker.expect_card(f"{total[4]} ≤ {2 * Fraction(total[3])} ≤ 3")
    asker.press("The loads")
    asker.expect_card("Before + after")
    assert sum(int(row[2].split()[-1]) for row in asker.rows()) == 2 * len(charges)
    assert {(row[1], row[3]) for row in asker.rows()} == {("1", "7")}
    asker.card.locator("tbody tr").first.click()
    expect(asker.title).to_contain_text("Drop a bound")

    asker.press("Last step")
    asker.ask("What is the true optimum?")
    asker.expect_card("although the LP is feasible, at 3/2")


def test_the_optimum_is_drawn_beside_the_result(asker):
    asker.open(two_triangles(2)).press("Last step")
    rounded = asker.styled("fixed")
    asker.ask("What is the true optimum?")
    asker.expect_card("within the bounds is 10", "lower bound is 9")
    expect(asker.page.get_by_text("Optimum: cost 10")).to_be_visible()
    assert sorted(asker.styled("common") + asker.styled("own")) == rounded
    tour = asker.styled("common", BESIDE) + asker.styled("own", BESIDE)
    assert sorted("".join(tour).replace("–", "")) == sorted("abcdef" * 2)
    asker.press("Previous step")
    expect(asker.page.get_by_role("img", name="Second graph")).to_have_count(0)
    assert asker.styled("common") == []


def test_tidying_removes_a_needless_edge(asker):
    asker.open(two_triangles(2)).press("Last step")
    asker.ask("Can the result be tidied?")
    asker.expect_card("no part of the paper")
    assert asker.rows() == [
        ["Cost", "11", "10"],
        ["Worst load/b", "3/2", "1"],
        ["Edges", "7", "6"],
        ["Remove a–d", "10"],
    ]
    assert (asker.styled("own"), asker.styled("own", BESIDE)) == (["a–d"], [])


def knapsacks():
    """Cheap edges are heavy and every bound binds, which is hard on branch and bound."""
    rng, ids = random.Random(1), [f"v{i}" for i in range(26)]
    weights = ((u, v, rng.randint(20, 99), rng.randint(20, 99)) for u in ids for v in ids if u < v)
    edges = tuple(Edge(u, v, 200 - wu - wv + rng.randint(0, 2), wu, wv) for u, v, wu, wv in weights)
    vertices = tuple(Vertex(v, 200) for v in ids)
    return Instance(
        vertices, edges, Connectivity(k=3), "Knapsacks", settings=Settings(pace="batch")
    )


def test_a_long_search_shows_progress_and_stops_at_its_limit(asker):
    asker.open(knapsacks()).press("Last step")
    asker.ask("What is the true optimum?")
    asker.expect_card("of 60 s")
    expect(asker.card.get_by_role("button", name="10 s")).to_be_visible()
    asker.press("4 s")  # only the tests' server offers so little
    asker.expect_card("of 4 s")
    # A worker process has to start first, which takes long on a busy machine.
    expect(asker.card).to_contain_text("Searching for the true optimum", timeout=120_000)
    expect(asker.card).to_contain_text(re.compile("After 4 s|found in 4 s"), timeout=120_000)
    expect(asker.card.get_by_role("button", name="4 min")).to_be_visible()
