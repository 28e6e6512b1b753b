"""A quick rerun reaches a warm tab in one piece, as it would over a slow line.

Streamlit sends some seventy messages a rerun. Playwright hears of each, and the page is drawn
several times on the way. `tab.js` asks for bundles, and hands Streamlit the same messages in order.
An empty bundle says that a rerun is being held back. With the cookie `streamed`, none is.
"""

import asyncio

from streamlit.runtime.runtime_util import serialize_forward_msg
from streamlit.runtime.session_manager import SessionClientDisconnectedError
from streamlit.web.server.starlette import starlette_websocket

_LONGEST_WAIT_SECONDS = 1


class _Client(starlette_websocket.StarletteSessionClient):
    def __init__(self, websocket):
        super().__init__(websocket)
        self._wants_bundles = "bundles" in websocket.query_params
        self._streamed = "streamed" in websocket.cookies
        self._held, self._timer, self._in_rerun = [], None, False

    def write_forward_msg(self, msg):
        if not self._wants_bundles:
            return super().write_forward_msg(msg)
        if self._closed.is_set():
            raise SessionClientDisconnectedError
        payload = serialize_forward_msg(msg)
        self._held += len(payload).to_bytes(4), payload
        if msg.HasField("new_session") or msg.HasField("script_finished"):
            self._in_rerun = True
        elif msg.HasField("session_status_changed"):
            self._in_rerun = msg.session_status_changed.script_is_running
        if self._streamed or not self._in_rerun:
            self._send()
        elif self._timer is None:
            self._send_queue.put_nowait(b"")
            self._timer = asyncio.get_running_loop().call_later(_LONGEST_WAIT_SECONDS, self._send)
        return None

    def _send(self):
        if self._timer:
            self._timer.cancel()
        self._send_queue.put_nowait(b"".join(self._held))
        self._held, self._timer = [], None


def offer_bundles():
    starlette_websocket.StarletteSessionClient = _Client
