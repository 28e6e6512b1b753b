"""Each sample shows what its description says."""

from collections import Counter
from fractions import Fraction

from tests.algorithms.cases import is_fractional, sample, sample_run, solved
from tests.films import film_of
from wdviz.algorithms import misfits
from wdviz.model.settings import EARLIER_ALGORITHMS

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)


def at(trace, vertex, edges):
    return [i for i in edges if vertex in (trace.instance.edges[i].u, trace.instance.edges[i].v)]


def excess(trace):
    return {v: trace.loads[v] - b for v, b in trace.instance.bounds.items() if trace.loads[v] > b}


def test_every_algorithm():
    instance = sample("every-algorithm")
    names = ("weighted", *EARLIER_ALGORITHMS)
    assert misfits(instance).keys().isdisjoint(names) and instance.connectivity.k == 2
    runs = [solved(instance, name) for name in names]
    runs.append(solved(instance, "weighted", problem="tree"))
    assert all(map(is_fractional, runs))
    assert [trace.settings.algorithm for trace in runs if not excess(trace)] == ["splitting-off"]
    trees = [trace for trace in runs if trace.settings.problem == "tree"]
    assert [trace.cost < trace.lp_value for trace in trees] == [True] * 3


def test_jain():
    first, second = sample_run("jain").iterations
    assert Counter(first.x.values()) == {HALF: 7, QUARTER: 6}
    assert [first.x[i] for i in first.fixed] == [HALF] * 7
    assert {first.x[i] for i in second.fixed} == {QUARTER}


def test_lau_et_al():
    trace = sample_run("lau-et-al")
    first = trace.iterations[0]
    assert [first.x[i] for i in at(trace, "h", first.x)] == [HALF] * 6
    assert (trace.bounds["h"], first.lowered, trace.loads["h"]) == (3, {"h": 0}, 6)
    assert trace.cost == 2 * trace.lp_value


def test_lau_singh():
    trace = sample_run("lau-singh")
    first = trace.iterations[0]
    assert [first.x[i] for i in at(trace, "h", first.x)] == [HALF] * 8
    assert not at(trace, "h", first.fixed) and not excess(trace)
    assert solved(trace.instance, "lau-et-al").loads["h"] == 2 * trace.bounds["h"]


def test_singh_lau():
    trace = sample_run("singh-lau")
    assert is_fractional(trace)
    assert all(step.x[i] == 1 for step in trace.iterations for i in step.fixed)
    assert trace.bounds.keys() - {v for step in trace.iterations for v in step.dropped} == {"e"}
    assert excess(trace) == {"d": 1} and trace.cost < trace.lp_value


def test_goemans():
    _, *exchanges = sample_run("goemans").moves
    assert not any(move.removed for move in exchanges[:3])
    assert any(move.removed for move in exchanges)


def test_splitting_off():
    trace = sample_run("splitting-off")
    (first,) = trace.iterations
    assert set(first.x.values()) == {Fraction(3, 2)} and set(Counter(first.fixed).values()) == {2}
    assert len(at(trace, "d", first.fixed)) == trace.instance.bounds["d"] + 1
    assert [move.kind for move in trace.moves] == ["parity", "matching", "split", "split"]
    assert sum("would save more" in frame.narration for frame in film_of(trace).frames) == 1
