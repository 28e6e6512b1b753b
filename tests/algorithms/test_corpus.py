"""First LP values of public instances."""

from fractions import Fraction

import pytest

from wdviz.algorithms import run
from wdviz.formats import load
from wdviz.model.settings import Settings

HELD_KARP = {
    "burma14": "3323",
    "ulysses16": "6859",
    "ulysses22": "7013",
    "gr17": "2085",
    "gr24": "1272",
    "fri26": "937",
    "bayg29": "1608",
    "bays29": "2013.5",
    "dantzig42": "697",
    "swiss42": "1272",
    "att48": "10604",
    "eil51": "422.5",
    "berlin52": "7542",
    "brazil58": "25354.5",
    "st70": "671",
    "eil76": "537",
    "pr76": "105120",
    "kroA100": "20936.5",
    "ch150": "6490.125",
    "si175": "21374.75",
    "a280": "2566",
}
CUT_LP = {
    "b01.stp": "72",
    "b02.stp": "72.5",
    "b04.stp": "49.5",
    "b10.stp": "71.5",
    "b18.stp": "167.5",
    "c01.stp": "71",
    "oddcycle3.stp": "3",
    "oddwheel3.stp": "4",
    "design432.stp": "6",
    "pace2018-track1-instance001.gr": "501",
    "pace2018-track2-instance027.gr": "8",
}


@pytest.mark.parametrize("name", HELD_KARP)
def test_held_karp_bound(corpus, name):
    instance = load(corpus / "tsplib" / f"{name}.tsp").with_k(2).with_bound(2)
    trace = run(instance, Settings(pace="batch"))
    assert (trace.status, trace.lp_value) == ("solved", Fraction(HELD_KARP[name]))


@pytest.mark.parametrize("name", CUT_LP)
def test_steiner_cut_lp(corpus, name):
    trace = run(load(corpus / "steinlib" / name), Settings(pace="batch"))
    assert (trace.status, trace.lp_value) == ("solved", Fraction(CUT_LP[name]))
