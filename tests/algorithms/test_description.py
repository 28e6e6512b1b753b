"""A description is told of the run that it was written for, and is stored whatever the run."""

import pickle
from dataclasses import replace

import pytest

import wdviz
from tests.cases import prism
from wdviz.algorithms import narrator_of, run
from wdviz.cli import main
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.formats.own.run_file import run_from_json, run_to_json
from wdviz.formats.own.samples import bundled, samples
from wdviz.model.settings import Choice
from wdviz.view.frames.layout import placed

OWN = replace(prism(2), description="The LP pays 9.")
FIRST = samples()["01-first-look"]
CHANGES = [
    {"k": 1},
    {"bound": 9},
    {"f": lambda side: 1},
    {"prune": False},
    {"alpha": 3},
    {"beta": 4},
    {"pace": "batch"},
    {"drop": "lazy"},
    {"problem": "tree"},
    {"objective": "load"},
    {"algorithm": "jain"},
    {"rule": lambda state: wdviz.Decision(fix=state.x, drop=state.bounds)},
]


def is_told(trace):
    return narrator_of(trace).instance() == trace.instance.description


def saved(trace):
    return run_from_json(run_to_json(trace).encode())


@pytest.mark.parametrize("name", samples())
def test_each_sample_is_described_wherever_its_vertices_lie(name):
    trace = wdviz.solve(placed(samples()[name]), families=False)
    assert is_told(trace) and is_told(saved(trace))


@pytest.mark.parametrize("instance", [OWN, FIRST])
@pytest.mark.parametrize("change", CHANGES, ids=lambda change: next(iter(change)))
def test_another_run_keeps_the_text_and_does_not_tell_it(instance, change):
    trace = wdviz.solve(instance, **change)
    assert not is_told(trace) and not is_told(pickle.loads(pickle.dumps(trace)))
    assert saved(trace).instance.description == instance.description
    if instance is FIRST or not change.keys() & {"k", "bound", "f"}:
        assert not is_told(saved(trace))


def test_a_pick_makes_another_run():
    assert not is_told(run(OWN, replace(OWN.settings, choices=(Choice(0, fix=0),))))


def test_settings_written_into_the_instance_make_another_run():
    assert not is_told(wdviz.solve(replace(OWN, settings=replace(OWN.settings, drop="lazy"))))


def test_a_change_that_changes_nothing_keeps_it():
    assert is_told(wdviz.solve(OWN.with_k(1).with_bound(7), k=2, bound=2, alpha=2, beta=5))


def test_a_new_text_is_about_the_instance_as_it_is():
    assert is_told(wdviz.solve(replace(OWN.with_k(1), description="Halves.")))


def test_the_thin_cut_is_not_denied_a_network_that_it_has(tmp_path, capsys):
    file = str(bundled("sample_graphs") / "15-thin-cut.json")
    page, kept, copy = (str(tmp_path / name) for name in ("a.html", "run.json", "copy.json"))

    def denies(*arguments):
        main(["export", *arguments, "-o", page])
        return "There is none" in (tmp_path / "a.html").read_text(encoding="utf-8")

    main(["export", file, "--k", "1", "-o", kept])
    main(["export", file, "--k", "1", "--instance", "-o", copy])
    assert denies(file)
    assert not any([denies(file, "--k", "1"), denies(kept), denies(copy)])


def test_converting_keeps_ones_own_text(tmp_path, capsys):
    (tmp_path / "own.json").write_text(instance_to_json(OWN), encoding="utf-8")
    main(["convert", str(tmp_path / "own.json"), "--k", "1"])
    assert OWN.description in capsys.readouterr().out
