"""HiGHS reads each .lp file to the optimum that the run proves."""

from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from hypothesis import given

from tests.exports import FIGURE_1, awkward, exported, sample, source_of
from tests.strategies import TINY, instances, k4, run_settings, scaled
from wdviz.algorithms import run
from wdviz.formats.own.lp_file import lp_file
from wdviz.lp import solve_lp
from wdviz.model.connectivity import Connectivity
from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.polytope import NETWORK
from wdviz.model.residual import Residual
from wdviz.model.settings import Settings
from wdviz.view.export.lp_files import iteration_lp, only_lp, probe_lp


@pytest.fixture(scope="module")
def optimum(tmp_path_factory):
    """HiGHS's optimum of an .lp file, or None if it finds it infeasible."""
    path = tmp_path_factory.mktemp("lp") / "model.lp"

    def solve(text):
        path.write_text(text, encoding="utf-8")
        highs = highspy.Highs()
        highs.silent()
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return None
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return highs.getObjectiveValue()

    return solve


def close_to(value):
    return None if value is None else pytest.approx(float(value), rel=1e-8, abs=1e-8)


def within_tolerance(instance):
    """Whether it hinges on a difference that no floating-point solver can see."""
    numbers = [*instance.bounds.values(), *(n for e in instance.edges for n in (e.wu, e.wv, e.mu))]
    return any(n is not None and n.denominator >= 1 / TINY / 2 for n in numbers)


@given(instances().filter(lambda instance: not within_tolerance(instance)), run_settings())
def test_every_lp_of_a_run_has_its_optimum(optimum, instance, settings):
    trace = run(instance, settings)
    for index, iteration in enumerate(trace.iterations):
        assert optimum(iteration_lp(trace, index).text) == close_to(iteration.value)
    for index, probe in enumerate(trace.probes):
        assert optimum(probe_lp(trace, index).text) == close_to(probe.least)
    if not trace.iterations:
        assert optimum(only_lp(trace).text) == close_to(trace.lp_value)


def test_figure_1_is_written_in_whole_numbers(optimum):
    text, notes = iteration_lp(sample(FIGURE_1).trace, 0)
    assert optimum(text) == close_to(Fraction(307, 6))
    assert not notes
    assert not any("." in line for line in text.splitlines() if not line.startswith("\\"))


@pytest.mark.parametrize("problem", ["network", "tree"])
@pytest.mark.parametrize("objective", ["cost", "load"])
def test_an_infeasible_lp_is_infeasible(optimum, problem, objective):
    edges = [Edge("a", "b"), Edge("a", "b"), Edge("c", "d"), Edge("c", "d")]
    apart = Instance([Vertex(name, 2) for name in "abcd"], edges)
    source = source_of(apart, problem=problem, objective=objective)
    assert source.trace.status == "infeasible"
    assert optimum(exported(source, "lp").data.decode()) is None


def test_bounds_in_conflict_are_infeasible(optimum):
    assert optimum(only_lp(run(k4(a="3/2"), Settings())).text) is None


def test_copies_have_no_upper_bound(optimum):
    path = Instance(map(Vertex, "abc"), [Edge("a", "b", 2), Edge("b", "c", 3)], Connectivity(k=3))
    residual = Residual(instance=path, polytope=NETWORK, live=(0, 1), bounds={}, copies=True)
    sets = solve_lp(residual).duals.sets
    assert optimum(lp_file(residual, sets, []).text) == close_to(15)
    assert optimum(lp_file(replace(residual, copies=False), sets, []).text) is None


def test_splitting_off_has_an_lp_unless_parity_decides(optimum):
    triangle = Instance(map(Vertex, "abc"), [Edge(*ends) for ends in ("ab", "bc", "ac")])
    solved, tight, odd = (
        source_of(triangle.with_k(3).with_bound(bound), algorithm="splitting-off")
        for bound in (4, 2, 3)
    )
    assert optimum(exported(solved, "lp").data.decode()) == close_to(Fraction(9, 2))
    assert optimum(exported(tight, "lp").data.decode()) is None
    with pytest.raises(InputError, match="solved no LP"):
        exported(odd, "lp")


def test_a_step_of_the_search_gives_that_probe(optimum):
    source = source_of(k4(weight_at_a=3), objective="load")
    steps = [step for step, frame in enumerate(source.film.frames) if frame.phase == "probe"]
    found = [optimum(exported(source, "lp", step=step).data.decode()) for step in steps]
    assert found == [close_to(probe.least) for probe in source.trace.probes]
    assert any(found)


@pytest.mark.parametrize("power", [-9, 20])
def test_costs_out_of_range_get_a_unit(optimum, power):
    text, notes = iteration_lp(run(k4(cost=Fraction(10) ** power), Settings()), 0)
    assert optimum(text) == close_to(4)
    assert f"units of 1e{power}" in notes[0]
    assert notes[0] in text


@pytest.mark.parametrize("factor", [Fraction(10**15), Fraction(1, 10**10), Fraction(1, 7)])
def test_weights_of_any_size_stay_exact(optimum, factor):
    text, notes = iteration_lp(run(scaled(k4(a=2), weights=factor), Settings()), 0)
    assert optimum(text) == close_to(4)
    assert not notes


def test_a_rounded_row_is_announced_and_given_exactly(optimum):
    bound = 2 + Fraction(1, 3**40)
    text, notes = iteration_lp(run(k4(a=bound), Settings()), 0)
    assert optimum(text) == close_to(4)
    assert "rounded" in notes[0]
    assert str(bound) in text


def test_names_stay_in_comments(optimum):
    trace = run(awkward(("a\nEnd", "b\rBounds", "東京", "\\", "c" * 900)), Settings())
    text = iteration_lp(trace, 0).text
    assert optimum(text) == close_to(trace.lp_value)
    assert "東京" in text
    assert max(map(len, text.splitlines())) < 255
