import os
import subprocess
import sys
import zipfile
from fractions import Fraction

import pytest

import wdviz
from tests.browser import ROOT, Server
from tests.expecting import expect
from tests.strategies import k4


def test_importing_loads_no_heavy_library():
    code = "import sys, wdviz; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "wdviz.api" in loaded
    assert not {"streamlit", "pandas"} & set(loaded)


@pytest.mark.parametrize("file", ["first-look", "sample_graphs/01-first-look.json"])
def test_solving_a_small_graph_loads_only_what_it_needs(file):
    code = "import sys, wdviz.cli; wdviz.cli.main(); print(*sys.modules)"
    command = [sys.executable, "-c", code, "solve", file]
    *account, modules = subprocess.check_output(command, cwd=ROOT, encoding="utf-8").splitlines()
    assert account[0].startswith("A first look")
    libraries = "scipy networkx pandas pyvis shapely matplotlib streamlit numpy.ma numpy.random"
    own = (
        "app course verify lab.optimum lab.tidy explain.infeasible view.frames view.player "
        "cli.app cli.export cli.sweep cli.verify "
        "formats.detect formats.graphs formats.benchmarks formats.tables"
    )
    unwanted = {*libraries.split(), *(f"wdviz.{name}" for name in own.split())}
    assert not unwanted & set(modules.split())


def test_solve_takes_settings_and_replacements():
    trace = wdviz.solve(k4(), k=1, bound="3/2", pace="batch")
    assert (trace.lp_value, trace.settings.pace, trace.bounds["a"]) == (2, "batch", Fraction(3, 2))
    assert trace.iterations[0].laminar
    assert wdviz.solve(k4(), families=False).iterations[0].laminar is None


def test_solve_takes_a_function_and_refuses_a_wrong_one():
    assert wdviz.solve(k4(), f=lambda side: len(side) % 2).cost == 2
    with pytest.raises(ValueError, match="not skew supermodular"):
        wdviz.solve(k4(), f=lambda side: int(len(side) == 2))


def test_the_wheel_runs_from_any_folder_on_the_file_it_is_given(tmp_path, visit):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(*tmp_path.glob("*.whl")) as wheel:
        wheel.extractall(tmp_path / "site")
    (tmp_path / "triangle.csv").write_text("u,v,cost\na,b,1\nb,c,2\nc,a,4\n", encoding="utf-8")
    env = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    where = [sys.executable, "-c", "import wdviz; print(wdviz.__file__)"]
    assert str(tmp_path) in subprocess.check_output(where, cwd=tmp_path, env=env, text=True)
    with Server("triangle.csv", "--k", "2", cwd=tmp_path, env=env) as server:
        app = visit(server.url)
        expect(app.page.get_by_text("First LP 7")).to_be_visible()
        expect(app.page.get_by_role("button", name="Deploy")).to_have_count(0)
        app.choose("Sample", "Figure 1")
        expect(app.page.get_by_text("First LP 307/6")).to_be_visible()
