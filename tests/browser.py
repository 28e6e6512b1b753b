"""A real server and a real browser, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[1]
HOW_TO_GET_A_BROWSER = (
    "no Chromium found: install it with your package manager, or run "
    "`.venv/bin/playwright install chromium`, or name one in WDVIZ_BROWSER"
)

expect.set_options(timeout=30_000)


def find_browser(playwright):
    named = [os.environ.get("WDVIZ_BROWSER"), "chromium", "chromium-browser", "google-chrome"]
    candidates = filter(None, [*named, playwright.chromium.executable_path])
    return next(filter(None, map(shutil.which, candidates)), None)


def launch_browser(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


class Server:
    def __init__(self, *arguments, command=(sys.executable, "-m", "wdviz"), cwd=ROOT, env=None):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        self.command = [*command, "app", *arguments, "--port", str(port), "--no-browser"]
        self.cwd, self.env = cwd, env

    def start(self):
        self.process = subprocess.Popen(
            self.command, cwd=self.cwd, env=self.env, stdout=subprocess.DEVNULL
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            if self.process.poll() is not None:
                break
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
                return self
            except OSError:
                time.sleep(0.2)
        self.stop()
        raise RuntimeError("the server did not start")

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


class Visit:
    """One person's browser. It blocks and records every request that would leave the machine."""

    def __init__(self, browser, url, size=(1366, 768), theme="light"):
        viewport = {"width": size[0], "height": size[1]}
        self.context = browser.new_context(viewport=viewport, color_scheme=theme)
        self.context.set_default_timeout(60_000)
        self.outside_requests, self.errors = [], []
        local = ("http://127.0.0.1:", "file:", "data:", "blob:")
        self.context.route(lambda address: not address.startswith(local), self._block)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or str(error)))
        self.page.goto(url)
        self.narration = self.page.get_by_role("status", name="Narration")
        self.slider = self.page.get_by_role("slider", name="Step")
        self.title = self.page.locator(".wd-title")
        expect(self.narration).not_to_be_empty(timeout=90_000)

    def _block(self, route):
        self.outside_requests.append(route.request.url)
        route.abort()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def type(self, label, text):
        field = self.page.get_by_role("textbox", name=label, exact=True)
        field.fill(text)
        field.press("Enter")

    def choose(self, label, option):
        field = self.page.get_by_role("combobox", name=label)
        field.click()
        field.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()

    def player(self, expression):
        """Evaluate JavaScript in which `player` is the page's player."""
        return self.page.locator(".wdviz").first.evaluate(f"({{player}}) => {expression}")

    def wait_for_film(self, title):
        """Wait until the player holds a run of the instance with this name."""
        self.page.wait_for_function(
            """(title) => {
                const film = document.querySelector(".wdviz")?.player.film;
                return film?.title === title && film.frames.length > 1;
            }""",
            arg=title,
        )

    def go_to(self, phase, occurrence=0):
        phases = self.player("player.film.frames.map((frame) => frame.phase)")
        self.slider.fill(str([i for i, p in enumerate(phases) if p == phase][occurrence]))

    def labels(self):
        """What is written on the graph: boxes with `text`, `item` and their place in pixels."""
        return self.player(
            "(player.canvas.network.redraw(), player.canvas.labels.map("
            "(box) => ({...box, item: {...box.item, region: box.item.region?.name}})))"
        )

    def on_screen(self, x, y):
        """Canvas pixels as page pixels."""
        box = self.page.locator(".wd-surface").first.bounding_box()
        return box["x"] + x, box["y"] + y

    def vertex_positions(self):
        """Page pixels by vertex name."""
        spots = self.player(
            "[...player.canvas.shapes.nodes.values()]"
            ".map((n) => [n.name, player.canvas.toPixels(n)])"
        )
        return {name: self.on_screen(spot["x"], spot["y"]) for name, spot in spots}
