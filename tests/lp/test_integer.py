from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute_force import best_value, meets_requirement, whole_instance
from tests.strategies import TINY, geometric, instances, k4
from wdviz.formats import load
from wdviz.lp import pricing
from wdviz.lp.integer import integer_optimum
from wdviz.model.errors import Cancelled
from wdviz.model.polytope import NETWORK, TREE


@settings(max_examples=120)
@given(
    instances(most_vertices=5, most_edges=8),
    st.booleans(),
    st.sampled_from(["cost", "load"]),
    st.booleans(),
)
def test_the_optimum_is_that_of_enumeration(instance, tree, objective, sparse_start):
    with pytest.MonkeyPatch.context() as patch:
        if sparse_start:
            for name, value in {"SPARSE_UP_TO": 0, "SPARSE_DEGREE": 0, "NEAREST": 1}.items():
                patch.setattr(pricing, name, value)
        found = integer_optimum(instance, polytope=TREE if tree else NETWORK, objective=objective)
    assert found.value == best_value(instance, tree, objective)
    assert found.status == ("infeasible" if found.value is None else "optimal")
    if found.value is None:
        return
    assert meets_requirement(whole_instance(instance, tree), dict.fromkeys(found.edges, 1))
    loads = dict.fromkeys(instance.ids, Fraction(0))
    for position in found.edges:
        edge = instance.edges[position]
        split = (edge.wu, edge.wv) if edge.mu is None else found.allocation[position]
        assert edge.mu is None or (min(split) >= 0 and sum(split) == edge.mu)
        loads[edge.u] += split[0]
        loads[edge.v] += split[1]
    if objective == "load":
        assert max(loads.values()) == found.value
    else:
        assert sum(instance.edges[position].cost for position in found.edges) == found.value
        assert all(loads[name] <= bound for name, bound in instance.bounds.items())


def test_a_bound_missed_by_a_hair_has_no_solution():
    assert integer_optimum(k4(a=2 - TINY)).status == "infeasible"


def test_no_time_gives_a_timeout_and_no_verdict():
    found = integer_optimum(geometric(20, 1), time_limit=0)
    assert (found.status, found.value, found.edges) == ("timeout", None, ())


def test_progress_can_stop_branch_and_bound():
    instance, reports = geometric(20, 1), []
    integer_optimum(instance, progress=lambda activity, share: reports.append(activity))
    calls = count(1)

    def stop_at_the_end(activity, share):
        if next(calls) == len(reports):
            raise Cancelled

    with pytest.raises(Cancelled):
        integer_optimum(instance, progress=stop_at_the_end)


@pytest.mark.parametrize(("name", "tour"), [("bayg29", 1610), ("dantzig42", 699), ("st70", 675)])
def test_published_tours(corpus, name, tour):
    found = integer_optimum(load(corpus / "tsplib" / f"{name}.tsp").with_k(2).with_bound(2))
    assert (found.status, found.value) == ("optimal", tour)


@pytest.mark.parametrize(("name", "cost"), [("b01", 82), ("oddwheel3", 5), ("design432", 9)])
def test_published_steiner_trees(corpus, name, cost):
    found = integer_optimum(load(corpus / "steinlib" / f"{name}.stp"))
    assert (found.status, found.value) == ("optimal", cost)
