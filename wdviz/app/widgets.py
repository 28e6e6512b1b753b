"""Widgets that show a value of the workspace and write changes straight back to it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from wdviz.app.text import plain
from wdviz.model.errors import InputError


def bound_to(key: str, value: object, apply: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value` and call `apply` when the user changes it."""
    # A browser that is behind repeats the old value, which would pass for the user's choice.
    # So a value that did not come from the widget gets a new widget.
    edition = st.session_state.get(f"{key} edition", 0)
    edition += st.session_state.get(f"{key} {edition}", value) != value
    st.session_state[f"{key} edition"] = edition
    own_key = f"{key} {edition}"
    st.session_state[own_key] = value

    def changed() -> None:
        new = st.session_state.get(own_key, value)
        if new != value or st.session_state[f"{key} edition"] == edition:
            apply(new)

    return {"key": own_key, "on_change": changed}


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
