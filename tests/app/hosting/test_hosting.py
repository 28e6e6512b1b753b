"""A class's server: under a name of its own, over plain http, and behind nginx."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.app.helpers import instance_file, upload
from tests.browser import ROOT, Server, Visit, find_browser, free_port
from tests.expecting import expect

NAME = "wdviz.test"
NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")


@contextmanager
def watched(program, folder):
    """It is told to listen on 0.0.0.0, and gets 127.0.0.1."""
    log = folder / "attempts"
    log.touch()
    command = (sys.executable, str(Path(__file__).with_name("watched.py")), str(log), program)
    env = {**os.environ, "PYTHONPATH": str(ROOT)}
    with Server("--host", "0.0.0.0", command=command, env=env) as server:
        server.attempts = lambda: log.read_text(encoding="utf-8").splitlines()
        yield server


@pytest.fixture(scope="module")
def hosted(tmp_path_factory):
    with watched("wdviz", tmp_path_factory.mktemp("hosted")) as server:
        yield server


def status(port, path, **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=90)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status


def handshake(port, host, origin):
    key = {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "A" * 22 + "=="}
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", **key}
    return status(port, "/_stcore/stream", Host=host, Origin=f"http://{origin}", **upgrade)


def test_wdviz_app_refuses_a_foreign_origin_and_looks_up_no_address(hosted):
    assert handshake(hosted.port, NAME, "other.test") == 403
    assert handshake(hosted.port, NAME, NAME) == 101
    assert hosted.attempts() == []


def test_so_does_streamlit_run_even_before_its_first_visitor(tmp_path):
    with watched("streamlit", tmp_path) as server:
        assert handshake(server.port, NAME, "other.test") == 403
        assert status(server.port, "/_stcore/script-health-check") == 200
        assert server.attempts() == [f"open http://localhost:{server.port}/"]


@contextmanager
def nginx(server, folder, path):
    """With the recipe in the manual, and only its ports and its path replaced."""
    manual = (ROOT / "docs/hosting.md").read_text(encoding="utf-8")
    (recipe,) = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
    port = free_port()
    recipe, listeners = re.subn(r"listen [^;]*;", f"listen 127.0.0.1:{port};", recipe)
    assert listeners == 1
    recipe = recipe.replace(":8501", f":{server.port}").replace("location / ", f"location {path} ")
    kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
    own = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}\n"
        f"http {{ access_log off; {own}\n{recipe}}}",
        encoding="utf-8",
    )
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            while not (folder / "nginx.pid").exists():  # it is written once the port is open
                assert process.poll() is None, "nginx refused the recipe"
                time.sleep(0.02)
            yield port
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def visit_by_name(browser):
    """In a browser that takes NAME for 127.0.0.1, and so does not trust it as it does localhost."""
    chromium = browser.browser_type
    rules = f"--host-resolver-rules=MAP {NAME} 127.0.0.1, MAP * ~NOTFOUND"
    path = find_browser(SimpleNamespace(chromium=chromium), "chromium-headless-shell")
    own = chromium.launch(executable_path=path, args=[rules, "--no-proxy-server", "--disable-quic"])

    @contextmanager
    def visit(url):
        app = Visit(own, url)
        with closing(app.context):
            assert not app.page.evaluate("isSecureContext")
            yield app
            assert app.errors == []
            site = "/".join(url.split("/")[:3])
            assert [to for to in app.outside_requests if not to.startswith(site)] == []

    with closing(own):
        yield visit


def test_copy_works_over_plain_http_or_says_that_it_did_not(hosted, visit_by_name):
    with visit_by_name(f"http://{NAME}:{hosted.port}") as app:
        page = app.page
        page.get_by_role("button", name="Share").click()
        link = page.locator("code", has_text="#graph=").inner_text()
        page.evaluate("document.execCommand = () => false")
        said = []
        page.once("dialog", lambda dialog: (said.append(dialog.message), dialog.accept()))
        app.press("Copy to clipboard")
        assert "Ctrl+C" in "".join(said)
        page.evaluate("delete document.execCommand")
        app.press("Copy to clipboard")
        expect(page.get_by_role("dialog")).to_be_visible()
        field = page.get_by_role("textbox", name="Every bound")
        field.press("ControlOrMeta+a")
        field.press("ControlOrMeta+v")
        expect(field).to_have_value(link)


@pytest.mark.skipif(not NGINX, reason="needs nginx")
def test_the_recipe_for_nginx_lets_its_own_pages_connect_and_no_others(hosted, tmp_path):
    with nginx(hosted, tmp_path, "/") as port:
        assert handshake(port, f"{NAME}:{port}", f"{NAME}:{port}") == 101
        assert handshake(port, f"{NAME}:{port}", "other.test") == 403
    assert hosted.attempts() == []


@pytest.mark.skipif(not NGINX, reason="needs nginx")
def test_everything_works_behind_nginx_under_a_path(hosted, visit_by_name, tmp_path):
    edges = [{"u": u, "v": v, "cost": 7} for u, v in ("ab", "bc", "ca")]
    graph = instance_file("Proxied", [{"id": name} for name in "abc"], edges)
    with (
        nginx(hosted, tmp_path, "/wdviz/") as port,
        visit_by_name(f"http://{NAME}:{port}/wdviz") as app,
    ):
        page = app.page
        upload(app, graph + " " * 2_000_000)  # nginx's own limit is 1 MB
        page.get_by_role("button", name="Share").click()
        link = page.locator("code", has_text="#graph=").inner_text()
        assert link.startswith(f"http://{NAME}:{port}/wdviz/#graph=")
        with page.expect_download() as download:
            app.press("Instance file")
        assert b'"Proxied"' in download.value.path().read_bytes()
        page.keyboard.press("Escape")
        app.choose("Sample", "Figure 1")
        app.wait_for_film("Figure 1")
        page.goto(link)
        app.wait_for_film("Proxied")
        expect(page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )
        assert "#" not in page.url
        page.reload()
        app.wait_for_film("Proxied")
    assert hosted.attempts() == []
