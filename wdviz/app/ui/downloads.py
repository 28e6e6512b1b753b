"""Download buttons whose file is made on the click, and is still there when the browser asks."""

from __future__ import annotations

from collections.abc import Callable
from itertools import cycle
from typing import Any

import streamlit as st

from wdviz.app.ui.internals import keep_file

MOST_HELD = 32  # on the whole server
_places = cycle(range(MOST_HELD))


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
    keep_file(f"download {next(_places)}", data, name, media_type)
    return data
