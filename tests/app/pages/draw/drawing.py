"""A person at the Draw view, with a real mouse and keyboard."""

from tests.expecting import expect

HEXAGON = {
    "a": (150, 280),
    "b": (280, 110),
    "c": (520, 110),
    "d": (650, 280),
    "e": (520, 450),
    "f": (280, 450),
}


class Drawing:
    def __init__(self, visit):
        self.visit, self.page, self.mouse = visit, visit.page, visit.page.mouse
        self.editor = self.page.locator(".wd-editor")
        self.summary = self.page.get_by_role("status", name="Summary")
        self.inspector = self.page.get_by_role("group", name="Selection")

    def switch_to(self, view):
        self.page.locator(".st-key-bar").get_by_text(view, exact=True).click()
        expect(self.summary if view == "Draw" else self.visit.narration).to_be_visible()
        return self

    def settle(self):
        """Wait until the server has acknowledged every edit."""
        expect(self.editor).to_have_attribute("aria-busy", "false")

    def press(self, name):
        self.editor.get_by_role("button", name=name, exact=True).click()

    def menu(self, name, item):
        self.press(name)
        self.press(item)
        self.settle()

    def run(self):
        self.press("Run this instance")
        expect(self.visit.narration).to_be_visible()

    def click_at(self, x, y):
        self.mouse.click(*self.visit.on_screen(x, y))

    def click(self, *vertices):
        for vertex in vertices:
            self.mouse.click(*self.visit.vertex_positions()[vertex])

    def click_label(self, text):
        box = next(box for box in self.visit.labels() if box["text"] == text)
        self.click_at(box["x"], box["y"])

    def drag(self, start, end):
        """From a vertex to a vertex, or to a pixel of the canvas."""
        spots = self.visit.vertex_positions()
        self.mouse.move(*spots[start])
        self.mouse.down()
        self.mouse.move(*(spots.get(end) or self.visit.on_screen(*end)), steps=3)
        self.mouse.up()

    def field(self, name):
        return self.page.locator(".wd-draw").get_by_role("textbox", name=name, exact=True)

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")

    def type_across(self, first, second):
        self.page.keyboard.type(first)
        self.page.keyboard.press("Tab")
        self.page.keyboard.type(f"{second}\n")

    def paste(self, name, text):
        self.visit.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.field(name).click()
        self.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def rows(self, table, *columns):
        """What the server holds, not what the browser has guessed."""
        self.settle()
        items = self.editor.evaluate(f"({{editor}}) => editor.log.confirmed.{table}")
        return [" ".join(item[column] for column in columns).strip() for item in items]

    def texts(self):
        return [box["text"] for box in self.visit.labels()]
