"""A person who asks the player questions."""

from tests.expecting import expect
from wdviz.formats.own.instance_file import instance_to_json

ALWAYS = ["Why this edge or vertex?", "What if a number changes?", "Check my point"]


class Asker:
    def __init__(self, visit):
        self.visit, self.page = visit, visit.page
        self.card = self.page.locator(".wd-sheet")
        self.why = self.page.get_by_role("button", name="Why?", exact=True)

    def __getattr__(self, name):
        return getattr(self.visit, name)

    def open(self, instance):
        text = instance_to_json(instance).encode("utf-8")
        self.page.locator("[data-testid=stFileUploader]:visible input").set_input_files(
            {"name": "instance.json", "mimeType": "application/json", "buffer": text}
        )
        self.page.wait_for_function(
            "(name) => document.querySelector('.wdviz').player.film.title === name",
            arg=instance.name,
            polling=40,
        )
        expect(self.why).to_be_visible()
        return self

    def questions(self):
        self.why.click()
        labels = self.page.get_by_role("menuitem").all_inner_texts()
        self.page.keyboard.press("Escape")
        return labels

    def ask(self, question):
        self.why.click()
        self.page.get_by_role("menuitem", name=question).click()

    def click_vertex(self, name, shift=False):
        self.settle()
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*self.vertex_positions()[name])
        self.page.keyboard.up("Shift")

    def click_edge(self, u, v):
        self.settle()
        places = self.vertex_positions()
        self.page.mouse.click(*((a + b) / 2 for a, b in zip(places[u], places[v], strict=True)))

    def settle(self):
        """A change of the panel's width moves the graph at the next paint."""
        self.page.evaluate("new Promise((r) => requestAnimationFrame(() => setTimeout(r, 50)))")

    def expect_card(self, *texts):
        for text in texts:
            expect(self.card).to_contain_text(text)

    def rows(self):
        return self.card.locator("tbody tr").evaluate_all(
            "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
        )

    def regions(self):
        """The outlined sets: their vertices' names, joined, by the name of the set."""
        return self.player(
            "Object.fromEntries(player.scene.regions.map(({name, members}) => "
            "[name, members.map((id) => player.canvas.shapes.nodes.get(id).name).join('')]))"
        )

    def styled(self, style, canvas="player.canvas"):
        return self.player(
            f"[...{canvas}.scene.edges].filter(([, look]) => look.style === '{style}')"
            f".map(([id]) => {canvas}.shapes.edges.get(id).name).sort()"
        )

    def glowing(self):
        return self.player(
            "[...(player.scene.lit?.edges ?? []).map((id) => player.canvas.shapes.edges.get(id)),"
            " ...(player.scene.lit?.vertices ?? []).map((id) => player.canvas.shapes.nodes.get(id))"
            "].map((shape) => shape.name).sort()"
        )
