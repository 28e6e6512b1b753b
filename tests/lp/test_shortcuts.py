"""Work carried from one LP to the next, against enumeration and against starting afresh."""

from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute_force import assert_certified, slack, vertex_sets, whole_instance
from tests.lp.test_separation import violations
from tests.strategies import geometric, instances, run_settings
from wdviz.algorithms import run
from wdviz.lp import carry, guesses, relaxation, sets
from wdviz.lp.highs_model import Entries, HighsModel
from wdviz.lp.revision import Revision
from wdviz.lp.simplex import Basis
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.settings import Settings
from wdviz.rounding import families
from wdviz.rounding.families import family_of, with_families
from wdviz.verify import verify

MIDDLING = [
    (geometric(30, 1), Settings()),
    (geometric(30, 2, k=0, pairs=10), Settings(drop="lazy")),
    (geometric(30, 4, bound=6), Settings(problem="tree")),
    (geometric(30, 5), Settings(problem="tree", objective="load")),
    (geometric(48, 7, neighbours=48, bound=3), Settings(problem="tree", pace="batch")),
]


@contextmanager
def all_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sets, "LARGE", 0)
        patch.setattr(guesses, "FEWEST_VERTICES", 0)
        patch.setattr(families, "CARRIED_POINTS", 3)
        yield


@pytest.mark.parametrize(("instance", "options"), MIDDLING)
def test_revising_gives_the_run_that_solving_afresh_does(monkeypatch, instance, options):
    proved, answers = Revision.proved, []
    monkeypatch.setattr(Revision, "proved", lambda *a: answers.append(proved(*a)) or answers[-1])
    trace = run(instance, options)
    assert any(answers)
    monkeypatch.setattr(Revision, "vertex", lambda *_: None)
    assert trace == run(instance, options)


@settings(max_examples=150)
@given(instances(most_vertices=7, most_edges=16), run_settings(), st.integers(0, 100))
def test_a_revision_believes_neither_the_floats_nor_the_basis(instance, options, seed):
    rng, vertex, proved = np.random.default_rng(seed), Revision.vertex, Revision.proved

    def spoilt(values):
        values = values.copy()
        if len(values) and rng.random() < 0.3:
            values[rng.integers(len(values))] = rng.choice([0, 0.5, 1])
        return values

    def misled(revision, basis, x):
        basis = Basis(*map(spoilt, (basis.basic, basis.raised, basis.binding)))
        basis.raised &= ~basis.basic & (revision.data.upper == 1)
        return vertex(revision, basis, spoilt(x))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Revision, "vertex", misled)
        patch.setattr(Revision, "proved", lambda self, found, y: proved(self, found, spoilt(y)))
        assert_certified(run(instance, options))


def test_an_optimal_point_inside_an_edge_is_not_taken_for_a_vertex():
    """Minimise a + b with a + b ≥ 1, where a ≥ 1/2 held the point in place until it was relaxed."""
    program = HighsModel(1)
    nothing = Entries(np.zeros(0, int), np.zeros(0, int), np.zeros(0, object))
    program.add_columns(nothing, np.array([1, 1], object), 1.0)
    entries = Entries(np.array([0, 0, 1]), np.array([0, 1, 0]), np.array([1, 1, 2], object))
    program.add_rows(entries, np.array([1, 1], object))
    revision, x, y = program._revision, np.array([0.5, 0.5]), np.array([1.0, 0.0])
    revision.restart(np.zeros(2, object), np.zeros(2, object), 0 * x, 0 * y)
    both, none = np.ones(2, bool), np.zeros(2, bool)
    assert 2 * revision.vertex(Basis(both, none, both), x).x[0] == 1
    program.set_rhs(np.array([1, 0], object))
    assert revision.vertex(Basis(both, none, np.array([True, False])), x) is None


@settings(max_examples=200)
@given(instances(most_vertices=7, most_edges=12), st.randoms(use_true_random=False))
def test_shrinking_hides_no_violated_set_of_a_tree(instance, rng):
    values = [rng.choice([0, 1, 2, 2, 3, 3, 4, 6]) for _ in instance.edges]
    x = {i: Fraction(value, 6) for i, value in enumerate(values)}
    residual = whole_instance(instance, tree=True)
    with all_large():
        found = violations(instance, values, 6, tree=True)
    assert all(gap < 0 for gap in found.values())
    assert bool(found) == any(slack(residual, side, x) < 0 for side in vertex_sets(instance))


@settings(max_examples=200)
@given(instances(most_vertices=7, most_edges=14), st.randoms(use_true_random=False))
def test_shrinking_hides_no_violated_cut_between_pairs(instance, rng):
    ends = [rng.sample(instance.ids, 2) for _ in range(3 * (len(instance.ids) > 1))]
    pairs = [Pair(u, v, rng.choice([1, 1, 2])) for u, v in ends]
    instance = replace(instance, connectivity=Connectivity(pairs=pairs))
    values = [rng.choice([1, 2, 3, 4, 6, 6]) for _ in instance.edges]
    x = {i: Fraction(value, 6) for i, value in enumerate(values)}
    residual = whole_instance(instance, tree=False)
    with all_large():
        found = violations(instance, values, 6)
    assert all(gap < 0 for gap in found.values())
    assert bool(found) == any(slack(residual, side, x) < 0 for side in vertex_sets(instance))


def test_rounds_that_shed_cuts_verify_and_recording_them_changes_nothing(monkeypatch):
    monkeypatch.setattr(sets, "LARGE", 40)
    instance, options = geometric(44, 3, k=0, pairs=15), Settings(pace="batch")
    trace = run(instance, options, record_rounds=True)
    assert verify(trace).fault is None
    unrecorded = tuple(replace(step, rounds=None) for step in trace.iterations)
    assert unrecorded == run(instance, options).iterations
    monkeypatch.setattr(relaxation.Relaxation, "_lasting", lambda _, rounds: rounds)
    assert "earlier round" in str(verify(run(instance, options, record_rounds=True)).fault)


@settings(max_examples=100)
@given(instances(most_vertices=7, most_edges=16), run_settings())
def test_every_step_is_certified_with_the_shortcuts_for_large_graphs(instance, options):
    with all_large():
        trace = with_families(run(instance, options))
    assert_certified(trace)
    assert trace.lp_value == run(instance, options).lp_value


@pytest.mark.parametrize(("instance", "options"), MIDDLING)
def test_runs_with_those_shortcuts_verify_and_give_each_family_alone(instance, options):
    with all_large():
        trace = run(instance, options, record_rounds=True)
        whole = with_families(trace)
        one_by_one = [family_of(trace, index) for index in range(len(trace.iterations))]
    assert verify(whole).fault is None
    assert trace.lp_value == run(instance, options).lp_value
    assert one_by_one == [step.laminar for step in whole.iterations]


@pytest.mark.parametrize(("instance", "options"), [MIDDLING[0], MIDDLING[2]])
def test_a_bound_whose_edges_cannot_rise_is_dropped_without_an_lp(monkeypatch, instance, options):
    cut, solves = relaxation.Relaxation._cut, []
    monkeypatch.setattr(relaxation.Relaxation, "_cut", lambda *a: solves.append(1) or cut(*a))

    def lps_solved(cannot_rise):
        solves.clear()
        monkeypatch.setattr(carry, "_cannot_rise", cannot_rise)
        with all_large():
            return verify(run(instance, options)).fault, len(solves)

    (fault, fewer), (_, more) = lps_solved(carry._cannot_rise), lps_solved(lambda *_: False)
    assert fault is None
    assert fewer < more
    assert lps_solved(lambda *_: True)[0] is not None


@pytest.mark.parametrize("name", ["guessed_tree_sets", "uncrossed"])
def test_further_sets_are_violated_and_they_are_not_those_found(monkeypatch, name):
    further, excesses, later = getattr(relaxation, name), [], []

    def watched(model, estimate, found, *tight):
        more = further(model, estimate, found, *tight)
        assert set(more).isdisjoint(found)
        whole, edges = model.edges >= 0, model.graph.instance.edges
        x = [*zip(model.edges[whole], estimate.x[whole], strict=True)]
        x += [(i, 1) for i in model.residual.fixed]
        later.extend(more if model.residual.fixed else [])
        for side in map(model.graph.names, more):
            excesses.append(sum(v for i, v in x if edges[i].within(side)) - (len(side) - 1))
        return more

    monkeypatch.setattr(relaxation, "guessed_tree_sets", lambda *_: [])
    monkeypatch.setattr(relaxation, name, watched)
    assert verify(run(geometric(110, 4, bound=6), Settings(problem="tree"))).fault is None
    assert min(excesses) > 0
    assert later  # blocks are guessed only once an edge is fixed


@given(st.lists(st.sampled_from([*combinations(range(8), 2)]), max_size=16, unique=True))
def test_an_edge_that_closes_a_cycle_gives_its_block(edges):
    graph, blocks = nx.Graph(), []
    for edge in edges:
        graph.add_edge(*edge)
        (block,) = (each for each in nx.biconnected_components(graph) if each >= {*edge})
        blocks += [sets.mask_of(block)] * (len(block) > 2)
    assert list(sets.closed_blocks(8, edges)) == blocks
