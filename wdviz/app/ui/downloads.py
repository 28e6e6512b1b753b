"""Download buttons whose file is made on the click, and is still there when the browser asks."""

from __future__ import annotations

import logging
from collections.abc import Callable
from itertools import cycle
from typing import Any

import streamlit as st
from streamlit import runtime

MOST_HELD = 32  # on the whole server
_places = cycle(range(MOST_HELD))

# The thread that makes a file belongs to no session, which Streamlit would report at each download.
logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").addFilter(
    lambda record: not str(record.threadName).startswith("asyncio")
)


def download_button(
    label: str, make: Callable[[], bytes], name: str, media_type: str, **look: Any
) -> None:
    st.download_button(
        label, lambda: held(make(), name, media_type), name, media_type, on_click="ignore", **look
    )


def held(data: bytes, name: str, media_type: str) -> bytes:
    """Streamlit deletes a file made on a click after two reruns, in whichever session.

    A progress bar gets there before the browser does. A file that has a place is kept.
    """
    runtime.get_instance().media_file_mgr.add(
        data, media_type, f"download {next(_places)}", name, is_for_static_download=True
    )
    return data
