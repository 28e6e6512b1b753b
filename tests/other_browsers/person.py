"""Real clicks and keys, in either driver."""

import json

from tests.other_browsers.drivers import until

BACKSPACE, CONTROL, ENTER, RIGHT = "\ue003", "\ue009", "\ue007", "\ue014"
_RECORD_ERRORS = """(window.errors = [],
    addEventListener("error", (event) => errors.push(event.message)),
    addEventListener("unhandledrejection", (event) => errors.push(String(event.reason))))"""


def first(selector, text=""):
    """A script for the first element that is shown, and has this text."""
    return f"""[...document.querySelectorAll({json.dumps(selector)})].find((found) =>
        found.checkVisibility() && found.textContent.includes({json.dumps(text)}))"""


class Person:
    def __init__(self, driver):
        self.driver, self.evaluate = driver, driver.evaluate

    def open(self, url):
        self.driver.open(url)
        self.evaluate(_RECORD_ERRORS)

    def wait(self, script):
        return until(lambda: self.evaluate(script), script)

    def see(self, selector, text=""):
        self.wait(f"Boolean({first(selector, text)})")

    def click(self, selector, text=""):
        self.see(selector, text)
        self.evaluate(f"{first(selector, text)}.scrollIntoView({{block: 'nearest'}})")
        box = self.evaluate(f"{first(selector, text)}.getBoundingClientRect()")
        self.drag((box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))

    def drag(self, *points):
        """With one point, a click."""
        start, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": f"pointer{way}", "button": 0} for way in ("Down", "Up"))
        mouse = {"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}}
        self.driver.perform({**mouse, "actions": [start, down, *rest, up]})

    def type(self, keys, holding=""):
        strokes = [(way, key) for key in keys for way in ("keyDown", "keyUp")]
        if holding:
            strokes = [("keyDown", holding), *strokes, ("keyUp", holding)]
        actions = [{"type": way, "value": key} for way, key in strokes]
        self.driver.perform({"type": "key", "id": "keyboard", "actions": actions})

    def vertices(self, owner):
        """Page pixels by name, on the canvas of a player or an editor."""
        return self.evaluate(f"""(({{canvas}}) => {{
            const box = canvas.element.querySelector(".wd-surface").getBoundingClientRect();
            return Object.fromEntries([...canvas.shapes.nodes.values()].map((node) =>
                [node.name, [box.x + canvas.toPixels(node).x, box.y + canvas.toPixels(node).y]]));
        }})({owner})""")
