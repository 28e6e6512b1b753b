"""Tabs that are wiped between visits, and keep Streamlit's scripts loaded and compiled."""

from functools import partial
from pathlib import Path

from tests.browser import Tab


class WarmTab(Tab):
    """It asks for reduced motion and plays no CSS animation, as each frame is drawn in software."""

    # Playwright's methods whose effect no wipe undoes.
    _LASTING = ("add_", "expose_", "new_cdp", "on", "route", "set_default", "set_extra", "set_off")

    def __init__(self, browser, origin):
        super().__init__(browser)
        self.origin, self.wiped, self.spoilt = origin, False, False
        self.context.add_init_script(path=Path(__file__).with_name("tab.js"))
        self._devtools = self.context.new_cdp_session(self.page)
        for owner in (self.page, self.context):
            self._watch(owner, [name for name in dir(owner) if name.startswith(self._LASTING)])
        self._watch(self.page.clock, [name for name in dir(self.page.clock) if name[0] != "_"])

    def prepare(self, size, theme, streamed):
        if self.page.viewport_size != (viewport := {"width": size[0], "height": size[1]}):
            self.page.set_viewport_size(viewport)
        if streamed:
            cookie = {"name": "streamed", "value": "1", "url": self.origin}
            self._devtools.send("Network.setCookie", cookie)
        self.page.emulate_media(color_scheme=theme, reduced_motion="reduce")
        self.wiped = False

    def _watch(self, owner, names):
        def watched(method, *arguments, **options):
            self.spoilt = True
            return method(*arguments, **options)

        for name in names:
            setattr(owner, name, partial(watched, getattr(owner, name)))

    def open(self, url):
        if self.page.url == f"{url}/":
            self.page.evaluate("warmTab.start()")
        else:
            self.page.goto("about:blank")  # or a link would only change the page's fragment
            super().open(url)
        self.page.evaluate("(painted) => { __unpainted.disabled = painted; }", self.painted)

    def leave(self):
        if not (self.spoilt or self.page.is_closed()):
            self.wiped = self._wipe() and not (self.errors or self.outside_requests)
        if not self.wiped:
            self.context.close()

    def _wipe(self):
        for page in self.context.pages:
            if page is not self.page:
                page.close()
        for key in ("Alt", "Control", "Meta", "Shift"):
            self.page.keyboard.up(key)
        self.page.mouse.move(0, 0)
        self.page.mouse.up()
        if not (self.page.url.startswith(self.origin) and self.page.evaluate("warmTab.wipe()")):
            return False
        self.context.clear_cookies()
        self.context.clear_permissions()
        self._devtools.send("Page.resetNavigationHistory")
        return True


class Tabs:
    """Hands out a tab that was wiped, or else a new one."""

    def __init__(self, browser):
        self.browser, self._all = browser, []

    def take(self, origin, size=(1366, 768), theme="light", streamed=False):
        tab = next((tab for tab in self._all if tab.wiped and tab.origin == origin), None)
        if tab is None:
            self._all.append(tab := WarmTab(self.browser, origin))
        tab.prepare(size, theme, streamed)
        return tab

    def close(self):
        for tab in self._all:
            tab.context.close()
