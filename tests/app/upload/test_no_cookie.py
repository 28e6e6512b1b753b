from tests.app.helpers import instance_file, upload
from tests.expecting import expect

DROP = """(zone, parts) => {
    const dataTransfer = new DataTransfer();
    const [text, times] = parts;
    dataTransfer.items.add(new File([text.repeat(times)], "dropped.json"));
    zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def graph(name):
    return instance_file(name, [{"id": "Łódź"}, {"id": "b"}], [{"u": "Łódź", "v": "b"}])


def test_a_browser_without_cookies_can_choose_a_file_and_drop_one(app):
    page = app.page
    page.route("**/_stcore/health", lambda route: route.fulfill(body="ok"))  # it sets the cookie
    app.context.clear_cookies()
    page.reload()
    app.wait_for_film("A first look")
    upload(app, graph("Chosen"))
    assert "Łódź" in app.vertex_positions()
    zone = page.locator("[data-testid=stFileUploaderDropzone]:visible")
    zone.evaluate(DROP, ["x", 21 << 20])
    expect(page.get_by_role("alert")).to_contain_text("dropped.json is over the limit of 20 MB")
    zone.evaluate(DROP, [graph("Dropped"), 1])
    app.wait_for_film("Dropped")
    assert app.context.cookies() == []
