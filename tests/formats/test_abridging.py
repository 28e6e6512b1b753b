"""A long file is counted from an abridged one, under limits that make some hundred edges long."""

import io
import re
from random import Random

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.listings import WRITERS, lines, one_way, set_limits
from wdviz.formats import ReadError, ReadOptions, read
from wdviz.formats.mapping.census import Census

EDGES, VERTICES = 300, 30
LISTS = [name for name in WRITERS if name not in ("matrix", "graph6")]
WITHOUT_PAIRS = ("TSPLIB", "wdviz CSV", "instance file", "GraphML", "GEXF")
ARCS = [(u + 1, v + 1, 1 + cost % 7) for u, v, cost in one_way(EDGES + 1, VERTICES)]
FEW = ARCS[:50]


def outcome(data, most_edges=EDGES, **options):
    """The instance or the message, and whether the abridged file gave that."""
    abridge, refusals = Census.abridge, []

    def watched(*arguments):
        refusals.append(True)
        abridge(*arguments)
        refusals.pop()

    with pytest.MonkeyPatch.context() as patch:
        set_limits(patch, MAX_EDGES=most_edges, MAX_ROWS=2 * most_edges + 50, MAX_VERTICES=VERTICES)
        set_limits(patch, KEPT_RECORDS=25, KEPT_BYTES=0, SAMPLE=20, NUMERIC_SAMPLE=8)
        patch.setattr("wdviz.formats.text.repeats._FIRST", len(data) // 2 + 2500)
        patch.setattr("wdviz.formats.text.repeats._CHUNK", 1500)
        patch.setattr("wdviz.formats.text.repeats._TABLE_BITS", 6)
        patch.setattr(Census, "abridge", watched)
        try:
            return read(data, "g", ReadOptions(**options)).instance, False
        except ReadError as error:
            return str(error), bool(refusals)


def check_against_the_reader(data, **options):
    """Whether the abridged file was enough for a refusal."""
    truth, _ = outcome(data, most_edges=10**7, **options)
    found, was_abridged = outcome(data, **options)
    if isinstance(truth, str):
        assert isinstance(found, str)
    elif len(truth.edges) <= EDGES:
        assert found == truth or "entries; the limit" in found
    elif said := re.search(r"has (at least )?(\d+) edges", found):
        assert EDGES < int(said[2]) <= len(truth.edges)
        assert said[1] or int(said[2]) == len(truth.edges)
    else:
        assert "entries; the limit" in found
    return was_abridged


@pytest.mark.parametrize("name", LISTS)
def test_the_abridged_file_tells_in_every_format(name):
    arcs = [(u - 1, v - 1, cost) for u, v, cost in ARCS]
    message, was_abridged = outcome(WRITERS[name](arcs))
    assert was_abridged
    assert "has 301 edges" in message
    if name not in WITHOUT_PAIRS:
        back = [(v, u, cost) for u, v, cost in arcs[:299]]
        back[200:202] = [(u, v, 9) for u, v, _ in back[200:202]]
        message, was_abridged = outcome(WRITERS[name](arcs[:299] + back))
        assert was_abridged
        assert re.search("has (598|at least 301) edges", message)


def saved_by_openpyxl(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"from;to;km\r\n" + lines("São Paulo {};São Paulo {};-{}/3\r\n", ARCS),
        b"id,u,v\n" + lines("e{0}.{1},a_rather_long_name_{0},a_rather_long_name_{1}\n", ARCS),
        b"strict graph {" + lines('"n:{}" -- "n:{}" [weight={}];\n', ARCS) + b"}",
        b"<graphml><key id='d0' attr.name='weight'/><graph>"
        + lines("<edge source='n{}' target='n{}'>\n <data key='d0'>{}</data>\n</edge>\n", ARCS)
        + b"</graph></graphml>",
        b"30 301\n" + lines("{} {} {}\n", ARCS),
        lines("{} {} 1 2 3 {}\n", ARCS),
        b"u,v,w\n" + lines("{},{},{}\n", ARCS).replace(b"9,10,4", b"9,10,"),
        b"Roads\n" + lines("{} {} {}\n", ARCS),
        b"u,v,w\n"
        + lines("{0},{1},{0}.{1}1\n{1},{0},{0}.{1}10\n", ARCS[:299]).replace(b"9.1710", b"9"),
        saved_by_openpyxl([("u", "v"), *((f"p{u}", f"p{v}") for u, v, _ in ARCS)]),
    ],
    ids=range(10),
)
def test_other_ways_to_write_edges(data):
    assert check_against_the_reader(data)


@pytest.mark.parametrize("name", ["DOT", "GraphML", "wdviz CSV", "node-link JSON"])
def test_one_vertex_too_many(name):
    message, was_abridged = outcome(WRITERS[name](one_way(EDGES, VERTICES + 1)))
    assert was_abridged
    assert "at least 31 vertices" in message


def test_too_many_names():
    data = b"u,v\n" + lines("a{0}x{1},b{2}\n", ARCS)
    message, was_abridged = outcome(data)
    assert was_abridged
    assert VERTICES < int(re.search(r"at least (\d+) vertices", message)[1]) <= EDGES + 8


def xml(inside):
    edge = '<edge source="{}" target="{}"/>'
    return b"<graphml><graph>%s%s</graph></graphml>" % (
        lines(edge, FEW),
        inside % lines(edge, ARCS),
    )


@pytest.mark.parametrize(
    ("data", "edges"),
    [
        (xml(b"<!-- %s -->"), 50),
        (xml(b"<desc><![CDATA[%s]]></desc>"), 50),
        (xml(b"</graph><graph>%s"), 50),
        (b"graph {%s/*%s*/}" % (lines("{}--{};", FEW), lines("{}--{};", ARCS)), 50),
        (b'graph {%s label="%s"}' % (lines("{}--{};", FEW), lines("{}--{};", ARCS)), 50),
        (b"strict graph {%s}" % lines("{}--{};", ARCS[:300] + FEW), 300),
        (b"strict graph {%s}" % lines("{}--{};", ARCS[:300] + [(v, u) for u, v, _ in FEW]), 300),
        (lines("{} pp {}\n", ARCS[:300] + FEW), 300),
        (
            b'{"edges":[%s[1,2]],"old":[%s0]}' % (lines("[{},{}],", FEW), lines("[{},{}],", ARCS)),
            51,
        ),
        (b"u,v\n" + lines("{},{}\n", [*ARCS[:200], ("u", "v"), *ARCS[200:300]]), 300),
        (b"u,v\n" + lines("{},{}\n", [*ARCS[:200], (7, 7), *ARCS[200:300]]), 300),
        (b"p sp 30 300\n" + lines("a {} {}\n", ARCS[:300]).replace(b"a 9 ", b"a 09 "), 300),
        (b"u,v\n" + lines("{},{}\n", [*ARCS[:200], ("", ""), *ARCS[200:300]]), 300),
        (b"p sp 30 0\n" + lines("a {} {}\n", ARCS).replace(b"a 9 10", b"c 9 10"), 300),
        (b"30 300\n" + lines("{} {} {}\n", ARCS[:300]), 300),
        (b"u,v,w\n" + lines("{0},{1},{0}.{1}1\n{1},{0},{0}.{1}10\n", ARCS[:300]), 300),
        (b"30 300\n" + lines("{} {} {}\n", ARCS[:300]) + b"2 2 2\n" * 10, 300),
    ],
    ids=range(17),
)
def test_records_that_are_no_edges(data, edges):
    assert len(outcome(data)[0].edges) == edges


def random_case(random):
    """Near the limit, with loops, repeats, and opposite arcs that may differ in their cost."""
    arcs = [(u - 1, v - 1, cost) for u, v, cost in ARCS[: EDGES + random.randint(-2, 1)]]
    if random.random() < 0.3:
        arcs = [(u, v, random.randrange(1, 999)) for u, v, _ in arcs]
    if random.random() < 0.6:
        arcs += [(v, u, cost) for u, v, cost in arcs[random.choice((0, 0, 1, 100)) :]]
    for _ in range(random.randrange(4)):
        place = random.randrange(len(arcs))
        u, v, cost = arcs[place]
        other = random.choice([(u, u, cost), (u, v, cost), (v, u, cost), (u, v, 9)])
        arcs[place : place + random.randrange(2)] = [other]
    if random.random() < 0.5:
        random.shuffle(arcs)
    wishes = [{}, {}, {}, {"directed": True}, {"keep_both_directions": True}]
    return WRITERS[random.choice(LISTS)](arcs), random.choice(wishes)


@given(st.integers(0, 10**6))
def test_the_count_agrees_with_what_is_built(seed):
    data, options = random_case(Random(seed))
    check_against_the_reader(data, **options)


def uneven_list(rng, arcs):
    """As people keep them: with notes, gaps, comments, and some lines that are no edges."""
    gap = rng.choice(",;\t ")
    header = rng.choice([None, "u v cost", "from to cost note", "id source target cost"])
    header = header.split() if header else []
    notes = ["", "road", "x"] if gap == " " else ["", "a road", '"x, y"', '"say ""so"""']
    blank = rng.choice([0, 0.4]) * (header[-1:] != ["note"])
    rows = [header] * bool(header)
    for number, (u, v, cost) in enumerate(arcs):
        cells = [f"e{number}"] * ("id" in header) + [f"n{u}", f"n{v}", str(cost)]
        rows.append([*cells, rng.choice(notes)] if "note" in header else cells)
        if rng.random() < blank:
            cells.pop()
        if rng.random() < 0.02:
            rows.append(rng.choice([["# part"], []]))
    odd = [header, ["n1", "n1", "3"], ["# n1", "n2"], ['"n1', "n2"], ["n1"], ["Total", "", "99"]]
    if rng.random() < 0.4:
        rows.insert(rng.choice([0, 150, len(rows)]), rng.choice(odd))
    if not header and rng.random() < 0.3:
        rows.insert(0, [str(VERTICES), str(len(arcs))])
    return "".join(gap.join(cells).rstrip(" ") + "\n" for cells in rows).encode()


def test_uneven_lists_are_counted_by_their_ends_and_never_wrongly(monkeypatch):
    counted, more_rows = [], Census.more_rows

    def watched(*arguments):
        counted.append(True)
        more_rows(*arguments)
        counted.pop()

    monkeypatch.setattr(Census, "more_rows", watched)
    for seed in range(60):
        rng = Random(seed)
        arcs = ARCS[: EDGES + rng.choice([-1, 0, 1, 1])]
        back = [(v, u, rng.choice([cost] * 50 + [9])) for u, v, cost in arcs]
        arcs = arcs + back[: rng.choice([0, 0, 0, 1, 200, EDGES])]
        check_against_the_reader(uneven_list(rng, rng.sample(arcs, len(arcs))))
    assert len(counted) > 5
