import pytest

import wdviz
from tests.app.helpers import upload
from tests.app.pages.run.asking import Asker
from tests.expecting import expect
from tests.exports import FIRST_LOOK
from tests.rules import SOURCE, timid
from wdviz.formats.own.run_file import run_to_json

WHY = "The least edge that reaches 1/2."


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "mine.py").write_text(SOURCE, encoding="utf-8")
    return path


def test_a_rule_plays_is_compared_and_runs_again_when_its_file_is_saved(file, own_server, open_app):
    with own_server(str(FIRST_LOOK), "--rule", f"{file}:timid") as server:
        app = open_app(server)
        app.wait_for_film("A first look")
        expect(app.page.get_by_role("combobox", name="Algorithm")).to_have_value("Rule: timid")
        expect(app.page.get_by_text("verified").first).to_be_visible()
        app.go_to("fix")
        expect(app.narration).to_contain_text(WHY)
        expect(app.page.get_by_text("Edges in iteration 1")).to_be_visible()
        asker = Asker(app)
        asker.ask("How was x* found?")
        asker.expect_card("Violated sets")
        app.press("Close the card")  # it would stay open, and narrate its own picture

        file.write_text(SOURCE.replace(WHY, "<b>Now</b> *this*."), encoding="utf-8")
        expect(app.narration).to_contain_text("“<b>Now</b> *this*.”")
        file.write_text("def timid(:\n", encoding="utf-8")
        expect(app.page.get_by_role("alert")).to_contain_text("line 1 of mine.py")
        file.write_text("def timid(state):\n    while True:\n        pass\n", encoding="utf-8")
        app.press("Cancel")
        expect(app.page.get_by_role("button", name="Start again")).to_be_visible()
        file.write_text("def timid(state):\n    return state.z\n", encoding="utf-8")
        app.wait_for_film("A first look")
        app.go_to("stuck")
        expect(app.narration).to_contain_text("line 2 of mine.py")

        file.write_text(SOURCE, encoding="utf-8")
        app.page.get_by_role("radio", name="Compare").click()
        row = app.page.get_by_role("row").filter(has_text="Rule: timid")
        expect(row).to_contain_text("no promise")
        expect(app.page.get_by_role("combobox", name="Right algorithm")).to_have_value(
            "Weighted degrees"
        )


def test_a_saved_run_of_a_rule_plays_without_it_and_is_never_run_again(app):
    upload(app, run_to_json(wdviz.solve(wdviz.load(FIRST_LOOK), rule=timid)), wait=False)
    expect(app.page.get_by_role("combobox", name="Algorithm")).to_have_value("Rule: timid")
    expect(app.page.get_by_role("list", name="Pseudocode")).to_contain_text("the rule picks")
    app.go_to("fix")
    expect(app.narration).to_contain_text(WHY)
    app.type("k", "1")
    expect(app.page.get_by_role("alert")).to_contain_text("a saved run holds no code")
    app.choose("Algorithm", "Weighted degrees")
    expect(app.page.get_by_text("verified").first).to_be_visible()
