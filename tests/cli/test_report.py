import json

import pytest

from tests.cases import graph
from tests.explain.instances import star, thin_triangle, two_triangles
from wdviz.cli import main
from wdviz.formats.own.instance_file import instance_to_json
from wdviz.formats.own.run_file import run_from_json


@pytest.fixture
def solve(tmp_path, capsys):
    def call(instance, *flags):
        path = tmp_path / "instance.json"
        path.write_text(instance_to_json(instance), encoding="utf-8")
        code = main(["solve", str(path), *flags])
        return code, *capsys.readouterr()

    return call


def test_the_reason_and_the_repair_are_printed(solve):
    code, out, _ = solve(star())
    assert code == 1
    assert "would need 3 ≤ 2" in out
    assert "Repair: Multiply every bound by 3/2" in out


def test_the_optimum_is_a_field_of_a_run_that_still_opens(solve):
    code, out, _ = solve(two_triangles(), "--json", "--optimum", "--tidy")
    data = json.loads(out)
    assert (code, data["optimum"]["status"], data["optimum"]["value"]) == (0, "optimal", "10")
    assert int(data["tidy"]["cost"]) <= int(data["cost"]) == run_from_json(out.encode()).cost


def test_a_feasible_lp_without_a_whole_solution_is_explained(solve):
    _, out, _ = solve(thin_triangle(), "--optimum")
    assert "although the LP is feasible, at 3/2" in out
    assert "This one does at" in out


def test_no_time_is_a_timeout(solve):
    _, out, _ = solve(two_triangles(), "--json", "--optimum", "--time-limit", "0")
    assert json.loads(out)["optimum"] == {"status": "timeout", "value": None, "edges": []}


def test_tidying_is_marked_as_no_part_of_the_paper(solve):
    _, out, _ = solve(graph(["ab", "bc", "ac"]), "--tidy")
    assert "no part of the paper" in out


@pytest.mark.parametrize(
    "flags",
    [
        ["--time-limit", "5"],
        ["--optimum", "--time-limit", "soon"],
        ["--optimum", "--time-limit=-1"],
    ],
)
def test_a_bad_time_limit_is_refused(solve, flags):
    code, out, err = solve(star(), *flags)
    assert (code, out) == (2, "")
    assert "--time-limit" in err


@pytest.mark.parametrize(
    ("file", "flags", "value"),
    [
        ("bayg29.tsp", ["--k", "2", "--bound", "2"], "1610"),
        ("dantzig42.tsp", ["--k", "2", "--bound", "2"], "699"),
        ("b01.stp", [], "82"),
    ],
)
def test_published_optima(corpus, capsys, file, flags, value):
    main(["solve", str(next(corpus.rglob(file))), *flags, "--optimum", "--json"])
    found = json.loads(capsys.readouterr().out)["optimum"]
    assert (found["status"], found["value"]) == ("optimal", value)
