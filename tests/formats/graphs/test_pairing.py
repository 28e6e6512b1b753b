"""Opposite arcs, and which attribute is the cost."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.examples import EXAMPLES, edges, notes, reading
from wdviz.formats import ReadError, from_networkx
from wdviz.formats.mapping.pairing import coarse_classes, most_pairs

STREETS = "digraph { a->b [length=40]; b->a [length=40]; b->c [length=20]; c->b [length=20]; %s }"
ENDS = st.integers(0, 2)


def test_two_way_streets_pair_off_beside_a_one_way_street():
    text = STREETS % "c->a [length=70]"
    assert edges(text) == "a-b:40 b-c:20 c-a:70"
    assert "5 entries give 3 edges" in notes(text)
    assert len(edges(text, keep_both_directions=True).split()) == 5


@given(st.lists(st.tuples(ENDS, ENDS, st.integers(1, 2), st.integers(1, 2), st.booleans())))
def test_a_street_stays_as_often_as_its_commoner_direction(arcs):
    arcs = [(0, 1, 1, 1, False), *(arc for arc in arcs if arc[0] != arc[1])]
    graph = nx.MultiDiGraph()
    for u, v, cost, wu, is_noisy in arcs:
        graph.add_edge(u, v, length=cost + is_noisy * 2**-50, wu=wu)
    listed = Counter((u, v, cost, wu, 1) for u, v, cost, wu, _ in arcs)
    mirrored = Counter((v, u, cost, 1, wu) for u, v, cost, wu, _ in arcs)
    pairs = (listed & mirrored).total() // 2
    assert len(from_networkx(graph).edges) == len(arcs) - pairs
    tails, heads, cost, wu, noise = np.array(arcs).T
    classes = {"cost": coarse_classes(cost + noise * 2.0**-50), "wu": coarse_classes(wu)}
    assert most_pairs(tails, heads, classes) == pairs


@pytest.mark.parametrize(
    ("there", "back", "count"),
    [
        ("123.456", "123.45599999999999", 1),
        ("0.1234567890125", "0.12345678901249999", 1),
        ("123.456", "123.457", 2),
        ("1000000000000000", "1000000000000001", 2),
        ("1e-30", "2e-30", 2),
    ],
)
def test_only_noise_is_overlooked(there, back, count):
    assert len(edges(f"digraph {{ a->b [w={there}]; b->a [w={back}] }}").split()) == count


def test_a_table_pairs_off_once_it_says_that_it_is_directed():
    rows = "a,b,4{0}\nb,a,4{0}\nb,c,2{0}"
    assert "add a column “type”" in notes("u,v,km\n" + rows.format(""))
    assert edges("u,v,km,type\n" + rows.format(",Directed")) == "a-b:4 b-c:2"


def test_edges_without_directions_stay_parallel():
    assert edges("graph { a -- b; b -- a; b -- c }") == "a-b:1 b-a:1 b-c:1"
    assert edges("*Vertices 3\n*Edges\n1 2\n2 1\n*Arcs\n2 3\n3 2") == "1-2:1 2-1:1 2-3:1"
    mixed = """<graphml><graph><edge source="a" target="b"/><edge source="b" target="a"/>
        <edge source="b" target="c" directed="true"/></graph></graphml>"""
    assert edges(mixed) == "a-b:1 b-a:1 b-c:1"


@pytest.mark.parametrize(
    ("attributes", "costs", "note"),
    [
        (["label=40", "label=20", "label=70, weight=0"], "40 20 70", "given for 1 of 3 edges"),
        (["label=40", "label=20, weight=2", "label=70, weight=0"], "40 20 70", "not used"),
        (["label=4, weight=1", "label=2, weight=2", "label=7, weight=3"], "1 2 3", "not used"),
        (["length=4", "length=2", "length=7, price=9"], "4 2 7", "given for 1 of 3 edges"),
        (["weight=4", "weight=2", "weight=7, cost=9"], "1 1 9", "missing for 2 edges"),
        (['label="10/0"', 'label="01/1"', 'label="00/-"'], "1 1 1", "every edge costs 1"),
        (['label="7/2"', "label=0", "label=0.5"], "7/2 0 1/2", ""),
        (["minlen=2", "minlen=3", "minlen=1"], "1 1 1", "not used: “minlen”"),
        (["label=4, len=2", "label=2, len=2", "label=7, len=2"], "4 2 7", "not used: “len”"),
        (["arrowsize=2", "arrowsize=3", "arrowsize=1"], "1 1 1", "every edge costs 1"),
    ],
)
def test_which_attribute_is_the_cost(attributes, costs, note):
    text = "graph {{ a -- b [{}]; b -- c [{}]; c -- a [{}] }}".format(*attributes)
    assert " ".join(str(edge.cost) for edge in reading(text).instance.edges) == costs
    assert note in notes(text)


def test_a_hint_can_be_chosen_as_the_cost():
    assert edges("graph { a -- b [len=2.5] }", columns={"cost": "len"}) == "a-b:5/2"


def test_networkx_with_numpy_2():
    edge = "edge [ source 0 target 1 weight NP.FLOAT64(4.0) ]"
    assert edges(f"graph [ node [ id 0 ] node [ id 1 ] {edge} ]") == "0-1:4"


def test_the_key_of_a_multigraph_is_no_cost():
    assert edges("\n".join(nx.generate_gexf(nx.MultiGraph(["ab", "ab"])))) == "a-b:1 a-b:1"


def test_dot_names_its_charset():
    text = 'graph { charset=latin1; a [label="áâãäåæç"]; a -- b }'
    assert edges(text.encode("latin-1")) == edges(text) == "áâãäåæç-b:1"


def test_a_vertex_that_only_an_edge_names_is_added():
    text = '<graphml><graph><node id="%s"/><edge source="a" target="b"/></graph></graphml>'
    assert (edges(text % "a"), "only edges name: “b”" in notes(text % "a")) == ("a-b:1", True)
    with pytest.raises(ReadError, match="“a”, which is not a vertex"):
        reading(text % "n0")


@pytest.mark.parametrize("name", ["csv", "instance", "dot", "tsplib", "matrix market"])
def test_a_negative_cost_gets_a_note(name):
    assert "negative for 1 edge, first -1.5 " in notes(EXAMPLES[name].replace("1.5", "-1.5"))
    assert "negative" not in notes(EXAMPLES[name])
