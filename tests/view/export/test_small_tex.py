"""The LaTeX exports, on an installation that has only LaTeX itself, TikZ and Computer Modern."""

import os
import re
from itertools import combinations
from pathlib import Path

import pytest

from tests.exports import AWKWARD_NAMES, awkward, exported, source_of, tool
from wdviz.course.printing import printed
from wdviz.view.export.marks import Picture, Text
from wdviz.view.export.tex_text import is_standard
from wdviz.view.export.tikz import to_document

ABSENT = ("standalone.cls", "lmodern.sty", "fontspec.sty", "geometry.sty")
# LaTeX, and what TikZ itself loads.
PRESENT = (
    *("article.cls", "l3backend-pdftex.def", "graphicx.sty", "graphics.cfg", "pdftex.def"),
    *("xcolor.sty", "epstopdf-base.sty"),
)


@pytest.fixture(scope="module")
def search_path(tmp_path_factory):
    traps = tmp_path_factory.mktemp("absent")
    for name in ABSENT:
        (traps / name).write_text(f"\\errmessage{{{name} is not installed}}")
    found = [Path(p) for p in tool("kpsewhich", *PRESENT, cwd=traps).splitlines()]
    tikz = [Path(p) for p in tool("kpsewhich", "pgf.sty", "pgf.revision.tex", cwd=traps).split()]
    trees = [f"{next(p for p in file.parents if p.name == 'pgf')}//" for file in tikz]
    return os.pathsep.join(map(str, [".", traps, *(file.parent for file in found), *trees]))


@pytest.fixture
def compiled(search_path, tmp_path, monkeypatch):
    """Compiles a document, and gives a function that runs a program of Poppler's on it."""

    def run(document):
        monkeypatch.setenv("TEXINPUTS", search_path)
        (tmp_path / "it.tex").write_bytes(document)
        tool("pdflatex", "-interaction=nonstopmode", "it.tex", cwd=tmp_path)
        log = (tmp_path / "it.log").read_text(encoding="latin-1")
        assert not re.search("Missing character|Overfull", log)
        fonts = tool("pdffonts", "it.pdf", cwd=tmp_path).splitlines()[2:]
        assert [font for font in fonts if not re.match(r"\w+\+CM\w+ +Type 1", font)] == []
        return lambda *command: tool(*command, cwd=tmp_path)

    return run


def test_a_step_is_one_page_of_its_own_size_with_its_names(compiled):
    source = source_of(awkward(), pace="batch")
    read = compiled(exported(source, "tex", step=len(source.film.frames) - 1).data)
    assert re.search(r"Pages: +1\n(?s:.*)Page size: +510\.\d+ x 286\.9", read("pdfinfo", "it.pdf"))
    text = read("pdftotext", "it.pdf", "-")
    assert [name for name in AWKWARD_NAMES if name not in text] == ["東京"]
    assert "[U+6771 U+4EAC]" in text


def test_every_standard_character_has_an_outline(compiled):
    characters = "".join(filter(is_standard, map(chr, range(0x2400))))
    marks = [
        Text(10, 30 + start + 20 * bold, characters[start : start + 40], 16, bold=bold)
        for start in range(0, len(characters), 40)
        for bold in (False, True)
    ]
    compiled(to_document(Picture(700, 500, "", tuple(marks)), "light").encode())


def test_code_points_keep_to_the_room_of_their_letters(compiled):
    names = ("Москва", "Київ", "東京", "Αθήνα")
    picture = Picture(500, 60, "", tuple(Text(10 + 90 * i, 30, n, 20) for i, n in enumerate(names)))
    read = compiled(to_document(picture, "light").encode())
    words = re.findall(
        r'xMin="([\d.]+)".*xMax="([\d.]+)"', read("pdftotext", "-bbox", "it.pdf", "-")
    )
    spans = [(float(left) / 0.4, float(right) / 0.4) for left, right in words]
    assert len(spans) >= len(names)
    assert all(left // 90 == right // 90 for left, right in spans)
    assert all(a[1] <= b[0] + 1 or b[1] <= a[0] + 1 for a, b in combinations(spans, 2))


def test_a_sheet_and_its_key_are_one_a4_page_each(compiled):
    for document in printed(range(1, 2), ".tex"):
        read = compiled(document)
        assert re.search(r"Pages: +1\n(?s:.*)Page size: .*\(A4\)", read("pdfinfo", "it.pdf"))
        assert set(re.findall(r"(?m)^(\d)\. ", read("pdftotext", "it.pdf", "-"))) == set("12345")
