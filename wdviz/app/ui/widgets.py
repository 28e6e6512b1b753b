"""Widgets that show a value of the workspace and write changes straight back to it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from wdviz.app.ui.markdown import plain
from wdviz.model.errors import InputError


@dataclass
class _Binding:
    key: str
    edition: int
    shown: object
    apply: Callable[[Any], None]


def _bindings() -> dict[str, _Binding]:
    bindings: dict[str, _Binding] = st.session_state.setdefault("bindings", {})
    return bindings


def has_changes() -> bool:
    """A change that is sent together with a fragment's message reruns only that fragment."""
    return any(st.session_state.get(b.key, b.shown) != b.shown for b in _bindings().values())


def apply_changes() -> None:
    """Carry out what the user has changed. Call this early in every rerun.

    A callback would not do: the next rerun can cut it short, and the change would be lost.
    """
    for binding in list(_bindings().values()):
        new = st.session_state.get(binding.key, binding.shown)
        if new != binding.shown:
            try:
                binding.apply(new)
            except InputError as error:
                st.session_state.notice = str(error)
            binding.shown = new


@contextmanager
def _bound(
    name: str, value: object, apply: Callable[[Any], None], width: Any = "stretch"
) -> Iterator[str]:
    """The place and key for a widget whose default is `value`, and whose changes go to `apply`.

    A value that did not come from the widget gets a new widget. Setting the old one would wipe
    what is being typed, and a browser that is behind would send the old value back.
    """
    last = _bindings().get(name)
    edition = last.edition + (last.shown != value) if last else 0
    if last and last.edition != edition:
        _bindings()[f"replaced {name}"] = last  # what was typed into it may still be on its way
    _bindings()[name] = binding = _Binding(f"{name} {edition}", edition, value, apply)
    # The old widget lingers here until the rerun ends, and the style sheet hides it.
    with st.container(key=f"bound {name}", width=width):
        yield binding.key


def choice(
    label: str,
    options: Mapping[str, str],
    value: str,
    apply: Callable[[str], None],
    *,
    name: str = "",
    width: Literal["stretch", "content"] = "stretch",
    **look: Any,
) -> None:
    with _bound(name or f"choice {label}", value, apply, width) as key:
        st.segmented_control(
            label,
            list(options),
            format_func=options.__getitem__,
            default=value if value in options else None,  # a file may hold one that is not offered
            required=True,
            key=key,
            width=width,
            **look,
        )


def select(
    label: str,
    options: Mapping[Any, str],
    value: str | None,
    apply: Callable[[Any], None],
    *,
    width: Literal["stretch"] | int = "stretch",
    **look: Any,
) -> None:
    index = None if value is None else list(options).index(value)
    with _bound(label, value, apply, width) as key:
        st.selectbox(label, list(options), index, options.__getitem__, key, **look)


def switch(label: str, value: bool, apply: Callable[[bool], None], *, help: str) -> None:
    with _bound(label, value, apply) as key:
        st.toggle(label, value, key, help)


def typed(
    label: str,
    value: str,
    apply: Callable[[str], None],
    *,
    help: str,
    placeholder: str = "",
    name: str = "",
) -> str | None:
    """A text field. A refused entry stays in it, and the reason is returned for display."""
    refusal_key = f"refused {name or label}"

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
    with _bound(f"typed {name or label}", text, attempt) as key:
        st.text_input(label, text, placeholder=placeholder, help=help, key=key)
    return None if reason is None else str(reason)
