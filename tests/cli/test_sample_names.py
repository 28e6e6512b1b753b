import json

import pytest

import wdviz
from wdviz.cli import main
from wdviz.course.lesson import read_lesson
from wdviz.formats.own.samples import samples


@pytest.fixture(autouse=True)
def outside_a_clone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_sample_loads_by_each_of_its_names():
    for key, sample in samples().items():
        paths = f"sample_graphs/{key}.json", f".\\sample_graphs\\{key}.json"
        for name in (key, key[3:], sample.name, sample.name.upper(), *paths):
            assert wdviz.load(name) == sample


def test_commands_take_a_sample(capsys, tmp_path):
    assert main(["solve", "sample_graphs/01-first-look.json"]) == 0
    assert "A first look" in capsys.readouterr().out
    assert main(["export", "A first look", "-o", "run.json"]) == 0
    assert json.loads((tmp_path / "run.json").read_bytes())["instance"]["name"] == "A first look"
    assert main(["verify", "first-look"]) == 2
    assert "is a sample, not a run" in capsys.readouterr().err


def test_a_file_wins_and_a_folder_does_not(tmp_path):
    (tmp_path / "thirds").write_text("p q 1")
    (tmp_path / "halves").mkdir()
    assert wdviz.load("thirds").ids == ("p", "q")
    assert wdviz.load("halves") == samples()["02-halves"]


@pytest.mark.parametrize("name", ["frist-look", "first-look.json", "mine/01-first-look.json"])
def test_a_near_miss_names_the_samples(name, capsys):
    assert main(["convert", name]) == 2
    assert "“first-look”? The samples are: five-towns, first-look," in capsys.readouterr().err


def test_a_missing_table_is_only_a_missing_file(capsys):
    assert main(["convert", "thirds.csv"]) == 2
    assert main(["convert", "thirds", "--vertices", "halves"]) == 2
    assert "sample" not in capsys.readouterr().err


def test_a_lesson_names_samples_alike(tmp_path):
    lesson = tmp_path / "lesson.md"
    lesson.write_text("# Title\n\n::graph halves\n\nText.\n")
    assert read_lesson(lesson).title == "Title"
    lesson.write_text("# Title\n\n::graph halfes\n\nText.\n")
    with pytest.raises(ValueError, match="Did you mean “halves”"):
        read_lesson(lesson)
