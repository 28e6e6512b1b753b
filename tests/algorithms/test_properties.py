"""Whole runs against enumeration, and against the verifier where they are too large for that."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.brute_force import assert_certified, best_value
from tests.strategies import geometric, instance_of, instances, run_settings, scaled
from wdviz.algorithms import run
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings
from wdviz.rounding.families import family_of, with_families
from wdviz.verify import verify

CORNERS = {
    "one vertex": (Instance([Vertex("a", 0)], []), "solved"),
    "no edges": (Instance([Vertex("a"), Vertex("b")], []), "infeasible"),
    "disconnected": (instance_of([Edge("a", "b"), Edge("c", "d")]), "infeasible"),
    "zero weights and bounds": (instance_of([Edge("a", "b", 1, 0, 0)], a=0, b=0), "solved"),
    "zero μ": (instance_of([Edge("a", "b", mu=0)], a=0, b=0), "solved"),
    "parallel": (instance_of([Edge("a", "b", 3), Edge("b", "a", 1)], a=1), "solved"),
}


@settings(max_examples=300)
@given(instances(most_vertices=7, most_edges=16), run_settings())
def test_every_step_is_certified(instance, options):
    trace = with_families(run(instance, options))
    assert trace.status != "stuck"
    assert_certified(trace)


@pytest.mark.parametrize("objective", ["cost", "load"])
@pytest.mark.parametrize("problem", ["network", "tree"])
@pytest.mark.parametrize("corner", CORNERS)
def test_corner_cases(corner, problem, objective):
    instance, status = CORNERS[corner]
    trace = with_families(run(instance, Settings(problem=problem, objective=objective)))
    assert trace.status == status
    assert_certified(trace)


@settings(max_examples=80)
@given(instances(most_vertices=5, most_edges=7), run_settings())
@example(instance_of([Edge("a", "b", 1, 5, 5)], Connectivity()), Settings(objective="load"))
def test_the_lp_never_exceeds_the_true_optimum(instance, options):
    trace = run(instance, options)
    best = best_value(instance, options.problem == "tree", options.objective)
    if best is not None:
        assert trace.status == "solved"
        assert (trace.lp_value if options.objective == "cost" else trace.uniform_bound) <= best


@given(instances(), run_settings(), st.sampled_from([Fraction(1, 10**9), 10**12, Fraction(7, 3)]))
def test_scaling_changes_nothing_else(instance, options, factor):
    def steps(trace):
        return trace.pruned, [(s.x, s.y, s.tight, s.fixed, s.dropped) for s in trace.iterations]

    plain = run(instance, options)
    dear = run(scaled(instance, costs=factor), options)
    heavy = run(scaled(instance, weights=factor), options)
    assert steps(plain) == steps(dear) == steps(heavy)
    assert plain.status == dear.status == heavy.status
    assert (dear.cost, heavy.cost) == (plain.cost * factor, plain.cost)
    assert heavy.loads == {name: load * factor for name, load in plain.loads.items()}


@given(instances(most_vertices=8, most_edges=20), run_settings())
def test_one_family_is_the_same_as_in_all_families(instance, options):
    trace = run(instance, options)
    families = [family_of(trace, index) for index in range(len(trace.iterations))]
    assert families == [step.laminar for step in with_families(trace).iterations]


@pytest.mark.parametrize(
    ("instance", "options"),
    [
        (geometric(30, 1), Settings()),
        (geometric(30, 2, k=0, pairs=10), Settings(drop="lazy")),
        (geometric(30, 3, k=1, pairs=6), Settings(objective="load", pace="batch")),
        (geometric(30, 4, bound=6), Settings(problem="tree")),
        (geometric(30, 5), Settings(problem="tree", objective="load", pace="batch")),
        (geometric(48, 6, neighbours=48, bound=5), Settings(pace="batch")),
        (geometric(48, 7, neighbours=48, bound=3), Settings(problem="tree", pace="batch")),
        (geometric(48, 8, neighbours=48, k=0, pairs=8), Settings(objective="load", pace="batch")),
    ],
)
def test_larger_runs_verify_and_recording_rounds_changes_nothing(instance, options):
    recorded = run(instance, options, record_rounds=True)
    assert recorded.status == "solved"
    verdict = verify(with_families(recorded))
    assert verdict.ok, verdict.fault
    values = [each.value for each in recorded.iterations[0].rounds]
    assert len(values) > 1
    assert values == sorted(values)
    steps = tuple(replace(step, rounds=None) for step in recorded.iterations)
    assert replace(recorded, iterations=steps) == run(instance, options)
