"""`wdviz site` and `wdviz exercises`."""

import re

import pytest

from tests.course.lessons import KEYS
from wdviz.cli import main
from wdviz.course import gallery, site
from wdviz.course.exercises import exercises
from wdviz.formats.own.samples import samples
from wdviz.view.export.tex_text import to_tex


def test_the_site_links_to_every_page_and_shares_its_scripts(tmp_path, monkeypatch):
    few = {key: samples()[key] for key in ("02-halves", "15-thin-cut")}
    for module in (site, gallery):
        monkeypatch.setattr(module, "samples", lambda: few)
    folder = tmp_path / "new" / "site"
    assert main(["site", "-o", str(folder), "--sheets", "2"]) == 0
    texts = {path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()}
    linked = set(re.findall(r'(?:href|src)=\\?"([\w.-]+)\\?"', texts["index.html"]))
    assert linked == texts.keys() - {"index.html", "exercises-2.html"}
    assert {f"{key}.html" for key in (*KEYS, "sample-02-halves", "sample-15-thin-cut")} < linked
    for name, text in texts.items():
        if name.endswith(".html"):
            assert 'src="wdviz.js"' in text and "class Player" not in text
            assert not re.search("https?://", text)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("site -o taken", "has an index.html that is not from wdviz"),
        ("site -o taken/index.html", "it is a file"),
        ("site -o new --sheets 0", "--sheets is 0"),
        ("exercises -o a.docx", "must end in .pdf or .tex"),
        ("exercises --seed 9-3", "--seed is “9-3”"),
        ("exercises -o nowhere/a.pdf", "its folder does not exist"),
    ],
)
def test_refusals_write_nothing(line, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").mkdir()
    (tmp_path / "taken" / "index.html").write_text("mine")
    assert main(line.split()) == 2
    assert cause in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.rglob("*") if path.is_file()] == ["mine"]


def test_the_sheet_has_the_questions_and_the_key_the_answers(tmp_path):
    assert main(["exercises", "--seed", "7", "-o", str(tmp_path / "a.tex")]) == 0
    sheet, key = ((tmp_path / name).read_text(encoding="utf-8") for name in ("a.tex", "a-key.tex"))
    for exercise in exercises(7):
        answer = to_tex(exercise.task.worked.text)
        assert to_tex(exercise.question) in sheet and answer in key and answer not in sheet


def test_a_range_of_sheets_is_one_page_each(tmp_path):
    assert main(["exercises", "--seed", "3-4", "-o", str(tmp_path / "a.pdf")]) == 0
    for name in ("a.pdf", "a-key.pdf"):
        assert len(re.findall(rb"/Type /Page\b", (tmp_path / name).read_bytes())) == 2
