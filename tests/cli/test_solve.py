import json
import socket

import pytest

from wdviz.cli import main
from wdviz.formats.own.samples import bundled

SAMPLE = str(bundled("sample_graphs") / "01-first-look.json")


def test_the_account_is_readable_and_exact(capsys):
    assert main(["solve", SAMPLE]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert {"First LP: 35", "Cost: 36"} <= set(lines)
    assert any("fix a–b at 1/2" in line for line in lines)


def test_json_holds_the_settings_and_the_families(capsys):
    flags = ["--problem", "tree", "--objective", "load", "--pace", "batch", "--no-prune"]
    assert main(["solve", SAMPLE, "--json", *flags]) == 0
    run = json.loads(capsys.readouterr().out)
    assert (run["problem"], run["objective"], run["prune"]) == ("tree", "load", False)
    assert len(run["edges"]) == 7
    assert run["iterations"][0]["laminar"]


@pytest.mark.parametrize(
    ("flags", "word"), [(["--k", "4"], "Infeasible"), (["--alpha", "1", "--beta", "0"], "stuck")]
)
def test_a_run_without_a_result_exits_1(capsys, flags, word):
    assert main(["solve", SAMPLE, *flags]) == 1
    assert word in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.json"], "missing.json"),
        (["solve", SAMPLE, "--bound", "-1"], "0 or more"),
        (["solve", SAMPLE, "--k", "1.5"], "whole number"),
        (["solve", SAMPLE, "--pace", "fast"], "--pace"),
        (["solve", SAMPLE, "--problem", "tree", "--alpha", "2"], "α = 1"),
        (["app", "missing.json"], "missing.json"),
        (["app", "--k", "2"], "need a FILE"),
        (["app", "--port", "70000"], "70000"),
    ],
)
def test_bad_input_exits_2_with_one_line(capsys, arguments, cause):
    assert main(arguments) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert cause in output.err


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["app", "--port", str(taken.getsockname()[1])]) == 2
    assert "in use" in capsys.readouterr().err
