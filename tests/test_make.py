"""make.py, with the programs that it would start only written down."""

import os
import sys
from pathlib import Path

import pytest

import make
from tests.browser import ROOT


@pytest.fixture
def started(tmp_path, monkeypatch):
    commands = []

    def call(*command):
        if "compileall" not in command:
            commands.append([str(word) for word in command])
        if command[1:3] == ("-m", "venv"):
            make.python_in(command[3]).parent.mkdir(parents=True)
            make.python_in(command[3]).touch()
        return 3 if "pytest" in command else 0

    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(make, "ROOT", tmp_path)
    monkeypatch.setattr(make, "call", call)
    return commands


@pytest.mark.parametrize(
    ("system", "python"), [("win32", "Scripts/python.exe"), ("linux", "bin/python")]
)
def test_it_installs_once_and_passes_on_arguments_and_failure(started, monkeypatch, system, python):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        assert make.main("run", "my graph.csv") == make.main("run") == 0
        assert make.main("test") == make.main("test-quick") == 3
        os.utime(".venv/installed", (0, 0))  # now requirements.txt is newer
        make.main("run")
    steps = ["venv", "pip", "wdviz", "wdviz", "pip", "pytest", "pytest", "pip", "wdviz"]
    assert [command[2] for command in started] == steps
    assert Path(started[2][0]) == make.ROOT / ".venv" / python
    assert started[2][3:] == ["app", "my graph.csv"]


def test_the_oldest_versions_are_every_lower_bound_in_an_environment_of_their_own(started):
    make.main("test-oldest")
    python, *_ = pip = started[1]
    pins = pip[pip.index("--editable") + 2 :]
    assert ".venv-oldest" in python and "pandas==2.2.2" in pins
    assert all(pin.count("==") == 1 and not {*"<>,"} & {*pin} for pin in pins)


def test_an_old_python_or_an_unknown_task_gets_a_message(started, monkeypatch, capsys):
    monkeypatch.setattr(make, "OLDEST_PYTHON", (9, 9))
    with pytest.raises(SystemExit, match=r"needs Python 9\.9 or later"):
        make.main("run")
    assert make.main("tset") == 2 and "test-quick" in capsys.readouterr().err
    assert started == []
