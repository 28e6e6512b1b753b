"""Firefox and WebKitGTK as Debian ships them, which Playwright cannot drive.

Each can open an address, evaluate a script and perform WebDriver's input actions.
Their proxy is a port of ours that takes no connections, so they reach nothing but 127.0.0.1.
"""

import json
import os
import shutil
import socket
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager, suppress
from itertools import count

import psutil
import pytest
from websockets.sync.client import connect

WIDTH, HEIGHT = 1366, 768
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "app.update.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.search.update": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disablePrefetch": True,
    "network.dns.forceResolve": "127.0.0.1",
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
}


def until(attempt, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := attempt()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.1)
    return result


def program(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    return path or pytest.skip(f"needs {names[0]}")


def unused_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def dead_end():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@contextmanager
def running(command, home, env=(), **options):
    places = {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CACHE", "CONFIG", "DATA")}
    env = {**os.environ, "HOME": str(home), **places, **dict(env)}
    with psutil.Popen(command, env=env, **options) as process:
        try:
            yield process
        finally:
            for member in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    member.terminate()


class Firefox:
    """Through WebDriver BiDi, which is built in: Debian has no geckodriver."""

    def __init__(self, connection):
        self.connection, self.numbers = connection, count()
        self.send("session.new", capabilities={})
        # In the first tab the address bar keeps the focus, and the page gets no focus events.
        self.tab = {"context": self.send("browsingContext.create", type="tab")["context"]}
        size = {"width": WIDTH, "height": HEIGHT}
        self.send("browsingContext.setViewport", viewport=size, **self.tab)

    def send(self, method, **params):
        self.connection.send(
            json.dumps({"id": next(self.numbers), "method": method, "params": params})
        )
        reply = json.loads(self.connection.recv(180))
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self.send("browsingContext.navigate", url=url, wait="complete", **self.tab)

    def evaluate(self, script):
        expression = f"JSON.stringify(({script}) ?? null)"
        reply = self.send(
            "script.evaluate", expression=expression, target=self.tab, awaitPromise=False
        )
        assert reply["type"] == "success", reply["exceptionDetails"]["text"]
        return json.loads(reply["result"]["value"])

    def perform(self, source):
        self.send("input.performActions", actions=[source], **self.tab)


class WebKit:
    def __init__(self, port, proxy):
        self.url = f"http://127.0.0.1:{port}/session"
        closed = {"httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]}
        wanted = {"alwaysMatch": {"proxy": {"proxyType": "manual", **closed}}}
        session = self.send("", {"capabilities": wanted})
        self.url += f"/{session['sessionId']}"
        self.send("/window/rect", {"width": WIDTH, "height": HEIGHT + 38})  # with its toolbar

    def send(self, path, body=None):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(self.url + path, body and json.dumps(body).encode(), 180) as reply:
                return json.load(reply)["value"]
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def open(self, url):
        self.send("/url", {"url": url})

    def evaluate(self, script):
        script = f"return JSON.stringify(({script}) ?? null)"
        return json.loads(self.send("/execute/sync", {"script": script, "args": []}))

    def perform(self, source):
        self.send("/actions", {"actions": [source]})


@contextmanager
def firefox(home):
    path, port = program("firefox-esr", "firefox"), unused_port()
    with ExitStack() as stack:
        proxy = stack.enter_context(dead_end())
        choices = {**QUIET_FIREFOX, "network.proxy.type": 1}
        for scheme in ("http", "ssl"):
            choices[f"network.proxy.{scheme}"] = "127.0.0.1"
            choices[f"network.proxy.{scheme}_port"] = proxy
        lines = (
            f"user_pref({json.dumps(name)}, {json.dumps(to)});" for name, to in choices.items()
        )
        (home / "user.js").write_text("\n".join(lines), encoding="utf-8")
        options = ["--headless", "--no-remote", f"--remote-debugging-port={port}"]
        env = {"MOZ_CRASHREPORTER_DISABLE": "1", "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
        stack.enter_context(running([path, *options, "--profile", home, "about:blank"], home, env))
        until((home / "WebDriverBiDiServer.json").exists, "Firefox")
        link = socket.create_connection(("127.0.0.1", port))
        address = f"ws://127.0.0.1:{port}/session"
        yield Firefox(
            stack.enter_context(connect(address, sock=link, max_size=None, ping_interval=None))
        )


@contextmanager
def webkit(home):
    path, xvfb, port = program("WebKitWebDriver"), program("Xvfb"), unused_port()
    screen = [xvfb, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1500x1000x24"]
    with dead_end() as proxy, running(screen, home, stdout=subprocess.PIPE, text=True) as display:
        env = {
            "DISPLAY": f":{display.stdout.readline().strip()}",
            "GDK_BACKEND": "x11",
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",  # there is no graphics card to do it
        }
        with running([path, "--host=127.0.0.1", f"--port={port}"], home, env):
            until(lambda: answers(port), "WebKitWebDriver")
            yield WebKit(port, f"127.0.0.1:{proxy}")
