"""Renew the README's pictures from the real app: python -m benchmarks.screenshots"""

from __future__ import annotations

from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser import ROOT, Server, Visit, find_browser, launch_browser

IMAGES = ROOT / "docs" / "images"
_STILL, _EASING = 1700, (80, 80, 80)  # milliseconds


def snap(app: Any, name: str) -> None:
    app.page.wait_for_timeout(2500)
    app.page.screenshot(path=IMAGES / f"{name}.png")


def record(app: Any) -> None:
    """The opening sample from its first step to its last, with the easing between them."""
    page, shots, times = app.page, [], []
    player = page.locator(".wdviz")
    expect(page.get_by_text("verified").first).to_be_visible()
    page.add_style_tag(content=".wd-pointer { display: none }")
    for step in range(app.player("player.film.frames.length")):
        # The page's clock is held, so that each picture is taken at its own moment.
        app.player(f"(performance.now = () => {step * 10_000}, player.goTo({step}))")
        for at, lasts in enumerate((*_EASING, _STILL), 1):
            now = step * 10_000 + sum((*_EASING, _STILL)[:at])
            app.player(f"(performance.now = () => {now}, player.canvas.network.redraw())")
            shots.append(Image.open(BytesIO(player.screenshot())).convert("RGB"))
            times.append(lasts)
    sheet = Image.fromarray(np.vstack([np.asarray(shot) for shot in shots[3::8]]))
    palette = sheet.quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    first.save(IMAGES / "run.gif", save_all=True, append_images=rest, duration=times, loop=0)
    page.reload()


def main() -> None:
    with sync_playwright() as playwright, Server() as server:
        app = Visit(launch_browser(playwright, find_browser(playwright)), server.url)
        record(app)

        app.choose("Sample", "Pair requirements")
        app.wait_for_film("Pair requirements")
        app.page.get_by_role("radio", name="Draw").click()
        expect(app.page.get_by_role("status", name="Summary")).to_contain_text("vertices")
        label = next(label for label in app.labels() if "edge" in label["item"])
        app.page.mouse.click(*app.on_screen(label["x"], label["y"]))
        snap(app, "draw")

        app.page.get_by_role("radio", name="Run").click()
        app.choose("Sample", "Thirds")
        app.wait_for_film("Thirds")
        app.go_to("solve")
        app.press("Why?")
        app.page.get_by_text("Why can it always go on?").click()
        app.press("Finish level")
        app.press("Next set")
        snap(app, "why")


if __name__ == "__main__":
    main()
