"""Users' text in Streamlit elements that read Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_WORD_JOINER = "\u2060"
# Streamlit finds links, emoji and arrows after it has undone the escapes.
_FOUND_LATER = re.compile(r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[<>-])(?=[-=>])", re.IGNORECASE)


def plain(text: str) -> str:
    """Text that Streamlit shows as typed: no Markdown, LaTeX, link, emoji or colour."""
    escaped = _PUNCTUATION.sub(r"\\\g<0>", _FOUND_LATER.sub(_WORD_JOINER, text.strip()))
    return escaped.replace("\n", "  \n")
