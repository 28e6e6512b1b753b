"""Inputs on which floats alone give the wrong answer, or none."""

import random
from dataclasses import replace
from fractions import Fraction

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute_force import assert_feasible, assert_optimal_vertex, proved_bound, whole_instance
from tests.strategies import TINY, geometric, instance_of, instances, k4
from wdviz.lp import Infeasible, least_factor, pricing, solve_lp
from wdviz.lp.highs_model import HighsModel
from wdviz.lp.simplex import Basis
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge

CYCLE = {0: 1, 1: 1, 2: 1, 3: 1}


def certified(instance, tree=False, **changes):
    """The LP's optimum or None, after checking the proof of either."""
    residual = whole_instance(instance, tree, **changes)
    found = solve_lp(residual)
    if isinstance(found, Infeasible):
        assert proved_bound(residual, found.certificate, costs=False) > 0
        return None
    assert_optimal_vertex(residual, found)
    return found


@pytest.mark.parametrize("weight", ["1e-100", "1e-10", "1e11", "1e12", "1e15", "1e100"])
def test_weights_of_any_size(weight):
    assert certified(k4(weight_at_a=weight, a=2 * Fraction(weight))).x == CYCLE
    assert certified(k4(weight_at_a=weight, a=weight)) is None


@pytest.mark.parametrize("cost", ["1e-100", "1e-9", "1e12", "1e20", "1e100"])
def test_costs_of_any_size(cost):
    found = certified(k4(cost=cost))
    assert (found.x, found.value) == (CYCLE, 4 * Fraction(cost))


@pytest.mark.parametrize("bound", ["1e30", None])
def test_huge_and_blank_bounds(bound):
    assert certified(k4(a=bound)).value == 4


def test_numbers_whose_ratio_overflows_a_float():
    small, large = Fraction(1, 10**190), 10**190
    edges = [Edge("a", "b", small, large), Edge("a", "b", large, small), Edge("b", "c", small)]
    assert certified(instance_of(edges, a=1)).x[0] == (1 - small) / (large - small)


@pytest.mark.parametrize("cheaper", [0, 1])
def test_costs_that_differ_by_a_hair_are_told_apart(cheaper):
    edges = [Edge("a", "b", 1 + TINY * (position != cheaper)) for position in range(2)]
    assert certified(instance_of(edges)).x == {cheaper: 1}


def test_a_bound_missed_by_a_hair_is_infeasible():
    assert certified(k4(a=2)).value == 4
    assert certified(k4(a=2 - TINY)) is None


def test_a_certificate_does_not_lean_on_a_bound_that_is_out_of_reach(monkeypatch):
    def on_the_bound(program):
        return Basis(np.array([True]), np.array([False]), np.arange(4) == 0)

    monkeypatch.setattr(HighsModel, "basis", on_the_bound)
    monkeypatch.setattr(HighsModel, "_suspect", lambda program, basis: None)
    assert certified(instance_of([Edge("a", "b")], Connectivity(k=5), a="1e30", c=None)) is None


def test_a_hair_decides_on_a_dense_graph_too():
    instance = geometric(48, 1, neighbours=48, bound=None)
    close = [replace(edge, cost=1 + edge.cost * TINY / 1000) for edge in instance.edges]
    residual = whole_instance(replace(instance, edges=close), tree=True)
    found = solve_lp(residual)
    assert proved_bound(residual, found.duals) == found.value
    assert found.value == 47 + solve_lp(whole_instance(instance, tree=True)).value * TINY / 1000


@pytest.mark.parametrize("verdict", ["kInfeasible", "kSolveError", "kUnknown"])
def test_a_failing_solver_is_not_believed(monkeypatch, verdict):
    status = getattr(highspy.HighsModelStatus, verdict)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda self: status)
    assert certified(k4(a=2)).value == 4


@settings(max_examples=100)
@given(instances(), st.booleans(), st.integers(0, 100))
def test_exact_pivots_recover_from_any_basis(instance, tree, seed):
    rng = np.random.default_rng(seed)

    def arbitrary(program):
        place = rng.integers(3, size=len(program.data.cost))
        return Basis(place == 0, place == 1, rng.random(len(program.data.rhs)) < 0.5)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(HighsModel, "basis", arbitrary)
        certified(instance, tree)


@settings(max_examples=100)
@given(instances(most_vertices=7, most_edges=24), st.booleans())
def test_pricing_finds_the_edges_that_the_start_leaves_out(instance, tree):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"SPARSE_UP_TO": 0, "SPARSE_DEGREE": 0, "NEAREST": 1}.items():
            patch.setattr(pricing, name, value)
        patch.setattr(pricing, "LIMB_BITS", 3)
        certified(instance, tree)


@given(instances(), st.integers(0, 100))
def test_fixed_edges_count_in_the_cuts(instance, seed):
    positions = range(len(instance.edges))
    fixed = tuple(random.Random(seed).sample(positions, len(positions) // 4))
    certified(instance, live=tuple(i for i in positions if i not in fixed), fixed=fixed)


def test_copies_lift_the_upper_bound():
    path = instance_of([Edge("a", "b"), Edge("b", "c", 2)], Connectivity(k=3))
    assert certified(path) is None
    assert certified(path, copies=True).x == {0: 3, 1: 3}
    assert certified(path, copies=True, fixed=(0, 0)).x == {0: 1, 1: 3}


@settings(max_examples=100)
@given(instances(), st.booleans())
def test_the_least_factor_is_reached_and_proved(instance, tree):
    found = least_factor(whole_instance(instance, tree))
    no_room = whole_instance(instance, tree, bounds=dict.fromkeys(instance.bounds, 0))
    if isinstance(found, Infeasible):
        assert proved_bound(no_room, found.certificate, costs=False) > 0
        assert not any(instance.bounds[name] for name in found.certificate.bounds)
        return
    bounds = {name: found.value * bound for name, bound in instance.bounds.items()}
    assert_feasible(whole_instance(instance, tree, bounds=bounds), found.x, found.y)
    assert sum(price * instance.bounds[name] for name, price in found.duals.bounds.items()) <= 1
    assert proved_bound(no_room, found.duals, costs=False) == found.value
