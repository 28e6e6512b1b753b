"""Widgets that show a value of the workspace and write changes straight back to it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from wdviz.app.text import plain
from wdviz.model.errors import InputError


def bound_to(key: str, value: object, apply: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value` and call `apply` when the user changes it."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: apply(st.session_state[key])}


def choice(
    label: str, options: Mapping[str, str], value: str, apply: Callable[[str], None], help: str
) -> None:
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        width="stretch",
        help=help,
        **bound_to(f"choice {label}", value, apply),
    )


def typed(
    label: str, value: str, apply: Callable[[str], None], *, help: str, placeholder: str = ""
) -> str | None:
    """A text field. A refused entry stays in it, and the reason is returned for display."""
    key, refusal_key = f"typed {label}", f"refused {label}"

    def attempt(text: str) -> None:
        st.session_state.pop(refusal_key, None)
        try:
            apply(text.strip())
        except InputError as error:
            st.session_state[refusal_key] = value, text, plain(str(error))

    replacing, text, reason = st.session_state.get(refusal_key, (value, value, None))
    if replacing != value:
        del st.session_state[refusal_key]
        text, reason = value, None
    st.text_input(label, placeholder=placeholder, help=help, **bound_to(key, text, attempt))
    return None if reason is None else str(reason)
