"""Files read with their directions."""

import json
import random
import re
import shlex
from itertools import permutations

import networkx as nx
import pandas as pd
import pytest

from tests.formats.examples import EXAMPLES, notes, reading, workbook
from wdviz.cli import main
from wdviz.formats import File, ReadError, from_dataframes, from_networkx
from wdviz.formats.own.samples import located

ARCS = "1>2:5 2>1:5 2>3:7"
DIRECTED = {
    "list": "source,target,cost\n1,2,5\n2,1,5\n2,3,7",
    "tuples": "[(1, 2, 5), (2, 1, 5), (2, 3, 7)]",
    "matrix": ",1,2,3\n1,0,5,0\n2,5,0,7\n3,0,0,0",
    "sheets": workbook(Notes=[["by Ann"]], Costs=[[0, 5, 0], [5, 0, 7], [0, 0, 0]]),
    "dense": "%%MatrixMarket matrix array real general\n3 3\n0\n5\n0\n5\n0\n0\n0\n7\n0",
    "pajek matrix": "*Vertices 3\n*Matrix\n0 5 0\n5 0 7\n0 0 0",
    "gml": "graph [ directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 "
    "w 5 ] edge [ source 2 target 1 w 5 ] edge [ source 2 target 3 w 7 ] ]",
    "multiline": "1 1\n2 {'w': 5}\n2 2\n1 {'w': 5}\n3 {'w': 7}\n3 0",
}
MIXED = {
    "gephi": "Source,Target,Type,Weight\n1,2,Undirected,5\n2,3,Directed,7",
    "pajek": "*Vertices 3\n*Edges\n1 2 5\n*Arcs\n2 3 7",
    "dimacs": "p sp 3 2\ne 1 2 5\na 2 3 7",
    "steinlib": "SECTION Graph\nNodes 3\nE 1 2 5\nA 2 3 7\nEND",
    "gexf": '<gexf><graph defaultedgetype="directed"><edge source="1" target="2" type="mutual" '
    'weight="5"/><edge source="2" target="3" weight="7"/></graph></gexf>',
}
STEINER = "SECTION Graph\nNodes 3\nA 2 1 1\nA 2 3 1\nEND\nSECTION Terminals\nT 1\n{}Root 2\nEND"


def arcs(instance):
    assert instance.directed
    return " ".join(sorted(f"{e.u}>{e.v}:{e.cost}" for e in instance.edges))


@pytest.mark.parametrize("name", DIRECTED | MIXED)
def test_arcs_stand_and_an_edge_among_them_gives_two(name):
    found = reading((DIRECTED | MIXED)[name], directed=True)
    assert arcs(found.instance) == ARCS
    assert ("1 edge of 2. Each became two" in " ".join(found.notes)) == (name in MIXED)


@pytest.mark.parametrize("name", ["graphml", "gml", "dot", "lgl", "sndlib", "tsplib", "instance"])
def test_an_undirected_file_gives_both_arcs_and_offers_no_directions(name):
    plain, both = reading(EXAMPLES[name]), reading(EXAMPLES[name], directed=True)
    assert not plain.could_be_directed and "each became two opposite arcs" in " ".join(both.notes)
    assert both.instance.edges[:3] == plain.instance.edges
    back = [(e.v, e.u, e.cost, e.wv, e.wu) for e in both.instance.edges[3:]]
    assert back == [(e.u, e.v, e.cost, e.wu, e.wv) for e in plain.instance.edges]


def test_triangles_points_and_edges_listed_twice_give_one_arc_each_way():
    assert len(reading("1\n2 3\n4 5 6", directed=True).instance.edges) == 12
    assert len(reading("id,x,y\na,0,0\nb,1,1", directed=True, distances=True).instance.edges) == 2
    assert arcs(reading("p edge 2 2\ne 1 2\ne 2 1", directed=True).instance) == "1>2:1 2>1:1"


@pytest.mark.parametrize("seed", range(30))
def test_bare_lists_and_matrices_of_arcs_are_read_without_a_doubt(seed):
    rng = random.Random(seed)
    size = rng.choice([4, 5, 6, 12])
    pairs = {(rng.randrange(v), v) for v in range(1, size)}
    pairs |= set(rng.sample(list(permutations(range(size), 2)), size))
    costs = {pair: rng.randint(1, 20) for pair in rng.sample(sorted(pairs), len(pairs))}
    numbers, letters = range(1, size + 1), "abcdefghijkl"[:size]
    matrix = [[costs.get((u, v), 0) for v in range(size)] for u in range(size)]
    for names, rows in (
        (numbers, [(u + 1, v + 1, cost) for (u, v), cost in costs.items()]),
        (numbers, matrix),
        (letters, [letters, *matrix]),
        (letters, [["", *letters], *([n, *row] for n, row in zip(letters, matrix, strict=True))]),
    ):
        found = reading("\n".join(",".join(map(str, row)) for row in rows), directed=True)
        wanted = sorted(f"{names[u]}>{names[v]}:{cost}" for (u, v), cost in costs.items())
        assert (arcs(found.instance), found.doubts) == (" ".join(wanted), ())


def test_what_may_be_arcs_or_a_matrix():
    assert arcs(reading("0 2\n0 1\n1 0", directed=True).instance) == "0>1:1 0>2:1 1>0:1"
    doubt = reading("0 1 5\n1 0 3\n2 1 0", directed=True).doubts[0]
    assert arcs(doubt.instance) == "0>1:5 1>0:3 2>1:0"


@pytest.mark.parametrize(
    "text",
    [
        ",1,2\n1,0,3\n2,4,0",
        "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n9999 3\n4 9999",
    ],
)
def test_the_refusal_of_an_asymmetric_matrix_offers_the_directions(text):
    with pytest.raises(ReadError) as caught:
        reading(text)
    (value,) = caught.value.choices.values()
    assert arcs(reading(text, **{caught.value.option: value}).instance) == "1>2:3 2>1:4"


def test_the_root_by_id_or_label():
    for name in ("2", "b"):
        instance = reading(EXAMPLES["tgf"], root=name).instance
        assert (instance.root, instance.settings.algorithm) == ("b", "nutov")
    with pytest.raises(ReadError, match=r"root is “z”.*Use one of “a”, “b”, “c”"):
        reading(EXAMPLES["tgf"], root="z")


@pytest.mark.parametrize(("sample", "algorithm"), [("reorient", "nutov"), ("bansal", "bansal")])
def test_only_a_first_root_changes_the_algorithm(sample, algorithm):
    instance = reading(located(sample).read_bytes(), root="c").instance
    assert (instance.root, instance.settings.algorithm) == ("c", algorithm)


def test_terminals_are_reached_from_the_root():
    def wanted(more="", **options):
        instance = reading(STEINER.format(more), **options).instance
        pairs = [(pair.u, pair.v) for pair in instance.connectivity.pairs]
        return instance.root, instance.connectivity.k, pairs

    assert wanted() == (None, 0, [("1", "2")])
    assert wanted(directed=True) == ("2", 0, [("2", "1")])
    assert wanted(root="1") == ("1", 0, [("1", "2")])
    assert wanted("T 3\n", directed=True) == ("2", 1, [])
    assert "one k" in notes(STEINER.format(""), directed=True)


def test_python_objects():
    graph = nx.DiGraph([(1, 2, {"w": 5}), (2, 1, {"w": 5}), (2, 3, {"w": 7})])
    frame = pd.DataFrame({"u": [1.0, 2.0, 2.0], "v": [2, 1, 3], "km": [5, 5, 7]})
    for instance in (from_networkx(graph, root=2), from_dataframes(frame, root=2.0)):
        assert (arcs(instance), instance.root) == (ARCS, "2")
    assert len(from_networkx(graph).edges) == 2
    assert len(from_networkx(graph.to_undirected(), directed=True).edges) == 4


def test_groups_and_lower_bounds_come_only_from_chosen_columns():
    text = 'u,v,cost,groups\na,b,1,"red, blue"\nb,b,1,blue\nb,c,2,red\nc,a,2,'
    table = File(b"id,lower,bound\na,1,2", "v.csv")
    assert reading(text, vertex_table=table).instance.is_plain
    chosen = {"groups": "groups", "lower": "lower"}
    instance = reading(text, vertex_table=table, columns=chosen).instance
    assert {g.name: g.edges for g in instance.groups} == {"red": (0, 1), "blue": (0,)}
    assert instance.lower == {"a": 1}
    both = reading(text, vertex_table=table, columns=chosen, directed=True).instance
    assert both.groups == instance.groups
    unlike = reading("u,v,cost,team\na,b,1,red\nb,a,1,blue", columns={"groups": "team"}).instance
    assert len(unlike.edges) == 2


def test_the_command_line_says_how_to_read_groups_and_lower_bounds(tmp_path, capsys):
    (graph := tmp_path / "g.csv").write_text("u,v,cost,Group\na,b,1,red\nb,c,2,blue")
    (table := tmp_path / "v.csv").write_text("id,Lower bound\na,1")
    command = ["convert", str(graph), "--vertices", str(table)]
    assert main(command) == 0
    flags = shlex.split(" ".join(re.findall("With (.*) that column", capsys.readouterr().err)))
    assert main(command + flags) == 0
    printed, said = capsys.readouterr()
    instance = json.loads(printed)
    assert (len(instance["groups"]), instance["vertices"][0]["lower"]) == (2, 1)
    assert "With --column" not in said


def test_the_flags_reach_a_file_and_a_saved_run(tmp_path, capsys):
    dot, run, out = (str(tmp_path / name) for name in ("g.dot", "run.json", "out.json"))
    (tmp_path / "g.dot").write_text("digraph { a -> b -> c }")
    assert main(["export", dot, "-o", run]) == 0
    assert "With --directed" in capsys.readouterr().err
    for file, size in ((dot, 2), (run, 4)):
        assert main(["export", file, "--root", "a", "-o", out]) == 0
        instance = json.loads((tmp_path / "out.json").read_text("utf-8"))["instance"]
        assert (instance["root"], len(instance["edges"])) == ("a", size)
