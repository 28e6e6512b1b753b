from tests.app.pages.run.asking import ALWAYS, Asker
from tests.cases import solved
from tests.expecting import expect
from tests.explain.instances import bridge, heavy, star
from wdviz.view.player.page import player_page


def expect_lp(asker, value):
    expect(asker.page.get_by_text(f"First LP {value}", exact=True)).to_be_visible()


def test_each_kind_is_drawn_told_and_repaired(asker):
    asker.open(bridge()).expect_card("|δ(U)| = 1 < 2")
    assert asker.regions()["U"] in ("abc", "def")
    assert asker.styled("scarce") == ["b–e"]
    asker.press("Lower k to 1")
    expect_lp(asker, "4")

    asker.open(heavy()).expect_card("5 > 4 = b(a)")
    assert asker.styled("culprit") == ["a–b"]
    asker.press("Multiply every bound by 5/4")
    expect_lp(asker, "2")

    asker.open(star()).expect_card("would need 3 ≤ 2")
    assert asker.rows()[-3:] == [["Sum", "", "3"], ["load(h) ≤ 2", "1", "2"], ["Sum", "", "2"]]
    assert asker.questions() == ALWAYS
    asker.press("Multiply every bound by 3/2")
    expect_lp(asker, "3")


def test_an_offline_page_has_the_reason_and_nothing_that_needs_python(visit, tmp_path):
    path = tmp_path / "run.html"
    path.write_text(player_page(solved(star())), encoding="utf-8")
    offline = Asker(visit(path.as_uri()))
    offline.expect_card("would need 3 ≤ 2")
    offline.card.get_by_text("x(δ(a)) ≥ 1").hover()
    assert offline.glowing() == ["a", "h–a"]
    expect(offline.card.get_by_role("button")).to_have_count(0)
    assert offline.questions() == ["Why this edge or vertex?"]
