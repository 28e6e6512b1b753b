"""Reloads while a worker would still be at a large graph's code."""

import time

from tests.app.pages.draw.drawing import Drawing
from tests.app.session.test_recent import CUT_OFF
from tests.expecting import expect

STORED = "async () => (await wdviz.shelf.read(wdviz.shelf.held)).code"
COST = {"do": "write", "table": "edges", "rows": [["a", "b", 0]], "cells": {"cost": "1/7"}}


def stored(page, is_right):
    deadline = time.monotonic() + 60
    while not is_right(code := page.evaluate(STORED)):
        assert time.monotonic() < deadline
        page.wait_for_timeout(50)
    return code


def test_a_large_graph_keeps_each_change_without_a_new_code(app):
    page, draw = app.page, Drawing(app).switch_to("Draw")
    draw.press("Generate")
    draw.field("Vertices").fill("201")
    draw.press("Complete")
    expect(draw.summary).to_contain_text("20,100 edges")
    whole = stored(page, lambda code: len(code) > 20_000)
    page.get_by_text("Rounding rules").click()
    page.get_by_role("radio", name="Batch").click()
    assert stored(page, lambda code: code != whole).startswith(f"{whole}~")
    for edges in ("20,101", "20,102"):  # the second is made in a session that began with a reload
        page.evaluate(CUT_OFF)
        draw.editor.evaluate("({editor}) => editor.addEdge('a', 'c')")
        page.evaluate("(edit) => wdviz.keepEdit(edit)", COST)
        page.reload()
        expect(draw.summary).to_contain_text(f"{edges} edges")
    assert "a b 1/7" in draw.rows("edges", "u", "v", "cost")
    page.get_by_text("Rounding rules").click()
    expect(page.get_by_role("radio", name="Batch")).to_be_checked()
    assert page.evaluate(STORED).startswith(f"{whole}~")
