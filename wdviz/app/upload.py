"""The sidebar's panel for opening a file or pasted text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from wdviz.app.text import plain
from wdviz.app.upload_form import options_form
from wdviz.formats import File, ReadError, Reading, ReadOptions, read_files
from wdviz.formats.decoding import decode, unpacked
from wdviz.formats.detect import INSTANCE_FILE, SAVED_RUN
from wdviz.formats.options import Columns
from wdviz.formats.raw import counted
from wdviz.formats.reading import kind_of
from wdviz.model.errors import InputError, WdvizError
from wdviz.model.instance import Instance

_UPLOAD, _ROUND, _DIALOG = "last upload", "upload round", "upload dialog"
_MOST_BUTTONS = 3
# Streamlit leaves the used uploader below the new one until the run has been solved.
_STYLE = """<style>
.st-key-upload > * + * { display: none; }
.st-key-upload [data-testid="stFileUploaderDropzone"] {
  flex-flow: row nowrap; align-items: center; gap: 0.5rem; padding: 0.4rem; min-height: 0;
}
.st-key-upload [data-testid="stFileUploaderDropzoneInstructions"] span {
  white-space: normal; font-size: 0.75rem; line-height: 1.2;
}
</style>"""
_FORMATS = (
    "Edge lists (CSV, xlsx, text), matrices, GraphML, GML, GEXF, JSON, DOT, DIMACS, TSPLIB, "
    "SteinLib, SNDlib and saved runs. A table of vertices (id, bound, x, y) or of requirements "
    "(u, v, r) can come with the graph or after it."
)


@dataclass(frozen=True)
class _Upload:
    files: tuple[File, ...]
    options: ReadOptions
    result: Reading | WdvizError


@dataclass(frozen=True)
class _Opener:
    on_open: Callable[[Instance], None]
    on_run: Callable[[bytes], None] | None

    def open(self, files: Sequence[File], options: ReadOptions) -> _Upload:
        """Read the files and hand the graph over, or else keep the refusal to show."""
        result: Reading | WdvizError
        try:
            result = read_files(files, options)
            if result.format == SAVED_RUN and len(files) == 1 and self.on_run:
                self.on_run(decode(unpacked(files[0].data), None, []).encode("utf-8"))
            else:
                self.on_open(result.instance)
        except WdvizError as error:
            result = error.with_traceback(None)
        upload = st.session_state[_UPLOAD] = _Upload(tuple(files), options, result)
        _next_round()
        return upload

    def add(self, files: Sequence[File]) -> None:
        """A table joins the graph that came before it, and a graph the table that waits for it."""
        before: _Upload | None = st.session_state.get(_UPLOAD)
        kinds = set(map(_kind, files)) if before else set()
        earlier = {_kind(file): file for file in before.files} if before else {}
        kept = [file for kind, file in earlier.items() if kind not in kinds]
        if before and "graph" in earlier and "graph" not in kinds:
            self.open([*kept, *files], before.options)
            return
        if kept and "graph" not in earlier and "graph" in kinds:
            together = self.open([*files, *kept], ReadOptions())
            if isinstance(together.result, Reading):
                return
        self.open(files, ReadOptions())

    def change(self, **changes: Any) -> None:
        upload: _Upload = st.session_state[_UPLOAD]
        self.open(upload.files, replace(upload.options, **changes))


def upload_panel(
    on_open: Callable[[Instance], None], on_run: Callable[[bytes], None] | None = None
) -> None:
    """`on_open` gets each new upload or changed mapping once, and `on_run` a saved run's UTF-8.

    Either may raise a WdvizError, which is shown like a refused file. Without `on_run` a saved
    run opens as its graph.
    """
    opener = _Opener(on_open, on_run)
    key = f"upload files {st.session_state.get(_ROUND, 0)}"

    def take_files() -> None:
        if files := [File(file.getvalue(), file.name) for file in st.session_state[key] or []]:
            opener.add(files)

    st.html(_STYLE)
    st.container(key="upload").file_uploader(
        "Open a file", accept_multiple_files=True, key=key, on_change=take_files, help=_FORMATS
    )
    upload: _Upload | None = st.session_state.get(_UPLOAD)
    with st.container(gap="xsmall"):
        if upload:
            _summary(upload, opener)
        with st.container(horizontal=True):
            _dialog_button("paste", "Paste text", ":material/content_paste:")
            if upload:
                _dialog_button("details", _details_label(upload), ":material/tune:")
    if st.session_state.get(_DIALOG) == "paste":
        _paste_dialog(opener)
    elif upload and st.session_state.get(_DIALOG) == "details":
        _details_dialog(upload, opener)


def forget_upload() -> None:
    """Drop the account of the last upload, since another graph has taken its place."""
    st.session_state.pop(_UPLOAD, None)


def _dialog_button(dialog: str, label: str, icon: str) -> None:
    # Kept in the session, or any rerun that the player causes would close the dialog.
    if st.button(label, type="tertiary", icon=icon, key=f"upload {dialog}"):
        st.session_state[_DIALOG] = dialog


def _close_dialog() -> None:
    st.session_state.pop(_DIALOG, None)


def _next_round() -> None:
    """New keys empty the uploader, so that no rerun can apply a file again."""
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def _kind(file: File) -> str:
    try:
        return kind_of(file)
    except InputError:
        return "graph"


def _details_label(upload: _Upload) -> str:
    if isinstance(upload.result, Reading) and upload.result.notes:
        return counted(len(upload.result.notes), "note")
    return "Options"


def _headline(upload: _Upload, reading: Reading) -> str:
    sources = "" if reading.format in (INSTANCE_FILE, SAVED_RUN) else reading.sources
    sources = ", ".join(filter(None, ["cost from distances" * upload.options.distances, sources]))
    names = ", ".join(file.name for file in upload.files)
    return plain(f"{names}\n{reading.counts}{'; ' * bool(sources)}{sources}")


def _summary(upload: _Upload, opener: _Opener) -> None:
    result = upload.result
    if isinstance(result, Reading):
        st.caption(_headline(upload, result))
        if not result.instance.edges and result.notes:
            st.caption(plain(result.notes[0]))
        if result.could_use_distances:
            st.button("Use distances as costs", on_click=opener.change, kwargs={"distances": True})
        return
    st.error(plain(str(result)))
    if isinstance(result, ReadError):
        _offer(result, opener)


def _offer(error: ReadError, opener: _Opener) -> None:
    """The answers that settle an ambiguity."""

    def settle(caption: str) -> None:
        opener.change(**{error.option: error.choices[caption]})

    if len(error.choices) <= _MOST_BUTTONS:
        for caption in error.choices:
            st.button(plain(caption), on_click=settle, args=(caption,), width="stretch")
        return
    key = f"upload answer {st.session_state[_ROUND]}"
    st.selectbox(
        error.option.capitalize(),
        list(error.choices),
        index=None,
        placeholder="Which is right?",
        key=key,
        on_change=lambda: settle(st.session_state[key]),
    )


@st.dialog("Paste a graph", on_dismiss=_close_dialog)
def _paste_dialog(opener: _Opener) -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "One edge a line, cells from a spreadsheet, or the text of any graph file",
            placeholder="a b 3\nb c 7/2\nc a 1.5",
            height=260,
            key="upload text",
        )
        submitted = st.form_submit_button("Open graph", type="primary")
    if submitted:
        before = st.session_state.get(_UPLOAD)
        opener.add([File(text.encode("utf-8", "replace"), "Pasted text")])
        result = st.session_state[_UPLOAD].result
        if isinstance(result, Reading) or (isinstance(result, ReadError) and result.choices):
            _close_dialog()
            st.rerun()
        # The dialog stays open, so that the text can be corrected.
        st.session_state[_UPLOAD] = before
        st.error(plain(str(result)))


@st.dialog("How the file is read", width="medium", on_dismiss=_close_dialog)
def _details_dialog(upload: _Upload, opener: _Opener) -> None:
    result = upload.result
    if isinstance(result, Reading):
        st.markdown(_headline(upload, result).replace("  \n", f" · {result.format}  \n"))
        st.markdown("\n".join(f"- {plain(note)}" for note in result.notes))
    else:
        st.error(plain(str(result)))
    columns = result.columns if isinstance(result, Reading | ReadError) else Columns()
    options = options_form(upload.options, columns, f"upload form {st.session_state[_ROUND]}")
    if options is None:
        return
    if options != upload.options:
        upload = opener.open(upload.files, options)
    if isinstance(upload.result, Reading):
        _close_dialog()
    st.rerun()
