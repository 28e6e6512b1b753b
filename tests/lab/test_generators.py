import networkx as nx
import pytest

from wdviz.algorithms import run
from wdviz.lab.fractional import find_fractional
from wdviz.lab.generators import SHAPES, generate
from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Instance, Vertex


def graph_of(instance):
    return nx.MultiGraph((edge.u, edge.v) for edge in instance.edges)


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("size", [4, 9, 30])
def test_a_generated_instance_is_repeatable_and_solvable(kind, size):
    instance = generate(kind, size, 5)
    assert instance == generate(kind, size, 5)
    assert instance.edges != generate(kind, size, 6).edges
    assert run(instance, instance.settings).status == "solved"


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("grid", nx.grid_2d_graph(3, 4)),
        ("wheel", nx.wheel_graph(12)),
        ("petersen", nx.petersen_graph()),
        ("complete", nx.complete_graph(12)),
    ],
)
def test_a_named_graph_is_that_graph(kind, expected):
    assert nx.is_isomorphic(graph_of(generate(kind, 12, 1)), nx.MultiGraph(expected))


def test_a_size_out_of_range_is_refused():
    with pytest.raises(InputError, match="Use 4 to 300"):
        generate("complete", 5000, 1)


@pytest.mark.parametrize("problem", ["network", "tree"])
def test_the_search_finds_a_fractional_instance_on_the_same_graph(problem):
    graph, shares = generate("geometric", 8, 1), []
    found = find_fractional(graph, problem, 1, lambda _, share: shares.append(share))
    assert any(x < 1 for x in run(found, found.settings).iterations[0].x.values())
    assert list(graph_of(found).edges) == list(graph_of(graph).edges)
    assert (found.connectivity, found.settings.problem) == (graph.connectivity, problem)
    assert shares[0] == 0 < shares[-1] < 1
    assert found == find_fractional(graph, problem, 1)


def test_the_search_says_when_there_is_nothing_to_find():
    path = Instance(tuple(map(Vertex, "abcd")), (Edge("a", "b"), Edge("b", "c"), Edge("c", "d")))
    with pytest.raises(InputError, match="whole x"):
        find_fractional(path, "network", 1)
    with pytest.raises(InputError, match="feasible"):
        find_fractional(path.with_k(2), "network", 1)
