import gzip
import io
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.exports import FIRST_LOOK, awkward, exported, sample
from tests.strategies import k4
from wdviz import algorithms, load
from wdviz.cli import main
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.formats.own.run_file import run_from_json


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph.json").write_bytes(FIRST_LOOK.read_bytes())
    return tmp_path


def export(line):
    return main(["export", *line.split()])


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.html", b"<!doctype html>"),
        ("a.pdf", b"%PDF"),
        ("a.gif", b"GIF89a"),
        ("a.svg", b"<svg"),
        ("a.PNG", b"\x89PNG"),
        ("a.tex", b"\\documentclass"),
        ("a.tikz", b"% Needs tikz"),
        ("a.lp", b"\\ wdviz LP file"),
        ("a.csv", b"\xef\xbb\xbfEdge,"),
        ("a.json", b'{\n "format": "wdviz-run"'),
        ("a.graphml", b"<?xml"),
    ],
)
def test_the_suffix_names_the_form(folder, capsys, name, start):
    assert export(f"graph.json -o {name} --pace batch") == 0
    assert (folder / name).read_bytes().startswith(start)
    assert capsys.readouterr().out == ""


def test_steps_and_iterations_count_from_1(folder):
    source = sample(FIRST_LOOK)
    export("graph.json -o a.svg --step 5 --theme dark --bare")
    assert (folder / "a.svg").read_bytes() == exported(
        source, "svg", step=4, theme="dark", bare=True
    ).data
    export("graph.json -o a.svg --step last")
    assert b">Result<" in (folder / "a.svg").read_bytes()
    export("graph.json -o a.lp --iteration 3")
    assert "LP of iteration 3" in (folder / "a.lp").read_text(encoding="utf-8")


@pytest.mark.parametrize("target", ["b.json --instance", "b.graphml"])
def test_the_instance_carries_the_options(target):
    assert export(f"graph.json --bound 7/2 --problem tree -o {target}") == 0
    original = load("graph.json").with_bound("7/2")
    assert load(target.split()[0]) == replace(
        original, settings=replace(original.settings, problem="tree")
    )


@pytest.mark.parametrize("saved_as", ["file", "gzip", "utf-16", "standard input", "huge"])
def test_a_saved_run_is_not_solved_again(folder, monkeypatch, saved_as):
    export("graph.json -o run.json --pace batch")
    export("graph.json -o solved.svg --pace batch --step last")
    data = (folder / "run.json").read_bytes()
    forms = {
        "gzip": gzip.compress(data),
        "utf-16": data.decode().encode("utf-16"),
        "huge": data[:-2] + b" " * 21 * 2**20 + data[-2:],
    }
    (folder / "run.json").write_bytes(forms.get(saved_as, data))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    monkeypatch.setattr(algorithms, "run", lambda *_: pytest.fail("solved again"))
    name = "-" if saved_as == "standard input" else "run.json"
    assert export(f"{name} -o saved.svg --step last") == 0
    assert (folder / "saved.svg").read_bytes() == (folder / "solved.svg").read_bytes()


def test_other_options_solve_a_saved_run_again(folder, capsys):
    export("graph.json -o run.json --pace batch")
    assert export("run.json -o tree.json --problem tree") == 0
    settings = run_from_json((folder / "tree.json").read_bytes()).settings
    assert (settings.problem, settings.pace) == ("tree", "batch")
    assert "solved again" in capsys.readouterr().err


def test_an_infeasible_run_is_written_and_exits_1(folder, capsys):
    (folder / "k4.json").write_text(instance_to_json(k4(a=1)), encoding="utf-8")
    assert export("k4.json -o a.lp") == 1
    assert "infeasible" in (folder / "a.lp").read_text(encoding="utf-8")
    assert "infeasible" in capsys.readouterr().err
    assert export("k4.json -o a.csv") == 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("graph.json -o a.jpg", "Use one of: .html"),
        ("graph.json -o a", "Use one of: .html"),
        ("graph.json -o a.svg --step 0", "from 1 to"),
        ("graph.json -o a.svg --step 999", "from 1 to"),
        ("graph.json -o a.svg --step two", "from 1 to"),
        ("graph.json -o a.lp --iteration 99", "iterations"),
        ("graph.json -o a.svg --step 1 --iteration 1", "not allowed with"),
        ("graph.json -o a.gif --step 2", "does not apply"),
        ("graph.json -o a.svg --table edges", "does not apply"),
        ("graph.json -o nowhere/a.svg", "does not exist"),
        ("graph.json -o folder.svg", "is a folder"),
        (f"graph.json -o {'a' * 300}.svg", "Cannot write"),
        ("graph.json -o ./graph.json", "file being read"),
        ("graph.json -o link.json", "file being read"),
        ("missing.json -o a.svg", "cannot be opened"),
        ("graph.json", "--output"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(folder, capsys, line, cause):
    (folder / "folder.svg").mkdir()
    os.link(folder / "graph.json", folder / "link.json")
    before = set(folder.iterdir())
    assert export(line) == 2
    (message,) = (text for text in capsys.readouterr().err.splitlines() if "%)" not in text)
    assert cause in message
    assert set(folder.iterdir()) == before
    assert (folder / "graph.json").read_bytes() == FIRST_LOOK.read_bytes()


def test_names_survive_a_locale_that_is_not_utf_8(folder):
    (folder / "names.json").write_text(instance_to_json(awkward()), encoding="utf-8")
    suffixes = ("html", "svg", "lp", "csv", "json", "graphml", "tex", "png")
    script = (
        "from wdviz.cli import main\n"
        f"for s in {suffixes}: assert main(['export', 'names.json', '-o', 'a.' + s]) == 0"
    )
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run([sys.executable, "-c", script], env={**os.environ, **ascii_only}, check=True)
    for suffix in suffixes[:-1]:
        text = (folder / f"a.{suffix}").read_text(encoding="utf-8")
        assert "Łódź" in text or "\\u0141\\u00f3d\\u017a" in text
