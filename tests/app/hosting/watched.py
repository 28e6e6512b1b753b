"""A server that cannot leave 127.0.0.1, and writes down each time that it would have.

usage: watched.py LOG (wdviz | streamlit) app [--host HOST] --port PORT --no-browser
"""

import socket
import sys
import webbrowser
from pathlib import Path

from streamlit import cli_util, net_util
from streamlit.web import cli

log, program, *arguments = sys.argv[1:]


def note(what):
    with Path(log).open("a", encoding="utf-8") as file:
        print(what, file=file)


def refuse_other_hosts(event, details):
    """For a way out that the stubs do not know. Python calls this before it acts."""
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        host = details[1][0] if isinstance(details[1], tuple) else "127.0.0.1"
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = details[0]
    else:
        return
    if host != "127.0.0.1":
        if event != "socket.bind":  # libraries bind to ::1 to see if there is IPv6
            note(f"{event} {host}")
        raise OSError(f"this server may not use {host}")


net_util.get_internal_ip = lambda: note("get_internal_ip")
net_util.get_external_ip = lambda: note("get_external_ip")
webbrowser.open = cli_util.open_browser = lambda url: note(f"open {url}")
bind = socket.socket.bind
socket.socket.bind = lambda self, address: bind(
    self, ("127.0.0.1", address[1]) if address[0] == "0.0.0.0" else address
)
sys.addaudithook(refuse_other_hosts)

if program == "wdviz":
    from wdviz.cli import main

    sys.exit(main(arguments))
options = dict(zip(arguments[1::2], arguments[2::2], strict=False))
flags = {
    "address": options["--host"],
    "port": options["--port"],
    "headless": False,
    "scriptHealthCheckEnabled": True,
}
cli.main(["run", "streamlit_app.py", *(f"--server.{name}={to}" for name, to in flags.items())])
