from fractions import Fraction

import pytest

from tests.formats.examples import EXAMPLES, edges, notes, reading, workbook
from wdviz.formats import File, ReadError, read_files
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Vertex


@pytest.mark.parametrize(
    "text",
    [
        "Source;Target;Weight\na;b;1,5\nb;c;1.200,0\n",
        "FROM\tTO\tLength (km)\na\tb\t1.5\nb\tc\t1,200\n",
        'sep=,\n"u", "v", "cost",\n"a", "b", "1,5",\n,,,\n b , c ,1 200,\n',
        "Links of 2024\nExported,today\n\nsource,target,cost\n,,km\na,b,3/2\nb,c,12e2\nTotal,,9\n",
        "cost,note,target,source\n1.5,x,b,a\n1200,y,c,b\n",
        "Stadt,Ziel,km\na,b,1.5\nb,c,1200\n",
        ",Stadt,Ziel,km\n0,a,b,1.5\n1,b,c,1200\n",
        "My network\n# a comment\na b 1,5\nb c 1200 # the long one\n",
        "a -- b 1.5\nb - c 1200\n",
        "| u | v | cost |\n|---|---|--:|\n| a | b | 1.5 |\n| b | c | 1200 |\n",
        '[["a", "b", 1.5], ["b", "c", 1200]]',
        "a-b 1.5\nb-c 1200\n",
        "3 2\na b 1.5\nb c 1200\n",
        "x,a,b,c\na,,1.5\nb,,,1200\nc\n",
        "Distances\na b c\na - 1.5 inf\nb 1.5 - 1200\nc inf 1200 -\n",
        "a,b,c\n0,1.5,0\n1.5,0,1200\n0,1200,0\n",
    ],
)
def test_tables_as_people_save_them(text):
    assert edges(text) == "a-b:3/2 b-c:1200"


def test_names_stay_as_typed():
    text = "\ufeffSource;Target;Weight\nNA;01;1,5\n01;1;2\n1;NA;3"
    assert edges(text) == "NA-01:3/2 01-1:2 1-NA:3"
    assert edges("u,v\n#tag,'s-Gravenhage\nnull,=1+1") == "#tag-'s-Gravenhage:1 null-=1+1:1"
    assert "“Graz” and “GRAZ” look alike" in notes("u,v\nGraz,a\nGRAZ,a")
    assert reading("u,v\nNi\u0302mes,a\nN\u00eemes,b").instance.ids == ("Nîmes", "a", "b")


def test_vertices_called_u_and_v_are_not_a_header():
    assert edges("u v\nv w\nw u") == "u-v:1 v-w:1 w-u:1"


@pytest.mark.parametrize(
    ("content", "option", "outcomes"),
    [
        ('u,v,cost\na,b,"1,200"', "decimal", {"comma": "a-b:6/5", "point": "a-b:1200"}),
        ("u;v;cost\na;b;1.200", "decimal", {"point": "a-b:6/5", "comma": "a-b:1200"}),
        ("p,q\na,b\nb,c", "header", {True: "a-b:1 b-c:1", False: "p-q:1 a-b:1 b-c:1"}),
        ("3 2\n1 2\n1 3", "header", {True: "1-2:1 1-3:1", False: "3-2:1 1-2:1 1-3:1"}),
        ("1 2 3\n2 3 4\n3 4 5", "layout", {"edges": "1-2:3 2-3:4 3-4:5"}),
        ("u,v\nМосква,Тула".encode("cp1251"), "encoding", {"cp1251": "Москва-Тула:1"}),
        ("u,v\nŁódź,a".encode("cp1250"), "encoding", {"cp1250": "Łódź-a:1"}),
        ("u,v\n東京,a".encode("cp932"), "encoding", {"cp932": "東京-a:1"}),
        (workbook(p=[["a", "b"]], q=[["c", "d"]]), "sheet", {"p": "a-b:1", "q": "c-d:1"}),
    ],
    ids=range(9),
)
def test_an_ambiguity_offers_the_choices_that_settle_it(content, option, outcomes):
    with pytest.raises(ReadError) as refusal:
        reading(content)
    assert refusal.value.option == option
    assert set(outcomes) <= set(refusal.value.choices.values())
    assert {value: edges(content, **{option: value}) for value in outcomes} == outcomes


def test_a_western_code_page_is_read_with_a_note():
    data = "u,v\nZürich,Besançon".encode("cp1252")
    assert edges(data) == "Zürich-Besançon:1"
    assert "cp1252), as in “Zürich”" in notes(data)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("u,v,cost\na,b,1\n\nb,c,n/a", "line 4, “cost” is “n/a”, not a number"),
        ("a b 1\nb c 2²", "line 2.*not a number"),
        ("u,v,cost\na,b,1,5", "Line 2.*4 cells"),
        ("New York Boston 3\nBoston Miami 4\nMiami Tampa 1", "Line 1.*4 cells"),
        ("a: b c\nb: c", "neighbours"),
        ("u,v,wu\na,b,-1", "line 2, “wu” is “-1”"),
        ("u,v,cost\na,,1", "line 2, “v” is empty"),
        ('u,v\n"a,b\nc,d', "line 2 is never closed"),
        ("u,v,cost,cost\na,b,1,2", "Two columns"),
        ("source,cost\na,1", "need a column each"),
        ("u,v,cost", "no data below"),
        (",a,b\na,0,1\nb,2,0", "not symmetric: from “a” to “b”"),
        ("x,a,b,c,d\na,0,1,1,1\nb,1,0,1,1\nc,1,1,0,1\nD,1,1,1,0", "“D” on one side only"),
        ("id,bound\na,1\na,2", "line 3 the vertex “a”"),
    ],
)
def test_a_bad_table_is_refused_at_its_place(text, words):
    with pytest.raises(ReadError, match=words):
        reading(text)


def test_both_directions_give_one_edge_only_if_every_edge_has_them():
    both = "u,v,cost,wu,wv\na,b,1,2,3\nb,c,4,1,1\nb,a,1,3,2\nc,b,4,1,1\n"
    assert edges(both) == "a-b:1 b-c:4"
    assert "both directions" in notes(both)
    assert len(reading(both, keep_both_directions=True).instance.edges) == 4
    assert edges("a b 1\nb a 3") == "a-b:1 b-a:3"
    assert edges("a b 1\nb a 1\nb c 1") == "a-b:1 b-a:1 b-c:1"


def test_what_is_assumed_or_left_out_is_noted():
    text = "u,v,cost,delay\na,a,1,1\na,b,,2\n"
    assert edges(text) == "a-b:1"
    for words in ("1 loop, at “a”", "missing for 1 edge, first at line 3", "not used: “delay”"):
        assert words in notes(text)


def test_the_mapping_is_reported_and_can_be_changed():
    text = "u,v,cost,weight,Load\na,b,2,3,4\n"
    assert reading(text).instance.edges == (Edge("a", "b", 2, 3, 3),)
    changed = reading(text, columns={"cost": "weight", "mu": "load"})
    assert changed.instance.edges == (Edge("a", "b", 3, mu=4),)
    assert changed.sources == "cost from “weight”, μ from “Load”"
    assert edges(text, columns={"cost": None, "u": "v", "v": "u"}) == "b-a:1"
    with pytest.raises(ReadError, match="no column “km”") as refusal:
        reading(text, columns={"cost": "km"})
    assert refusal.value.columns.edge == ("u", "v", "cost", "weight", "Load")


VERTICES = File(b"id,bound,x,y\na,7/2,0,0\nb,,3,4\nc,inf,3,0\n", "vertices.csv")
NEEDS = File(b"u,v,r\na,c,2\n", "needs.csv")


@pytest.mark.parametrize("name", ["csv", "gexf", "instance"])
def test_tables_join_a_graph_in_any_order(name):
    instance = read_files([NEEDS, File(EXAMPLES[name].encode(), "g"), VERTICES]).instance
    assert instance.vertices[:2] == (Vertex("a", Fraction(7, 2), 0, 0), Vertex("b", None, 3, -4))
    assert instance.connectivity == Connectivity(pairs=(Pair("a", "c", 2),))


def test_an_error_names_the_table_that_it_is_in():
    with pytest.raises(ReadError, match=r"^needs\.csv: At line 2 the requirement names “c”"):
        reading("a b", requirement_table=NEEDS)
    with pytest.raises(ReadError, match=r"^vertices\.csv: .*no edge ends at any"):
        reading("p q", vertex_table=VERTICES)
    with pytest.raises(InputError, match="more than one graph"):
        read_files([File(b"a b", "one"), File(b"a c", "two")])


def test_costs_from_distances():
    assert reading("a b\nb c", vertex_table=VERTICES).could_use_distances
    assert not reading("a b 1", vertex_table=VERTICES).could_use_distances
    assert edges("a b\nb c", vertex_table=VERTICES, distances=True) == "a-b:5 b-c:4"
    assert edges(VERTICES.data, distances=True) == "a-b:5 a-c:3 b-c:4"
    assert edges("id,lat,lon\npole,90,0\nequator,0,50", distances=True) == "pole-equator:10008"
    with pytest.raises(ReadError, match="need positions"):
        reading("a b", distances=True)


def test_a_workbook_may_hold_all_three_tables():
    book = workbook(
        notes=[["Drawn in March"]],
        needs=[["u", "v", "r"], [1, "01", 2]],
        links=[[], [None, "From", "To", "Cost"], [None, 1, "01", 0.1 + 0.2], [None, 1, 2, 1.234]],
        places=[["id", "bound"], [1, "1,5"]],
    )
    instance = reading(book).instance
    assert edges(book) == "1-01:3/10 1-2:617/500"
    assert instance.bounds == {"1": Fraction(3, 2)}
    assert instance.connectivity.pairs == (Pair("1", "01", 2),)
    assert "left out “notes”" in notes(book)


def test_a_formula_without_a_value_is_not_an_empty_cell():
    with pytest.raises(ReadError, match="cell C2"):
        reading(workbook(links=[["u", "v", "cost"], ["a", "b", "=1+1"]]))


def test_a_workbook_is_measured_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr("wdviz.formats.tables.workbook.MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ReadError, match="Unpacked"):
        reading(workbook(links=[["a", "b"]]))
