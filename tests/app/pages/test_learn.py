"""The course inside the app."""

from tests.course.student import Question
from tests.expecting import expect


def test_a_first_visit_is_pointed_to_the_course_which_keeps_its_place(own_server, open_app):
    with own_server() as server:
        app = open_app(server)
        page, pointer = app.page, app.page.get_by_role("button", name="Take the course")
        expect(pointer).to_be_visible()
        app.press("Next step")
        expect(pointer).to_be_hidden()
        app.press("First step")
        pointer.click()
        expect(page.get_by_role("radio", name="Learn")).to_be_checked()
        page.get_by_role("link", name="Degree bounds").click()
        Question(page, 1).click("a–b", "b–c").says("b has a load of 2, and its bound is 1")
        Question(page, 1).press("It cannot be done").says("Right.")
        page.reload()
        Question(page, 2).type(2).says("x* put only 1/2 on h").type("5/2").says("Right.")

        page.get_by_role("link", name="Glossary").click()
        expect(page.get_by_role("cell", name="Laminar family", exact=True)).to_be_visible()
        assert page.locator(".wd-course math").count() > 20
        assert "$" not in page.locator(".wd-course").text_content()
        page.get_by_role("radio", name="Run").click()
        expect(page.get_by_role("combobox", name="Sample")).to_be_visible()
        expect(app.narration).to_contain_text("five towns")
        expect(pointer).to_have_count(0)
