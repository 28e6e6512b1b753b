"""The sidebar's panel for opening a file or pasted text."""

from __future__ import annotations

from base64 import b64encode
from dataclasses import dataclass, field, replace

import streamlit as st

from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.markdown import plain
from wdviz.app.upload.carrier import carry_files, take_carried_files
from wdviz.app.upload.opener import Opener
from wdviz.app.upload.options_form import options_form
from wdviz.app.upload.reading import Upload
from wdviz.formats import File, ReadError, Reading, ReadOptions
from wdviz.formats.options import Columns
from wdviz.formats.own.recognise import INSTANCE_FILE, SAVED_RUN
from wdviz.model.wording import count

_DIALOG = "upload dialog"
_PASTE_REFUSAL = "paste refusal"
_MOST_BUTTONS = 3
_STYLE = """<style>
.st-key-upload [class*="st-key-uploader-USED"] { display: none; }
.st-key-upload [data-testid="stFileUploaderDropzone"] {
  flex-flow: row nowrap; align-items: center; gap: 0.5rem; padding: 0.4rem; min-height: 0;
}
.st-key-upload [data-testid="stFileUploaderDropzoneInstructions"] span {
  white-space: normal; font-size: 0.75rem; line-height: 1.2;
}
.st-key-readings button { padding: 0.25rem 0.5rem; justify-content: flex-start; }
.st-key-readings button > div { justify-content: flex-start; }
.st-key-readings button p {
  position: relative; padding-left: 76px; min-height: 60px; align-content: center;
  text-align: left; font-size: 0.8rem; line-height: 1.25; overflow-wrap: anywhere;
}
.st-key-readings button img {
  position: absolute; left: 0; top: calc(50% - 30px);
  width: 70px; height: 60px; max-height: none !important;
}
.st-key-reading-taken button {
  border-color: currentColor; box-shadow: inset 0 0 0 1px currentColor;
}
</style>"""
_FORMATS = (
    "Edge and adjacency lists (CSV, xlsx, text), matrices, points, GraphML, GML, GEXF, JSON, DOT, "
    "Pajek, Matrix Market, graph6, DIMACS, TSPLIB, SteinLib, SNDlib and saved runs. A table of "
    "vertices (id, bound, x, y) or of requirements (u, v, r) can come with the graph or after it."
)


@dataclass
class _Uploaders:
    """Only a new uploader is empty. The used one stays, hidden, for a file still on its way."""

    turn: int = 0  # the number of the one that shows
    taken: set[str] = field(default_factory=set)

    @property
    def keys(self) -> list[str]:
        """Each keeps its place on the page, or the browser would abandon its upload."""
        turns = sorted((self.turn, self.turn - 1), key=lambda turn: turn % 2)
        return [_key(turn) for turn in turns if turn >= 0]

    def take_files(self, opener: Opener) -> None:
        for turn in (self.turn - 1, self.turn):
            held = st.session_state.get(_key(turn)) or []
            if new := [file for file in held if file.file_id not in self.taken]:
                opener.add([File(file.getvalue(), file.name) for file in new])
                self.taken.update(file.file_id for file in new)
                self.turn = turn + 1


def _key(turn: int) -> str:
    return f"uploader-{turn}-files"


def _uploaders() -> _Uploaders:
    uploaders: _Uploaders = st.session_state.setdefault("uploaders", _Uploaders())
    return uploaders


def take_uploads(work: Workspace) -> None:
    """Open what has been read. Call this early in every rerun, before anything shows the graph."""
    opener = Opener(work)
    _uploaders().take_files(opener)  # in case the next rerun cut the callback short
    take_carried_files(opener)
    before, dialog = opener.last, st.session_state.get(_DIALOG)
    if (upload := opener.proceed()) is None:
        return
    result = upload.result
    has_choices = isinstance(result, ReadError) and result.choices
    if isinstance(result, Reading) or (dialog == "paste" and has_choices):
        _close_dialog()
    elif dialog == "paste":  # it stays open, so that the text can be corrected
        opener.keep(before)
        st.session_state[_PASTE_REFUSAL] = str(result)


def upload_panel(work: Workspace) -> None:
    opener, uploaders = Opener(work), _uploaders()
    st.html(_STYLE.replace("uploader-USED", _key(uploaders.turn - 1)))
    with st.container(key="upload", gap=None):
        for key in uploaders.keys:
            st.file_uploader(
                "Open a file",
                accept_multiple_files=True,
                key=key,
                on_change=uploaders.take_files,
                args=(opener,),
                help=_FORMATS,
            )
        carry_files()
    upload = opener.last
    with st.container(gap="xsmall"):
        if opener.busy and not st.session_state.get(_DIALOG):
            opener.show_progress()
        elif upload:
            _summary(upload, opener)
        with st.container(horizontal=True):
            _dialog_button("paste", "Paste text", ":material/content_paste:")
            if upload:
                _dialog_button("details", _details_label(upload), ":material/tune:")
    if st.session_state.get(_DIALOG) == "paste":
        _paste_dialog(opener)
    elif upload and st.session_state.get(_DIALOG) == "details":
        _details_dialog(upload, opener)
    else:
        _close_dialog()


def _dialog_button(dialog: str, label: str, icon: str) -> None:
    # Kept in the session, or any rerun that the player causes would close the dialog.
    if st.button(label, type="tertiary", icon=icon, key=f"upload {dialog}"):
        st.session_state[_DIALOG] = dialog


def _close_dialog() -> None:
    st.session_state.pop(_DIALOG, None)
    st.session_state.pop(_PASTE_REFUSAL, None)


def _details_label(upload: Upload) -> str:
    if isinstance(upload.result, Reading) and upload.result.notes:
        return count(len(upload.result.notes), "note")
    return "Options"


def _headline(upload: Upload, reading: Reading) -> str:
    sources = "" if reading.format in (INSTANCE_FILE, SAVED_RUN) else reading.sources
    sources = ", ".join(filter(None, ["cost from distances" * upload.options.distances, sources]))
    names = ", ".join(file.name for file in upload.files)
    return plain(f"{names}\n{reading.counts}{'; ' * bool(sources)}{sources}")


def _summary(upload: Upload, opener: Opener) -> None:
    result = upload.result
    if isinstance(result, Reading):
        st.caption(_headline(upload, result))
        if upload.choices:
            _readings(upload, opener)
        if not result.instance.edges and result.notes:
            st.caption(plain(result.notes[0]))
        if result.could_use_distances:
            st.button("Use distances as costs", on_click=opener.change, kwargs={"distances": True})
        if result.has_directions or upload.options.directed:
            _directions(upload, opener)
        return
    st.error(plain(str(result)))
    if isinstance(result, ReadError):
        _offer(result, opener, f"upload answer {upload.token}")
    if table := upload.lone_table:

        def open_alone() -> None:
            opener.open([table], ReadOptions())

        st.button("Open it alone", help="Its edges can follow in a file.", on_click=open_alone)


def _directions(upload: Upload, opener: Opener) -> None:
    graph, is_kept = opener.work.instance, upload.options.directed
    st.checkbox(
        "Keep directions",
        is_kept,
        key=f"upload directed {upload.token}",
        on_change=opener.change,
        kwargs={"directed": not is_kept, "root": None},
    )
    if not (is_kept and graph.directed):
        return
    key = f"upload root {upload.token} {graph.root}"
    captions = {"": "No root"} | {v.id: f"Root {v.id}" for v in graph.vertices}

    def choose() -> None:
        # This choice replaces a root that was set in the editor.
        as_read = upload.as_read
        if as_read and as_read.directed and graph.root in (None, *as_read.ids):
            as_read = replace(as_read, root=graph.root)
        options = replace(upload.options, root=st.session_state[key] or None)
        opener.open(upload.files, options, as_read)

    st.selectbox(
        "Root of the file's graph",
        list(captions),
        list(captions).index(graph.root or ""),
        format_func=captions.__getitem__,
        label_visibility="collapsed",
        key=key,
        on_change=choose,
    )


def _readings(upload: Upload, opener: Opener) -> None:
    with st.container(key="readings", gap="xxsmall"):
        st.markdown("**Check:** which is meant?")
        taken = next((i for i, c in enumerate(upload.choices) if c.options == upload.options), None)
        for position, choice in enumerate(upload.choices):
            is_taken = position == taken
            picture = f"![](data:image/svg+xml;base64,{b64encode(choice.svg.encode()).decode()})"
            what = plain("✓ " * is_taken + choice.what[0].upper() + choice.what[1:])
            counts = choice.counts.replace(" ", "\xa0").replace(",\xa0", ", ")
            st.button(
                f"{picture}**{what}**  \n{plain(counts)}",
                key="reading-taken" if is_taken else f"reading-{position}",
                width="stretch",
                on_click=None if is_taken else opener.open,
                args=(upload.files, choice.options, upload.as_read),
            )


def _offer(error: ReadError, opener: Opener, key: str) -> None:
    """The answers that settle an ambiguity."""

    def settle(caption: str) -> None:
        opener.change(**{error.option: error.choices[caption]})

    if len(error.choices) <= _MOST_BUTTONS:
        for caption in error.choices:
            st.button(plain(caption), on_click=settle, args=(caption,), width="stretch")
        return
    st.selectbox(
        error.option.capitalize(),
        list(error.choices),
        index=None,
        placeholder="Which is right?",
        key=key,
        on_change=lambda: settle(st.session_state[key]),
    )


@st.dialog("Paste a graph", on_dismiss=_close_dialog)
def _paste_dialog(opener: Opener) -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "One edge a line, cells from a spreadsheet, or the text of any graph file",
            placeholder="a b 3\nb c 7/2\nc a 1.5",
            height=260,
            key="upload text",
        )
        submitted = st.form_submit_button("Open graph", type="primary")
    if submitted:
        st.session_state.pop(_PASTE_REFUSAL, None)
        opener.add([File(text.encode("utf-8", "replace"), "Pasted text")])
        st.rerun()
    if opener.busy:
        opener.show_progress()
    elif refusal := st.session_state.get(_PASTE_REFUSAL):
        st.error(plain(refusal))


@st.dialog("How the file is read", width="medium", on_dismiss=_close_dialog)
def _details_dialog(upload: Upload, opener: Opener) -> None:
    result = upload.result
    if isinstance(result, Reading):
        st.markdown(_headline(upload, result).replace("  \n", f" · {result.format}  \n"))
        st.markdown("\n".join(f"- {plain(note)}" for note in result.notes))
    else:
        st.error(plain(str(result)))
    columns = result.columns if isinstance(result, Reading | ReadError) else Columns()
    may_direct = upload.options.directed or (
        isinstance(result, Reading) and result.could_be_directed
    )
    options = options_form(upload.options, columns, f"upload form {upload.token}", may_direct)
    if opener.busy:
        opener.show_progress()
    if options is None:
        return
    if options != upload.options:
        opener.open(upload.files, options, upload.as_read)
    elif isinstance(result, Reading):
        _close_dialog()
    st.rerun()
