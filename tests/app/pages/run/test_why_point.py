from dataclasses import replace

from tests.cases import prism
from tests.expecting import expect

TOUR = "a-b 1\nb-c 1\nc-f 1\nf-e 1\ne-d 1\nd-a 1"


def test_a_point_is_checked_and_the_algorithm_runs_from_it(asker):
    asker.open(replace(prism(2), name="Prism"))
    asker.ask("Check my point")
    field = asker.card.locator("textarea")

    def check(text, *answer):
        field.fill(text)
        asker.press("Check")
        asker.expect_card(*answer)

    asker.expect_card("The field holds x* of iteration 1")
    start = field.input_value()
    check(start, "Feasible and extreme", "3 edges at 1")
    check("a-z 1", "Line 1: There is no edge “a-z”")
    expect(field).to_have_value("a-z 1")
    check("* 1\na-d 0\nb-e 0\nc-f 0", "Not feasible", "x(δ(U)) = 0 < 2")
    assert list(asker.regions().values()) in (["abc"], ["def"])
    check("* 2/3", "Feasible, but not extreme")
    assert asker.styled("fractional", "player.overlay.beside")

    check(TOUR, "Feasible and extreme", "6 edges at 1")
    asker.press("Run from it")
    asker.press("Use these costs and run")
    narration = asker.page.get_by_role("status", name="Narration")
    expect(narration).to_contain_text("x* is 1 on 6 edges")
    assert asker.styled("one") == ["a–b", "a–d", "b–c", "c–f", "d–e", "e–f"]
    asker.page.get_by_role("button", name="Undo").first.click()
    expect(narration).not_to_contain_text("x* is 1 on 6 edges")
