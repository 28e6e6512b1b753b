import json
import os
import subprocess
import sys

import pytest

from wdviz.cli import main
from wdviz.formats import load


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags):
        (tmp_path / "g.csv").write_text(text, encoding="utf-8")
        return main(["convert", "g.csv", *flags]), *capsys.readouterr()

    return run


def test_flags_change_the_mapping_and_the_account_goes_to_standard_error(convert, tmp_path):
    (tmp_path / "v.csv").write_text("id,ports\na,3\n", encoding="utf-8")
    flags = ["--column", "cost=km", "--column", "bound=ports", "--vertices", "v.csv", "--k", "2"]
    status, out, err = convert("u,v,price,km\na,b,5,7\nb,b,1,1\n", *flags)
    data = json.loads(out)
    assert (status, data["edges"]) == (0, [{"u": "a", "v": "b", "cost": 7}])
    assert (data["vertices"][0], data["connectivity"]) == ({"id": "a", "bound": 3}, {"k": 2})
    assert "2 vertices, 1 edge; cost from “km”, bound from “ports”" in err
    assert "1 loop" in err


def test_an_ambiguity_names_the_flags_that_settle_it(convert):
    status, out, err = convert("a;b;1,200")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "--decimal comma for 1.2 or --decimal point for 1200" in err
    assert json.loads(convert("a;b;1,200", "--decimal", "point")[1])["edges"][0]["cost"] == 1200


@pytest.mark.parametrize("form", ["json", "graphml", "csv"])
def test_names_survive_an_ascii_locale(form, tmp_path):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    output = subprocess.check_output(
        [sys.executable, "-m", "wdviz", "convert", "-", "--to", form],
        input="Łódź 東京 1/3".encode(),
        env=os.environ | ascii_only,
    )
    (tmp_path / "out").write_bytes(output)
    assert load(tmp_path / "out").ids == ("Łódź", "東京")


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        (["out.json"], "{"),
        (["out.GraphML"], "<?xml"),
        (["out.csv"], "\ufeffwdviz,"),
        (["out.json", "--to", "graphml"], "<?xml"),
        (["out.txt", "--to", "json"], "{"),
    ],
)
def test_out_is_utf8_in_the_form_of_its_suffix(flags, start, convert, tmp_path):
    assert convert("Łódź 東京 1/3", "-o", *flags)[:2] == (0, "")
    text = (tmp_path / flags[0]).read_bytes().decode("utf-8")
    assert text.startswith(start)
    assert "Łódź" in text
    assert load(tmp_path / flags[0]).ids == ("Łódź", "東京")


@pytest.mark.parametrize(
    ("text", "out", "words"),
    [
        ("a b 1", "out.txt", "name the form with --to"),
        ("a b 1", "g.csv", "the file being read"),
        ("a b 1", "absent/out.json", "its folder does not exist"),
        ("a b one", "out.json", "not a number"),
    ],
)
def test_a_refusal_writes_nothing(text, out, words, convert, tmp_path):
    status, _, err = convert(text, "-o", out)
    assert (status, words in err) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"g.csv": text}
