"""The static pages, opened from a folder."""

import re
from collections import Counter

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser import Tab
from tests.course.lessons import KEYS
from tests.course.student import Question
from tests.expecting import expect
from tests.exports import AWKWARD_NAMES, awkward
from wdviz.app.ui.components import STATIC as APP
from wdviz.course import pages, site
from wdviz.course.exercises import exercises
from wdviz.course.lesson import read_lesson
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.view.player.assets import STATIC as VIEW


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    for name, text in site.course_files(sheets=2):
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def page(browser):
    tab = Tab(browser)
    yield tab.page
    tab.leave()
    assert tab.errors + tab.outside_requests == []


def test_the_scripts_share_one_scope_without_a_clash():
    sources = (
        p.read_text("utf-8") for each in (VIEW, pages.STATIC, APP) for p in each.glob("*.js")
    )
    declared = r"^(?:export )?(?:async )?(?:class|function\*?|const|let) (\w+)"
    names = Counter(name for text in sources for name in re.findall(declared, text, re.MULTILINE))
    assert len(names) > 200 and [name for name, times in names.items() if times > 1] == []


def test_cuts_and_halves_by_hand_and_the_place_is_kept(page, folder):
    page.goto((folder / "index.html").as_uri())
    page.get_by_role("link", name="Start").click()
    first = Question(page, 1).click("a–d").says("still has enough")
    expect(page.get_by_text("They are its")).to_have_count(0)
    first.click("b–e").says("Right. Only 1 edge joins {a, b, c} to the rest, and 2 are needed.")
    assert first.regions() == ["{a, b, c}"]
    second = Question(page, 2).click("a", "b").press("Check this set")
    second.says("Not yet. 2 edges leave {a, b}, namely b–c and a–c, and it needs 2.")
    second.click("c").press("Check this set").says("Right. 1 edge leaves {a, b, c}")

    page.get_by_role("link", name="The LP").click()
    Question(page, 1).click("a–b", "b–c", "c–d").says("cost of 6. Wanted is at most 5.")
    Question(page, 1).click("b–c", "a–c").says("Right.")
    halves = Question(page, 2).click("a–b", "b–c", "c–d").says("{a} add up to 1/2, and 1 is needed")
    halves.click("a–d").says("Right. Every set has enough, at a cost of 4.")
    page.get_by_role("link", name="Contents").click()
    expect(page.locator(".wd-progress")).to_have_text(["✓ done", "2 of 3"])
    page.get_by_role("link", name="Go on with “The LP”").click()
    last = Question(page, 3)
    expect(last.box).to_be_in_viewport()
    last.type("two").says("Write one number").type(2).says("That pays for b alone")
    last.type("7/2").says("7/2 is too small").type("4,0").says("Right.")


def test_the_text_waits_for_the_tokens(page, folder):
    page.goto((folder / "06-the-count.html").as_uri())
    Question(page, 1).type(3)
    Question(page, 2).type(2)
    for _ in range(2):
        page.get_by_role("button", name="Finish level").click()
    expect(page.locator(".wd-task")).to_have_count(2)
    page.locator(".wd-counting .wd-chosen").click()
    Question(page, 3).type(4)
    Question(page, 4).press("Some set would not").says("there would be too many")


def test_a_sheet_is_done_on_the_graph(page, folder):
    page.goto((folder / "exercises-1.html").as_uri())
    page.get_by_label("Your sheet’s number").fill("2")
    page.get_by_role("button", name="Open").click()
    expect(page.get_by_role("heading", name="sheet 2")).to_be_visible()
    _, tight, extreme, qualify, left = exercises(2)

    question = Question(page, 2).press("That is all").says("still missing")
    for mask, twin in tight.task.wanted:
        question.click(*tight.figure.example.sets[mask]).press("Check this").says("another?")
        question.click(*tight.figure.example.sets[twin]).press("Check this").says("already")
    question.press("That is all").says("Right. Tight:")

    Question(page, 3).press("None can").says(extreme.task.buttons[0][1].text[:16])

    example = qualify.figure.example
    names = {
        right: [
            example.names.edge(at) if kind == "edge" else example.instance.ids[at]
            for (kind, at), verdict in qualify.task.items.items()
            if verdict.right == right
        ]
        for right in (True, False)
    }
    question = Question(page, 4).click(*names[True][1:]).press("Check").says("One is missing")
    question.click(names[True][0], names[False][0]).press("Check").says("does not qualify")
    question.click(names[False][0]).press("Check").says("Right.")

    first, second = left.task.blanks
    slip, reason = next(iter(second.reasons.items()))
    Question(page, 5).type(first.answer, slip).says(reason).type(first.answer, second.answer)
    Question(page, 5).says("Right.")


@pytest.mark.painted
def test_every_page_can_be_finished_and_fits_a_phone(page, folder):
    page.set_viewport_size({"width": 390, "height": 844})
    for key in (*KEYS, "glossary", "exercises-1"):
        page.goto((folder / f"{key}.html").as_uri())
        page.evaluate(
            """() => {
                for (const name of ["Show all of it", "Show the answer"]) {
                    for (const button of document.querySelectorAll("button")) {
                        if (button.textContent === name) button.click();
                    }
                }
            }"""
        )
        asked = sum("task" in part for part in pages.page(key)["lesson"]["parts"])
        expect(page.locator(".wd-verdict[data-tone=shown]")).to_have_count(asked)
        assert page.evaluate("document.documentElement.scrollWidth") == 390, key
    page.goto((folder / "06-the-count.html").as_uri())
    found = Axe().run(page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []


def test_a_lesson_of_ones_own_shows_names_as_text_with_storage_blocked(page, tmp_path):
    (tmp_path / "g.json").write_text(instance_to_json(awkward(AWKWARD_NAMES[:4])), encoding="utf-8")
    text = "# <i>Mine</i>\n\n::graph g.json\n:::ask fix\nPick.\n:::\nThe end, $a ≤ b$."
    (tmp_path / "a.md").write_text(text, encoding="utf-8")
    (tmp_path / "a.html").write_text(site.lesson_page(read_lesson(tmp_path / "a.md")), "utf-8")
    page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw 1; }})")
    page.goto((tmp_path / "a.html").as_uri())
    assert page.title() == "<i>Mine</i>"
    Question(page, 1).press("Show the answer").says("</script>–")
    expect(page.locator("math mo")).to_have_text("≤")
