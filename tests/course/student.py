"""A person who works through a lesson, by clicks on the graph."""

from tests.expecting import expect

_SPOT = """(figure, name) => {
    const {canvas} = figure.player;
    canvas.resize();
    const [node, edge] = ["nodes", "edges"].map(
        (kind) => [...canvas.shapes[kind].values()].find((shape) => shape.name === name));
    return canvas.toPixels(node ?? canvas.along(edge.id, 0.5));
}"""


class Question:
    def __init__(self, page, number):
        self.box = page.locator(".wd-task").nth(number - 1)
        self.verdict = self.box.locator(".wd-verdict")

    def click(self, *names):
        figure = self.box.locator(".wd-figure")
        for name in names:
            figure.locator(".wd-surface").click(position=figure.evaluate(_SPOT, name))
        return self

    def press(self, name):
        self.box.get_by_role("button", name=name).click()
        return self

    def type(self, *numbers):
        for at, number in enumerate(numbers):
            self.box.get_by_role("textbox").nth(at).fill(str(number))
        return self.press("Check")

    def says(self, text):
        expect(self.verdict).to_contain_text(text)
        return self

    def regions(self):
        return self.box.locator(".wd-figure").evaluate(
            "({player}) => player.scene.regions.map(({caption}) => caption)"
        )
