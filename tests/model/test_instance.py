from decimal import Decimal
from fractions import Fraction

import pytest

from tests.strategies import instance_of, k4
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.errors import InputError
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.numbers import exact
from wdviz.model.settings import Settings


@pytest.mark.parametrize("written", [0.1, "0.1", "1/10", " 1 / 10 ", "1e-1", Decimal("0.1")])
def test_a_tenth_is_exact_however_it_is_written(written):
    assert exact(written, "The cost") == Fraction(1, 10)


@pytest.mark.parametrize(
    "written", ["", "abc", "1/0", "1e999", "9" * 101, True, None, float("nan"), float("inf")]
)
def test_what_is_no_number_is_refused_with_its_place(written):
    with pytest.raises(InputError, match=r"^The cost of edge 4 "):
        exact(written, "The cost of edge 4")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Vertex("a", -1), "bound of vertex “a”.*0 or more"),
        (lambda: Vertex("a", x=1), "one coordinate"),
        (lambda: Vertex(""), "non-empty text"),
        (lambda: Edge("a", "b", mu=-1), "mu of the edge from “a” to “b”"),
        (lambda: Instance([Vertex("a")] * 2, []), "Two vertices have the id “a”"),
        (lambda: Instance([Vertex("a")], [Edge("a", "z")]), "Edge 0 ends at “z”"),
        (lambda: Instance([Vertex("a")], [Edge("a", "a")]), "Edge 0 is a loop"),
        (lambda: Pair("a", "a", 1), "names one vertex twice"),
        (lambda: Connectivity(k="3/2"), "whole number"),
        (lambda: instance_of([], Connectivity(pairs=[Pair("a", "z", 1)]), a=1), "names “z”"),
        (lambda: Settings(pace="fast"), "Use one of: paper, batch"),
        (lambda: Settings(alpha="1/2"), "1 or more"),
        (lambda: Settings(problem="tree", alpha=2), "a tree needs α = 1"),
    ],
)
def test_bad_input_names_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_f_is_the_largest_requirement_across_the_cut():
    instance = instance_of(k4().edges, Connectivity(k=1, pairs=[Pair("a", "b", 3)]))
    sides = ["", "a", "ab", "c", "bcd", "abcd"]
    assert [instance.requirement(set(side)) for side in sides] == [0, 3, 1, 1, 3, 0]


def test_a_table_entry_holds_for_the_complement_too():
    odd = k4().with_requirement(lambda side: int(len(side) == 1))
    assert [odd.requirement(set(side)) for side in ("a", "ab", "abc")] == [1, 0, 1]


def test_an_f_that_is_not_skew_supermodular_is_refused_with_two_sets():
    with pytest.raises(InputError, match=r"X = \{a, b\} and Y = \{a, c\}"):
        k4().with_requirement(lambda side: int(len(side) == 2))


def test_a_general_f_is_limited_to_twelve_vertices():
    with pytest.raises(InputError, match="limited to 12 vertices"):
        Instance([Vertex(str(i)) for i in range(13)], []).with_requirement(len)
