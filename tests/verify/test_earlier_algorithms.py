"""The verifier rejects a tampered run of each earlier algorithm, and says why."""

from dataclasses import replace

import pytest

from tests.algorithms.cases import complete, sample_run, solved
from wdviz.model.trace import Move
from wdviz.verify import verify

NAMES = ["jain", "lau-et-al", "lau-singh", "singh-lau", "goemans", "splitting-off"]


def fault(trace, **changes):
    assert verify(trace).ok
    verdict = verify(replace(trace, **changes))
    assert not verdict.ok
    return verdict.fault


def first_changed(trace, **changes):
    return fault(trace, iterations=(replace(trace.iterations[0], **changes), *trace.iterations[1:]))


def move_changed(trace, index, **changes):
    moves = list(trace.moves)
    moves[index] = replace(moves[index], **changes)
    return fault(trace, moves=tuple(moves))


def edge(trace, name):
    return next(i for i, e in enumerate(trace.instance.edges) if {e.u, e.v} == set(name))


@pytest.mark.parametrize("name", NAMES)
def test_claims_that_every_run_makes(name):
    trace = sample_run(name)
    assert "the cost" in fault(trace, cost=trace.cost - 1)
    assert "copies of edge" in fault(trace, edges=trace.edges[1:])
    assert "the setting pace" in fault(trace, settings=replace(trace.settings, pace="paper"))
    looser = replace(trace.guarantee, cost_limit=trace.guarantee.cost_limit + 1)
    assert "limit on the cost" in fault(trace, guarantee=looser)
    assert fault(trace, moves=(*trace.moves, Move(kind="split")))
    assert fault(trace, iterations=trace.iterations[:-1])


@pytest.mark.parametrize("name", ["jain", "lau-singh", "singh-lau", "goemans", "splitting-off"])
def test_an_edge_picked_out_of_turn(name):
    trace = sample_run(name)
    first = trace.iterations[0]
    early = min(first.x, key=lambda i: i in first.fixed)
    assert "picks of edge" in first_changed(trace, fixed=(*first.fixed, early))


@pytest.mark.parametrize(
    ("name", "vertex"),
    [("lau-et-al", "h"), ("lau-singh", "h"), ("singh-lau", "e"), ("goemans", "a")],
)
def test_a_bound_dropped_too_soon(name, vertex):
    trace = sample_run(name)
    dropped = (*trace.iterations[0].dropped, vertex)
    assert f"drops at {vertex}" in first_changed(trace, dropped=dropped)


def test_a_bound_lowered_by_the_wrong_amount():
    assert "lowered bound of h" in first_changed(sample_run("lau-et-al"), lowered={"h": 1})


def test_weights_under_a_degree_algorithm():
    trace = sample_run("singh-lau")
    edges = (replace(trace.instance.edges[0], wu=2), *trace.instance.edges[1:])
    assert "unit weights" in fault(trace, instance=replace(trace.instance, edges=edges))


def test_goemans_moves():
    trace = sample_run("goemans")
    heads, edges = trace.moves[0].heads, trace.instance.edges
    inward = {i: "d" if "d" in (edges[i].u, edges[i].v) else head for i, head in heads.items()}
    assert "arrows enter d" in move_changed(trace, 0, heads=inward)
    assert "just the support" in move_changed(trace, 0, heads=dict(list(heads.items())[1:]))
    dearest = max(heads, key=lambda i: edges[i].cost)
    assert "a cheaper forest" in move_changed(trace, 1, added=(dearest,))
    turn, swap = next((i, move) for i, move in enumerate(trace.moves) if move.removed)
    assert "arrows leave" in move_changed(trace, turn, added=swap.added[:1], removed=())
    assert "one edge larger" in move_changed(trace, turn, removed=())


def test_splitting_off_moves():
    trace = sample_run("splitting-off")
    assert "T does not fit" in move_changed(trace, 0, vertices=("a", "b"))
    assert "T is not matched" in move_changed(trace, 1, added=(edge(trace, "ab"),))
    assert "far ends" in move_changed(trace, 2, added=(edge(trace, "ac"),))
    assert "not over its bound" in move_changed(trace, 2, vertices=("a",))
    assert "more than one neighbour" in move_changed(trace, 2, kind="delete", added=())
    barred = {"removed": (edge(trace, "ae"), edge(trace, "be")), "added": (edge(trace, "ab"),)}
    assert "too few edges round {d, e}" in move_changed(trace, 3, **barred)


@pytest.mark.parametrize("most_matched", [22, 0])
def test_a_matching_that_is_not_the_cheapest(most_matched, monkeypatch):
    monkeypatch.setattr("wdviz.verify.algorithms.splitting_off.MOST_MATCHED", most_matched)
    trace = solved(sample_run("every-algorithm").instance.with_bound(2), "splitting-off")
    odd = trace.moves[0].vertices
    halves = odd[: len(odd) // 2], odd[len(odd) // 2 :]
    across = tuple(edge(trace, pair) for pair in zip(*halves, strict=True))
    assert "there is one that costs" in move_changed(trace, 1, added=across)
    assert any("blossom" in line for line in verify(trace).skipped) == (not most_matched)


def test_false_claims_of_infeasibility():
    odd = solved(complete("abc", k=3).with_bound(3), "splitting-off")
    for k, bound, reason in ((2, 3, "met exactly"), (2, 2, "even sum")):
        instance = complete("abc", k=k).with_bound(bound)
        assert reason in fault(odd, instance=instance, bounds=instance.bounds)
    short = solved(complete("abc", k=3).with_bound(2), "splitting-off")
    assert "no contradiction" in fault(short, instance=short.instance.with_k(2))
