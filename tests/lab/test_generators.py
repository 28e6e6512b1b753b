from dataclasses import replace

import networkx as nx
import pytest

from wdviz.algorithms import run
from wdviz.app.pages.draw.edits import carry_out
from wdviz.app.session.workspace import Workspace
from wdviz.lab.fractional import find_fractional
from wdviz.lab.generators import SHAPES, generate
from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.settings import Settings


def graph_of(instance):
    return nx.MultiGraph((edge.u, edge.v) for edge in instance.edges)


def press_generate(kind, size, seed, problem="network"):
    """What the Draw view opens, and what it says."""
    work = Workspace(Instance((), ()), Settings(problem=problem), 1.0)
    notes = carry_out(work, {"do": "generate", "kind": kind, "size": str(size), "seed": str(seed)})
    return work.instance, [note.message for note in notes]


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
@pytest.mark.parametrize(("size", "seeds"), [(5, 5), (8, 20), (30, 5)])
def test_a_geometric_graph_opens_with_a_fractional_first_lp(problem, size, seeds):
    for seed in range(1, seeds + 1):
        instance, notes = press_generate("geometric", size, seed, problem)
        trace = run(instance, instance.settings)
        assert (trace.status, trace.settings.problem, trace.pruned) == ("solved", problem, ())
        assert any(x < 1 for x in trace.iterations[0].x.values())
        assert (
            press_generate("geometric", size, seed, problem) == (instance, notes) == (instance, [])
        )
        plain = generate("geometric", size, seed)
        assert tuple(replace(edge, wu=1, wv=1) for edge in instance.edges) == plain.edges
        assert instance.vertices == plain.vertices


def test_a_geometric_graph_that_stays_whole_opens_and_says_so():
    instance, (note,) = press_generate("geometric", 4, 1)
    assert instance == generate("geometric", 4, 1)
    assert "No weights tried give a fractional x*" in note


def test_a_named_graph_opens_with_plain_degrees():
    assert press_generate("wheel", 8, 1) == (generate("wheel", 8, 1), [])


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
