"""A real server and a real browser, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[1]
HOW_TO_GET_A_BROWSER = (
    "no Chromium found: install it with your package manager, or run "
    "`.venv/bin/playwright install chromium`, or name one in WDVIZ_BROWSER"
)
_NARRATED = "() => document.querySelector('.wd-narration')?.textContent"
_HAS_WHOLE_FILM = "() => !document.querySelector('.wdviz')?.player?.film.unfinished"
_IS_AT_REST = """() => !window.warmTab?.awaitsRerun
    && document.querySelector(".stApp[data-test-script-state=notRunning]") !== null"""
# Boxes, clicks and canvases work as ever, but no frame is painted in software.
_UNPAINTED = """
    window.__unpainted = new CSSStyleSheet({disabled: %s});
    __unpainted.replaceSync("html { opacity: 0; }");
    document.adoptedStyleSheets.push(__unpainted);
"""
_POLLING = 40  # by default Playwright looks at every frame, and so has frames made

expect.set_options(timeout=30_000)


def find_browser(playwright, *preferred):
    usual = ["chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path]
    usual.append("chromium-headless-shell")
    candidates = filter(None, [os.environ.get("WDVIZ_BROWSER"), *preferred, *usual])
    return next(filter(None, map(shutil.which, candidates)), None)


def launch_browser(playwright, path, *flags):
    """It can reach 127.0.0.1 only. Blocking by Playwright's routes would turn the cache off."""
    closed = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    arguments = ["--disable-quic", *closed, *flags]
    return playwright.chromium.launch(executable_path=path, args=arguments)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for_rerun(page):
    """Until the one that is under way, if any, has ended."""
    page.wait_for_function(_IS_AT_REST, polling=_POLLING)


class Server:
    def __init__(
        self, *arguments, command=(sys.executable, "-m", "wdviz"), cwd=ROOT, env=None, port=None
    ):
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.arguments = ["app", *arguments, "--port", str(self.port), "--no-browser"]
        self.command, self.cwd, self.env = command, cwd, env

    def spawn(self):
        return subprocess.Popen(
            [*self.command, *self.arguments], cwd=self.cwd, env=self.env, stdout=subprocess.DEVNULL
        )

    def start(self):
        self.process = self.spawn()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(2400):
            if self.process.poll() is not None:
                break
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
                return self
            except OSError:
                time.sleep(0.05)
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


class Tab:
    """A page in a browser profile of its own. It records errors and requests to other hosts."""

    painted = True  # but not in a test without that marker

    def __init__(self, browser, size=(1366, 768), theme="light"):
        viewport = {"width": size[0], "height": size[1]}
        self.context = browser.new_context(viewport=viewport, color_scheme=theme)
        self.context.set_default_timeout(60_000)
        self.outside_requests, self.errors = [], []
        # They all fail, and to hear of every request would cost more than a test's own calls.
        self.context.on("requestfailed", self._record)
        self.context.add_init_script(_UNPAINTED % str(self.painted).lower())
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or str(error)))

    def _record(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "file:", "data:", "blob:")):
            self.outside_requests.append(request.url)

    def open(self, url):
        self.page.goto(url)

    def leave(self):
        self.context.close()


class Visit:
    """One person at the player, in a new tab unless one is given."""

    def __init__(self, browser, url, size=(1366, 768), theme="light", tab=None):
        self.tab = tab = tab or Tab(browser, size, theme)
        self.context, self.page = tab.context, tab.page
        self.outside_requests, self.errors = tab.outside_requests, tab.errors
        tab.open(url)
        self.narration = self.page.get_by_role("status", name="Narration")
        self.slider = self.page.get_by_role("slider", name="Step")
        self.title = self.page.locator(".wd-title")
        # Each time that `expect` misses an element, it describes the whole page for its report.
        self.page.wait_for_function(_NARRATED, polling=_POLLING, timeout=90_000)
        expect(self.narration).not_to_be_empty(timeout=90_000)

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
        function = f"({{player}}) => {expression}"
        # One call to the browser, where a locator makes six. Only the locator waits.
        found = self.page.evaluate(
            f"Promise.all([...document.querySelectorAll('.wdviz')].slice(0, 1).map({function}))"
        )
        return found[0] if found else self.page.locator(".wdviz").first.evaluate(function)

    def wait_for_film(self, title):
        """Wait until the player holds a run of the instance with this name."""
        self.page.wait_for_function(
            """(title) => {
                const film = document.querySelector(".wdviz")?.player.film;
                return film?.title === title && film.frames.length > 1 && !film.unfinished;
            }""",
            arg=title,
            polling=_POLLING,
        )

    def wait_for_whole_film(self):
        """After an edit its beginning comes first, and a move is held until the rest is there."""
        self.page.wait_for_function(_HAS_WHOLE_FILM, polling=_POLLING)

    @contextmanager
    def until_new_film(self):
        old = self.page.evaluate("wdviz.sharedStage().token")
        yield
        is_new = "(old) => wdviz.sharedStage().token !== old"
        self.page.wait_for_function(is_new, arg=old, polling=_POLLING)
        self.wait_for_whole_film()

    def go_to(self, phase, occurrence=0):
        self.wait_for_whole_film()
        phases = self.player("player.film.frames.map((frame) => frame.phase)")
        self.slider.fill(str([i for i, p in enumerate(phases) if p == phase][occurrence]))

    def fetch_tables(self):
        """Scroll down to them, and back."""
        self.page.locator(".st-key-tables").scroll_into_view_if_needed()
        self.page.get_by_test_id("stDataFrame").last.wait_for()
        self.page.evaluate("document.querySelector('.stMain').scrollTo(0, 0)")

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
        left, top = self.on_screen(0, 0)
        return {name: (left + spot["x"], top + spot["y"]) for name, spot in spots}
