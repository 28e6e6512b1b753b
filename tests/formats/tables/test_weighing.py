import argparse
import random
import shlex
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.examples import edges, notes, reading, workbook
from tests.formats.listings import set_limits
from tests.formats.tables.writers import NAMES, WRITERS, is_graph, random_graph
from tests.formats.test_every_format import assert_instance_or_one_message, damaged
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.formats import File, ReadError
from wdviz.formats.kinds import kind_of
from wdviz.formats.mapping.raw import Table
from wdviz.formats.options import LAYOUTS

PARSER = argparse.ArgumentParser()
add_reading_options(PARSER)
PLAIN = (
    "edgelist",
    "edgelist, no data",
    "weighted_edgelist",
    "pandas, edgelist",
    "savetxt, matrix",
)


@pytest.mark.parametrize("name", WRITERS)
def test_what_a_library_writes_is_read_or_doubted_and_every_flag_keeps_its_word(name):
    write, vertices, has_costs = WRITERS[name]
    refusals = 0
    for seed in range(12):
        graph = random_graph(seed, vertices == NAMES)
        data = write(graph)
        try:
            found = reading(data)
        except ReadError:
            refusals += 1
            continue
        ways = [found.instance, *(doubt.instance for doubt in found.doubts)]
        # Under pandas' header “0,1”, two columns are byte for byte a plain list of edges.
        is_noted = name == "pandas, ends, no index" and "pandas writes" in " ".join(found.notes)
        assert is_noted or any(is_graph(way, graph, vertices, has_costs) for way in ways), data
        assert not (name in PLAIN and found.doubts), data
        for doubt in found.doubts:
            arguments = PARSER.parse_args(["g", *shlex.split(doubt.rival.flags)])
            assert read_instance(arguments, File(data, "g")) == doubt.instance != found.instance
    assert refusals <= 3


def wrapped(numbers, width):
    lines = (numbers[i : i + width] for i in range(0, len(numbers), width))
    return "".join("".join(f"{number:5}" for number in line) + "\n" for line in lines)


@given(st.integers(0, 10**6), st.sampled_from([15, 30, 50]), st.sampled_from([8, 10, 26]))
def test_the_benchmarks_of_the_field(seed, n, width):
    rng = random.Random(seed)
    pairs = [p for p in combinations(range(1, n + 1), 2) if p[1] - p[0] < 2 or rng.random() < 0.1]
    listed = [(u, v, rng.randint(1, 99)) for u, v in pairs]
    flat, m = [number for edge in listed for number in edge], len(listed)
    bounds = [rng.randint(1, 4) for _ in range(n)]
    by_id = wrapped([number for pair in enumerate(bounds, 1) for number in pair], 2)
    wanted = " ".join(f"{u}-{v}:{cost}" for u, v, cost in listed)
    text = rng.choice(
        [
            f"{n} {m}\n{wrapped(flat, 3)}{by_id}",
            f"1\n{n} {m}\n{wrapped(bounds, 1)}{wrapped(flat, 3)}",
            f"\n1\n{n} {m}\n{wrapped(bounds, 5)}{wrapped(flat, 9)}",
            f"{n}\n{by_id}{wrapped(flat, 3)}",
        ]
    )
    assert (edges(text), list(reading(text).instance.bounds.values())) == (wanted, bounds)
    terminals = rng.sample(range(1, n + 1), rng.randint(2, n))
    steiner = reading(f"{n} {m}\n{wrapped(flat, 3)}{len(terminals)}\n{wrapped(terminals, width)}")
    assert [int(pair.v) for pair in steiner.instance.connectivity.pairs] == terminals[1:]
    costs = {(v, u): rng.randint(1, 900) for u in range(1, 16) for v in range(1, u)}
    triangle = reading(wrapped(list(costs.values()), width)).instance
    assert {(int(e.u), int(e.v)): e.cost for e in triangle.edges} == costs
    spots = rng.sample(range(1000), 2 * n)
    points = reading(wrapped(spots, 8)).instance.vertices
    assert [number for v in points for number in (v.x, -v.y)] == spots


@pytest.mark.parametrize(
    "text",
    [
        "4\n7 2\n5 6 3\n",
        "4 7 5\n2 6\n3\n",
        "0 4 7 5\n0 2 6\n0 3\n0\n",
        ",4,7,5\n,,2,6\n,,,3\n,,,\n",
        "4\n0 4 7 5 4 0\n2 6 7 2 0 3\n5 6 3 0\n",
        "0 4 0 7 2 0 5 6 3 0\n",
    ],
)
def test_a_triangle_in_any_shape(text):
    assert edges(text) == "1-2:4 1-3:7 1-4:5 2-3:2 2-4:6 3-4:3"


@pytest.mark.parametrize(
    "text",
    [
        "0 1\n1 2\n1 3",
        "0,1\n1,2\n2,0",
        "1 2 3\n2 3 4\n3 4 1\n4 1 2",
        "hub a 1\nhub b 2",
        "1 2\n3 4\n5 6",
    ],
)
def test_a_plain_list_raises_no_doubt(text):
    found = reading(text)
    assert (len(found.instance.edges), found.doubts) == (text.count("\n") + 1, ())


def test_units_and_totals_are_no_evidence():
    text = "Road,Town,Next,Cost\n,,,km\nr1,a,b,4\nr2,b,c,2\nr3,c,a,7\nTotal,,,13"
    assert edges(text) == "a-b:4 b-c:2 c-a:7"


def test_adjacency_lists_take_each_edge_once():
    assert edges("a: b, c\nb: a, c\nc: a, b") == "a-b:1 a-c:1 b-c:1"
    assert "taken once" in notes("a b c\nb a\nc a")


def test_costs_tell_readings_apart_where_counts_do_not():
    found = reading("a b 100 4\nb c 100 2")
    assert found.sizes == [f"3 vertices, 2 edges, total cost {cost}" for cost in (200, 6)]


def test_an_entry_for_no_edge_makes_zero_a_cost():
    assert edges("0,0,-1\n0,0,2\n-1,2,0", no_edge="-1") == "1-2:0 2-3:2"


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("[a b] 1\n[b c] 2\n[c d] 3", {}, "stray brackets"),
        ("0.5 1.5 2.5\n0.25 3.5 4.5\n0.5 7.5 1.5\n6.5 8.5 1", {}, "numbers such as “0.25”"),
        (",A,B,C,D,ok\n1,0,4,9,5,y\n2,4,0,2,8,y\n3,9,2,0,7,y\n4,5,8,7,0,y", {}, "like a matrix"),
        ("Edge,One end,Other\ne1,a,b\ne2,b,c\ne3,c,a", {}, "could be a header"),
        ("3 3\n1 2 4\n2 3 2\n1 3 7\n3\n1 3", {}, "before line 5"),
        ("1 2 3 4\n5 6 7", {"layout": "lower"}, "7 cells in 2 lines do not make a lower triangle"),
    ],
)
def test_no_plausible_reading_is_a_refusal_that_says_what_was_seen(text, options, words):
    with pytest.raises(ReadError, match=words):
        reading(text, **options)


BARE = [
    "4 5\n1 2 30\n2 3 46\n3 4 1\n4 1 28\n1 3 9\n1 2\n2 1\n3 2\n4 3\n",
    "3 3\n1 2 4\n2 3 2\n1 3 7\n2\n1 3\n",
    "4 7 2 5\n6 3\n8 1 9 2\n",
    "x,y\n1.5,2\n3,4.5\n",
    ",0,1,2\n0,p,q,4\n1,q,r,2\n",
    "0,4,-1\n4,0,2\n-1,2,0\n",
    "a: b c\nb: c\nc:\n",
    "a 2\nb {'w': 1}\nc {}\nb 0\n",
]


@pytest.mark.parametrize("text", BARE, ids=range(len(BARE)))
@given(data=st.data(), layout=st.none() | st.sampled_from(list(LAYOUTS)))
def test_damaged_rows_give_an_instance_or_one_message(text, data, layout):
    assert_instance_or_one_message(data.draw(damaged(text)), layout=layout)


def test_the_kind_of_a_large_table_is_told_from_its_start(monkeypatch):
    monkeypatch.setattr("wdviz.formats.kinds._GLANCE", 200)
    monkeypatch.setattr("wdviz.formats.kinds.SAMPLE", 20)
    built, add = [], Table.add
    monkeypatch.setattr(Table, "add", lambda *args: (built.append(1), add(*args)))
    for last, kind in (("cost", "graph"), ("r", "requirement table")):
        rows = [("u", "v", last), *((i, i + 1, 2) for i in range(300))]
        for data in ("\n".join(",".join(map(str, row)) for row in rows).encode(), workbook(a=rows)):
            built.clear()
            assert kind_of(File(data, "g")) == kind
            assert len(built) < 100


def test_a_long_table_is_counted_without_its_rows(monkeypatch):
    set_limits(monkeypatch, MAX_EDGES=1000, KEPT_RECORDS=100, KEPT_BYTES=0, SAMPLE=90)
    lines = [f"{u} {v} 7\n" for u, v in combinations(range(1, 50), 2)]
    for top in ("", "u v cost\n", "49 1000 5\n"):
        assert len(reading(top + "".join(lines[:1000])).instance.edges) == 1000
    monkeypatch.setattr(
        "wdviz.formats.tables.layouts._check_size",
        lambda rows: rows[300:] and pytest.fail("All rows were made."),
    )
    with pytest.raises(ReadError, match="1,001 edges"):
        reading("".join(lines[:1001]))
