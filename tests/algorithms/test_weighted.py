from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, count
from pathlib import Path

import pytest

from tests.brute_force import assert_certified
from tests.strategies import geometric, instance_of, k4
from wdviz.algorithms import run
from wdviz.formats import load
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.errors import Cancelled, InputError
from wdviz.model.instance import Edge
from wdviz.model.residual import residuals
from wdviz.model.settings import Choice, Settings
from wdviz.rounding.families import family_of, with_families

SAMPLES = Path(__file__).parents[2] / "sample_graphs"
FIGURE_VALUES = {Fraction(1, 3): 18, Fraction(1, 6): 9, Fraction(1, 12): 18}
PENTAGON = instance_of([Edge(u, v) for u, v in ("ab", "bc", "cd", "de", "ea")], a=2, b=2, c=2)
COMPLETE = instance_of([Edge(u, v) for u, v in combinations("abcde", 2)])


def figure(vertices):
    found = map(load, sorted(SAMPLES.glob("*figure*.json")))
    return next(each for each in found if vertices(len(each.vertices)))


def test_figure_1_has_the_papers_point_and_is_stuck_with_beta_4():
    instance = figure(lambda size: size == 18)
    trace = run(instance, Settings(prune=False))
    assert (trace.status, trace.lp_value) == ("solved", Fraction(307, 6))
    assert Counter(trace.iterations[0].x.values()) == FIGURE_VALUES
    assert Counter(map(len, family_of(trace, 0))) == {1: 18, 3: 6, 6: 3}
    stuck = run(instance, Settings(prune=False, beta=4))
    assert (stuck.status, len(stuck.iterations), stuck.guarantee) == ("stuck", 1, None)
    assert run(instance, Settings()).status == "infeasible"


def test_figure_1_with_pendants_is_stuck_after_step_1():
    instance = figure(lambda size: size > 18)
    trace = run(instance, Settings(drop="lazy", beta=4))
    assert trace.status == "stuck"
    assert Counter(trace.iterations[-1].x.values()) == FIGURE_VALUES
    assert run(instance, Settings(drop="lazy")).status == "solved"


def test_a_symmetric_optimum_is_still_a_vertex():
    trace = run(COMPLETE, Settings())
    assert trace.lp_value == Fraction(5, 2)
    assert max(trace.iterations[0].x.values()) >= Fraction(1, 2)


def test_parallel_edges_are_distinct():
    wanted = Connectivity(pairs=[Pair("a", "b", 2)])
    trace = run(instance_of([Edge("a", "b", 1), Edge("a", "b", 3)], wanted), Settings())
    assert (trace.cost, trace.edges) == (4, (0, 1))


def test_step_1_deletes_what_no_solution_can_use():
    edges = [
        Edge("a", "b", wu=2, wv=1),
        Edge("a", "b", wu=1, wv=2),
        Edge("a", "b", mu=3),
        Edge("a", "b", mu="31/10"),
        Edge("a", "c", mu=100),
    ]
    instance = instance_of(edges, a="3/2", b="3/2")
    assert run(instance, Settings()).pruned == (0, 1, 3)
    assert run(instance, Settings(prune=False)).pruned == ()


def test_a_fixed_edge_lowers_a_bound_by_its_fractional_load():
    first = run(PENTAGON, Settings()).iterations[0]
    assert (first.x[0], first.fixed) == (Fraction(1, 2), (0,))
    assert first.lowered == {"a": Fraction(3, 2), "b": Fraction(3, 2)}


def test_ties_go_to_the_largest_x_and_the_fewest_edges_and_then_to_the_first():
    trace = run(geometric(12, 3), Settings())
    edges = trace.instance.edges
    for residual, step in zip(residuals(trace), trace.iterations, strict=False):
        assert step.fixed == tuple(sorted(step.x, key=lambda i, x=step.x: (-x[i], i))[:1])
        left = Counter(v for i in step.x.keys() - step.fixed for v in (edges[i].u, edges[i].v))
        assert step.dropped == tuple(sorted(residual.bounds, key=left.__getitem__)[:1])


def test_batch_pace_takes_all_that_qualify_and_lazy_drops_wait():
    (step,) = run(PENTAGON, Settings(pace="batch")).iterations
    assert (step.fixed, step.dropped) == ((0, 1, 2, 3, 4), ("a", "b", "c"))
    assert not any(step.dropped for step in run(PENTAGON, Settings(drop="lazy")).iterations)


def test_dropping_a_tight_bound_of_price_0_moves_x_to_a_vertex():
    # The bounds of b and c alone determine how the two shared edges are split.
    edges = [Edge("a", "d"), Edge("b", "c", mu=2), Edge("c", "e", mu=2), Edge("a", "b", 1, 0, 0)]
    trace = run(instance_of(edges, b=1, c=2, e=1), Settings())
    assert trace.iterations[0].y[1] == (Fraction(1, 2), Fraction(1, 2))
    assert_certified(trace)


def test_an_unchanged_x_is_not_solved_again():
    trace = run(k4(), Settings(), record_rounds=True)
    first, *later = trace.iterations
    assert first.rounds[-1].x == first.x
    assert [step.rounds for step in later] == [(), (), ()]
    assert all(step.duals is first.duals for step in later)


def test_a_choice_replaces_the_tie_break_and_keeps_the_past():
    instance = geometric(10, 1)
    plain = run(instance, Settings())
    edge = max(i for i, value in plain.iterations[2].x.items() if value >= Fraction(1, 2))
    vertex = plain.iterations[5].dropped[0]
    trace = run(instance, Settings(choices=(Choice(2, fix=edge, drop=vertex),)))
    assert trace.iterations[:2] == plain.iterations[:2]
    assert (trace.iterations[2].fixed, trace.iterations[2].dropped) == ((edge,), (vertex,))
    assert plain.iterations[2].fixed != (edge,)
    assert_certified(trace)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (Settings(choices=(Choice(1, fix=0),)), "iteration 2, edge 0 is not in the support"),
        (Settings(alpha=1, choices=(Choice(0, fix=1),)), r"edge 1 has x\* = 1/2.*≥ 1"),
        (Settings(choices=(Choice(0, drop="d"),)), "“d” has no bound"),
        (Settings(beta=1, choices=(Choice(0, drop="c"),)), "“c” has 2 edges left.*at most 1"),
        (Settings(drop="lazy", choices=(Choice(0, drop="c"),)), "lazy drops wait"),
        (Settings(choices=(Choice(9, fix=0),)), "iteration 10, but the run has"),
        (Settings(choices=(Choice(0, fix=0), Choice(0, fix=1))), "Iteration 1 has 2 choices"),
    ],
)
def test_an_illegal_choice_is_refused_with_its_numbers(options, message):
    with pytest.raises(InputError, match=message):
        run(PENTAGON, options)


def test_a_star_needs_a_bound_above_every_weight():
    star = instance_of([Edge("hub", leaf) for leaf in "abcd"])
    assert run(star, Settings(objective="load")).uniform_bound == 4


def test_r_can_be_a_threshold_that_the_lp_alone_would_undercut():
    triangle = instance_of([Edge(u, v, 1, 1, 1) for u, v in ("ab", "bc")] + [Edge("a", "c", mu=3)])
    trace = run(triangle, Settings(objective="load"))
    assert trace.uniform_bound == Fraction(3, 2)
    found = {probe.threshold: probe.least for probe in trace.probes}
    assert found == {1: 2, Fraction(3, 2): Fraction(6, 5)}


def test_odd_cuts_need_only_a_matching():
    trace = run(k4().with_requirement(lambda side: len(side) % 2), Settings())
    assert (trace.lp_value, len(trace.edges)) == (2, 2)


def test_families_take_the_smaller_side_and_near_vertices():
    ring = instance_of([Edge(str(i), str((i + 1) % 8)) for i in range(8)])
    spots = [0, 10, 11, 20, 21, 30, 31, 1]
    placed = [replace(v, x=x, y=0) for v, x in zip(ring.vertices, spots, strict=True)]
    family = family_of(run(replace(ring, vertices=placed), Settings()), 0)
    assert [side for side in family if len(side) > 1] == [{"1", "2"}]


@pytest.mark.parametrize("objective", ["cost", "load"])
def test_progress_can_stop_the_work_at_any_report(objective):
    instance, options, reports = geometric(8, 1), Settings(objective=objective), []

    def work(progress):
        return with_families(run(instance, options, progress), progress)

    trace = work(lambda activity, share: reports.append(share))
    assert len(reports) > 2 * len(trace.iterations)
    assert all(share is None or 0 <= share <= 1 for share in reports)
    for last in range(0, len(reports), 4):
        calls = count()

        def stop(activity, share, last=last, calls=calls):
            if next(calls) == last:
                raise Cancelled

        with pytest.raises(Cancelled):
            work(stop)
