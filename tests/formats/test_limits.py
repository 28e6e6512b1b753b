"""The limits, made small: what is past them is refused unbuilt, and what is within them opens."""

import gc
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

from tests.formats.listings import WRITERS, lines, one_way, set_limits, two_way, workbook
from wdviz.formats import File, ReadError, ReadOptions, from_networkx, read, read_files
from wdviz.formats.mapping.census import Census
from wdviz.formats.mapping.raw import Table
from wdviz.model.instance import Edge

EDGES, VERTICES = 40, 12
ONE_PLACE_A_PAIR = ("matrix", "TSPLIB", "graph6")
AS_LISTED = ("wdviz CSV", "instance file")
WITHOUT_COSTS = ("GraphML", "GEXF")
DIRECTED = ("DOT", "DIMACS", "SteinLib", "Pajek", "Matrix Market", "TGF", "SIF")
UNDIRECTED = ("wdviz CSV", *WITHOUT_COSTS, "GML", "graph6", "LGL", "TSPLIB", "SNDlib")
MERGING = [name for name in WRITERS if name not in ONE_PLACE_A_PAIR + AS_LISTED]


@pytest.fixture
def small(monkeypatch):
    limits = {"MAX_EDGES": EDGES, "MAX_ROWS": 2 * EDGES + 5, "MAX_VERTICES": VERTICES}
    set_limits(monkeypatch, NUMERIC_SAMPLE=8, **limits)


@pytest.fixture
def refusal(monkeypatch):
    """The message. No edge may be built on the way to it, nor a row for each."""

    def refuse(data, most_rows=EDGES, **options):
        built, add = [], Table.add
        with monkeypatch.context() as patch:
            patch.setattr(Edge, "__init__", lambda *_, **__: pytest.fail("An edge was built."))
            patch.setattr(Table, "add", lambda *args: (built.append(1), add(*args)))
            with pytest.raises(ReadError, match="the limit is") as caught:
                read(data, "g", ReadOptions(**options))
        assert len(built) < most_rows
        return str(caught.value)

    return refuse


def edges(data, **options):
    return len(read(data, "g", ReadOptions(**options)).instance.edges)


def test_a_short_dot_file_with_a_million_edges(refusal):
    tails, heads = (" ".join(f"{letter}{i}" for i in range(1000)) for letter in "ab")
    text = f"graph {{ {{{tails}}} -- {{{heads}}} }}"
    assert "1,000,000 edges" in refusal(text.encode(), most_rows=2001)


@pytest.mark.parametrize("name", WRITERS)
def test_one_too_many_is_refused_unbuilt(name, small, refusal):
    write = WRITERS[name]
    assert edges(write(one_way(EDGES, VERTICES))) == EDGES
    assert "41 edges" in refusal(write(one_way(EDGES + 1, VERTICES)))
    assert "13 vertices" in refusal(write(one_way(30, VERTICES + 1)), most_rows=VERTICES)


@pytest.mark.parametrize("name", MERGING)
def test_loops_and_arcs_that_merge_do_not_count(name, small, refusal):
    write, arcs = WRITERS[name], two_way(EDGES, VERTICES)
    assert edges(write([*one_way(EDGES, VERTICES), (1, 1, 5), (2, 2, 5)])) == EDGES
    assert edges(write([*arcs, (1, 1, 5)])) == EDGES
    assert "80 edges" in refusal(write(arcs), keep_both_directions=True)
    # With directions, the others still pair off.
    unpaired = "at least 41 edges" if name in DIRECTED + WITHOUT_COSTS else "80 edges"
    assert unpaired in refusal(write([*arcs[:-1], (*arcs[0][:2], 98)]))
    if name not in WITHOUT_COSTS:
        dearer = write([*arcs[:-1], (*arcs[-1][:2], 99)])
        assert unpaired in refusal(dearer)
        assert edges(dearer, columns={"cost": None}) == EDGES
    if name in DIRECTED:
        assert edges(write(arcs[:-3])) == EDGES


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "instance file"])
def test_with_directions_every_arc_counts_and_an_edge_twice(name, small, refusal):
    write = WRITERS[name]
    if name in UNDIRECTED or name == "matrix":
        assert edges(write(one_way(EDGES // 2, VERTICES)), directed=True) == EDGES
        assert "42 edges" in refusal(write(one_way(EDGES // 2 + 1, VERTICES)), directed=True)
    else:
        arcs = two_way(EDGES // 2, VERTICES)
        assert edges(write([*arcs, (1, 1, 5)]), directed=True) == EDGES
        assert "41 edges" in refusal(write([*arcs, (0, 1, 98)]), directed=True)


ARCS = [(u + 1, v + 1, cost) for u, v, cost in one_way(EDGES, VERTICES)]
GML_NODES = lines("node [ id {} ]\n", [(i + 1,) for i in range(VERTICES)])


@pytest.mark.parametrize(
    "data",
    [
        b"Roads\nfrom,to,km\n,,km\n" + lines("{},{},{}\n# 1,2,3\n\n", ARCS) + b"total,,9\n",
        b"12 40\n" + lines("{} {} {}\n", ARCS),
        b"u,v,cost\n" + lines("{0},{1},0.5\n {1} ,{0},1/2\n", ARCS),
        b"u;v;cost\n" + lines("{0};{1};1.200,0\n{1};{0};1200\n", ARCS),
        b"u,v,wu,wv\n" + lines("{0},{1},2,\n{1},{0},1,2\n", ARCS),
        b"id,u,v,cost\n" + lines("{0}.{1},{0},{1},3\n{1}.{0},{1},{0},3.0\n", ARCS),
        b"p sp 12 80\n" + lines("a {0} {1} 1\nc a 1 2 3\nA 0{1} {0} 1e0\n", ARCS),
        b"strict graph {" + lines("{0} -- {1}; {0} -- {1}\n", ARCS) + b"}",
        b"graph {" + lines('{0} -- "{1}" // 1 -- 2\n/* 1 -- 3; */', ARCS) + b"}",
        b"digraph {" + lines("{0}->{1}[w=2]; {{edge[w=2] {1}->{0}}}\n", ARCS) + b"}",
        b"graph [" + GML_NODES + lines("edge [ source {} target {} ]\n", ARCS) + b"]"
        b"graph [ edge [ source 1 target 2 ] ]",
        b"graph ["
        + GML_NODES
        + lines('edge [ source {0} target "{1}" ] edge [ target {0} source {1} ]\n', ARCS)
        + b"]",
        b"SECTION Comment\nA 1 2 3\nEND\nSECTION Graph\nNodes 12\n"
        + lines("E {} {} {}\n", ARCS)
        + b"END",
        b"[" + lines("({0}, '{1}'), ({1}, {0}, 1), ", ARCS) + b"]",
        b"digraph {" + lines("{0}->{1}[w=0.3]; {1}->{0}[w=0.30000000000000004]\n", ARCS) + b"}",
        b"u,v,oneway\n" + lines("{0},{1},False\n{1},{0},False\n", ARCS[1:]) + b"1,2,True",
        workbook(Edges=[("u", "v", "cost"), *ARCS], Needs=[("u", "v", "r"), *ARCS, (11, 12, 1)]),
    ],
    ids=range(17),
)
def test_what_only_looks_like_too_many_opens(data, small):
    assert edges(data) == EDGES


@pytest.mark.parametrize("name", ["CSV", "xlsx"])
def test_a_header_is_not_one_of_the_entries(name, small, monkeypatch, refusal):
    set_limits(monkeypatch, MAX_ROWS=2 * EDGES)
    arcs = two_way(EDGES, VERTICES)
    assert edges(WRITERS[name](arcs)) == EDGES
    assert "over 80 entries" in refusal(WRITERS[name]([*arcs, arcs[0]]))


def test_a_small_file_is_not_counted_first(monkeypatch):
    monkeypatch.setattr(Census, "ends", lambda *_, **__: pytest.fail("It was counted."))
    for name in ("DOT", "GML", "DIMACS", "SteinLib", "SNDlib", "Python tuples"):
        assert edges(WRITERS[name](one_way(EDGES, VERTICES))) == EDGES


def test_only_the_main_thread_pauses_the_collector(monkeypatch):
    seen, data = [], b"a b 1" + b" " * 2_000_000
    monkeypatch.setattr(Census, "rows", lambda *_: seen.append(gc.isenabled()))
    with ThreadPoolExecutor() as pool:
        assert pool.submit(edges, data).result() == edges(data) == 1
    assert (seen, gc.isenabled()) == ([True, False], True)


def test_requirements_are_not_edges(small):
    table = File(b"u,v,r\n" + lines("{},{},1\n", [*ARCS, (11, 12)]), "r.csv")
    reading = read_files([table, File(lines("{},{},{}\n", ARCS), "g.csv")])
    assert len(reading.instance.connectivity.pairs) == EDGES + 1


def test_a_refusal_offers_the_other_columns_and_sheets(small):
    rows = [("u", "v", "a", "b"), *((f"p{i}", "q", i % 3, 3) for i in range(VERTICES))]
    data = workbook(Notes=[("Roads",)], Edges=rows)
    with pytest.raises(ReadError, match="13 vertices") as caught:
        read(data, "g.xlsx")
    assert (caught.value.columns.edge, caught.value.columns.sheets) == (rows[0], ("Notes", "Edges"))
    assert edges(data, columns={"u": "a", "v": "b"}) == VERTICES


def test_what_the_quick_count_cannot_tell_is_still_refused_unbuilt(small, refusal, monkeypatch):
    data = b"u;v;cost\n" + lines("{0};{1};1.200,5\n{1};{0};1200\n", ARCS)
    assert "80 edges" in refusal(data, most_rows=100)
    monkeypatch.setattr(Edge, "__init__", lambda *_: pytest.fail("An edge was built."))
    with pytest.raises(ValueError, match="45 edges"):
        from_networkx(nx.complete_graph(10))
