import pytest

from tests.cases import graph, prism
from wdviz.formats import load
from wdviz.lab.optimum import optimum
from wdviz.model.settings import Settings


def test_the_prism_costs_one_more_than_its_lp():
    found = optimum(prism(2), Settings())
    assert (found.status, found.value, set(found.loads.values())) == ("optimal", 10, {2})
    assert found.summary()["value"] == "10"


@pytest.mark.parametrize("problem", ["network", "tree"])
def test_the_least_load_splits_the_shared_edges(problem):
    path = graph([("ab", 1, 1, 1, 3), ("bc", 1, 1, 1, 3)])
    found = optimum(path, Settings(problem=problem, objective="load"))
    assert (found.value, found.allocation) == (2, {0: (2, 1), 1: (1, 2)})


def test_a_feasible_lp_without_a_whole_solution_is_explained():
    found = optimum(graph(["ab", "bc", "ac"], bounds=1), Settings())
    assert (found.status, found.value) == ("infeasible", None)
    assert "the LP is feasible, at 3/2" in found.lines[0] and "x(a–b) = 1/2" in found.lines[1]


def test_an_infeasible_lp_is_reason_enough():
    assert "even the LP" in optimum(prism(1), Settings()).lines[0]


def test_running_out_of_time_is_no_verdict():
    found = optimum(prism(2), Settings(), time_limit=0)
    assert found.status == "timeout" and "may still exist" in found.lines[0]


@pytest.mark.parametrize(("name", "published"), [("b01", 82), ("bayg29", 1610), ("dantzig42", 699)])
def test_published_optima(corpus, name, published):
    (path,) = (p for p in corpus.glob(f"*/{name}.*") if p.suffix in (".stp", ".tsp"))
    instance = load(path) if path.suffix == ".stp" else load(path).with_k(2).with_bound(2)
    found = optimum(instance, Settings())
    assert (found.status, found.value) == ("optimal", published)
