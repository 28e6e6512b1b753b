import pytest

from tests.formats.examples import edges, reading
from wdviz.formats import ReadError


def cities(kind, *points):
    lines = "".join(f"{i} {point}\n" for i, point in enumerate(points, 1))
    return f"DIMENSION : {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{lines}"


def explicit(layout, numbers):
    return (
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nEOF"
    )


@pytest.mark.parametrize(
    ("kind", "first", "second", "distance"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("MAN_2D", "0 0", "-1.3 2.3", 4),
        ("MAN_3D", "0 0 0", "1 2 -3", 6),
        ("MAX_2D", "0 0", "1 -2.5", 3),
        ("MAX_3D", "0 0 0", "1 2 4", 4),
        ("ATT", "0 0", "10 0", 4),
        ("GEO", "0 -0.30", "0 0.30", 112),
        ("XRAY1", "1 0 0", "359 1 1", 200),
        ("XRAY2", "0 0 0", "1 3 1", 200),
    ],
)
def test_distances(kind, first, second, distance):
    assert edges(cities(kind, first, second)) == f"1-2:{distance}"
    assert edges(cities(kind, first, second).lower()) == f"1-2:{distance}"


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
    ],
)
def test_layouts(layout, numbers):
    assert edges(explicit(layout, numbers)) == "1-2:12 1-3:13 1-4:14 2-3:23 2-4:24 3-4:34"


@pytest.mark.parametrize(("layout", "data"), [("EDGE_LIST", "1 2\n1 3"), ("ADJ_LIST", "1 2 3 -1")])
def test_listed_edges(layout, data):
    text = f"TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: {layout}\nEDGE_DATA_SECTION\n{data}\n-1"
    assert edges(text) == "1-2:1 1-3:1"


def test_geographical_positions_have_north_up():
    vertex = reading(cities("GEO", "10.30 20", "0 0")).instance.vertices[0]
    assert (vertex.x, vertex.y) == pytest.approx((20, -10.5))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (cities("GEOM", "0 0", "1 1"), "“GEOM” is not supported"),
        ("TYPE: ATSP\n" + explicit("FULL_MATRIX", ""), "asymmetric"),
        ("TYPE : TOUR\nDIMENSION : 2\nTOUR_SECTION\n1 2 -1", "a TSPLIB tour"),
        (cities("EUC_2D", "0 0", "1"), "5 numbers where the header calls for 6"),
        (cities("EUC_2D", "0 0", "1 x"), "line 5 is “x”"),
        (explicit("FULL_MATRIX", " ".join(map(str, range(16)))), "not symmetric"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ReadError, match=words):
        reading(text)
