"""The Gallery view: every sample in the order of a lesson, with a picture of its telling step."""

from __future__ import annotations

from base64 import b64encode
from functools import cache
from html import escape
from itertools import groupby

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wdviz.algorithms import run
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.layout import Slots
from wdviz.app.ui.markdown import plain
from wdviz.formats.own.samples import samples
from wdviz.view.export.marks import Picture
from wdviz.view.export.pictures import thumbnail
from wdviz.view.export.svg import to_svg
from wdviz.view.frames.builder import film_of
from wdviz.view.frames.family import Families
from wdviz.view.frames.film import Film
from wdviz.view.palette import THEMES

# Each heading, by the number at which the names of its files begin.
CHAPTERS = {
    "": "Rounding an LP",
    "06": "Weights, trees and least load",
    "15": "When there is no solution",
    "19": "Larger graphs",
    "30": "The algorithms that came before",
}
# A phase and which of its occurrences, for the samples whose point is not their first x*.
TELLING_STEPS = {
    "07-before-and-after": ("result", 0),
    "07-bound-exceeded": ("result", 0),
    "21-figure-1-pendant": ("solve", 18),
    "35-goemans": ("orient", 0),
    "36-splitting-off": ("matching", 0),
}
PICTURE_SIZE = 480, 310  # gallery.css keeps room of this shape


def gallery_page(work: Workspace, slots: Slots) -> None:
    places = {}
    with slots.body.container(key="gallery"):
        for heading, keys in groupby(samples(), _chapter):
            st.subheader(heading, anchor=False)
            with st.container(horizontal=True):
                places.update({key: _card(work, key) for key in keys})
    # The pictures come last, so that the page can be used while they are first drawn.
    for key, place in places.items():
        place.html(_image(key))


def _chapter(key: str) -> str:
    return CHAPTERS[max(start for start in CHAPTERS if start <= key)]


def _card(work: Workspace, key: str) -> DeltaGenerator:
    """Returns the place for the picture."""
    sample = samples()[key]

    def open_sample() -> None:
        work.open(sample)
        work.view = "Run"

    with st.container(key=f"card-{key}", border=True, gap=None):
        place = st.container(key=f"picture-{key}")
        st.button(plain(sample.name), key=f"open-{key}", type="tertiary", on_click=open_sample)
        st.markdown(plain(sample.description))
    return place


@cache
def _image(key: str) -> str:
    """The image holds both themes and picks one itself: a change of theme causes no rerun."""
    picture = _picture(key)
    rules = "".join(
        f"@media (prefers-color-scheme: {t}) {{ #{t} {{ display: inline }} }}" for t in THEMES
    )
    layers = "".join(f'<g id="{theme}">{to_svg(picture, theme)}</g>' for theme in THEMES)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {picture.width} {picture.height}">'
        f"<style>#light, #dark {{ display: none }}{rules}</style>{layers}</svg>"
    )
    data = b64encode(svg.encode("utf-8")).decode("ascii")
    return f'<img alt="{escape(picture.title)}" src="data:image/svg+xml;base64,{data}">'


def _picture(key: str) -> Picture:
    sample = samples()[key]
    trace = run(sample, sample.settings)
    film = film_of(trace)
    families = Families(trace, film.drawing)
    return thumbnail(film, families, _telling_step(key, film), PICTURE_SIZE, labels=True)


def _telling_step(key: str, film: Film) -> int:
    if key not in TELLING_STEPS:
        return film.first_solution
    phase, occurrence = TELLING_STEPS[key]
    return [step for step, frame in enumerate(film.frames) if frame.phase == phase][occurrence]
