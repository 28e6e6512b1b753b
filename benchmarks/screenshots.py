"""Renew the README's pictures from the real app: python -m benchmarks.screenshots"""

from __future__ import annotations

from typing import Any

from playwright.sync_api import expect, sync_playwright

from tests.browser import ROOT, Server, Visit, find_browser, launch_browser


def snap(app: Any, name: str) -> None:
    app.page.wait_for_timeout(2500)
    app.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")


def main() -> None:
    with sync_playwright() as playwright, Server() as server:
        app = Visit(launch_browser(playwright, find_browser(playwright)), server.url)
        app.choose("Sample", "A first look")
        app.wait_for_film("A first look")
        app.go_to("solve")
        app.page.get_by_role("button", name="Set {a, b, d}").hover()
        snap(app, "player")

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
        snap(app, "why")


if __name__ == "__main__":
    main()
