from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.wording import Names, in_full, number, shown


@given(st.fractions() | st.integers().map(lambda n: Fraction(n, 10**20)))
def test_a_number_is_exact_or_says_that_it_is_not(value):
    text = number(value)
    assert Fraction(in_full(text).replace("−", "-")) == value
    assert shown(text) == in_full(text) or shown(text).startswith("≈")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("307/6", "307/6"),
        ("1.33", "1.33"),
        ("3252/25", "130.08"),
        ("3/10", "3/10"),
        ("-5/2", "−5/2"),
        ("1234/2917", "≈ 0.42"),
        ("4999/10001", "≈ 0.4999"),
        ("1000/1001", "≈ 0.999"),
        ("1e-11", "≈ 1.00e-11"),
    ],
)
def test_how_numbers_read(value, text):
    assert shown(number(Fraction(value))).replace("\u202f", " ") == text


def test_equal_labels_and_parallel_edges_are_told_apart():
    vertices = [Vertex("1", label="Rome"), Vertex("2", label="Rome"), Vertex("3", label="Pisa")]
    names = Names(Instance(vertices, [Edge("1", "3"), Edge("3", "1"), Edge("2", "3")]))
    assert names.edges(range(3)) == "Rome (1)–Pisa #1, Pisa–Rome (1) #2 and Rome (2)–Pisa"
    assert names.edges(range(3), most=2) == "Rome (1)–Pisa #1 and 2 more"


def test_a_name_cannot_pose_as_a_number():
    name = Names(Instance([Vertex(number(Fraction(1234, 2917)))], [])).vertices(
        [number(Fraction(1234, 2917))]
    )
    assert shown(name) == in_full(name)
