"""The searches and experiments, on runs with arcs, groups or lower bounds."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import wdviz
from tests.cited import KINDS, fractional_runs, infeasible_runs
from wdviz.algorithms import run
from wdviz.explain.curve import find_stops
from wdviz.explain.optimum import find_optimum, optimum_card
from wdviz.explain.point import Telling
from wdviz.lab.parametric import piece_at
from wdviz.lab.tidy import tidy
from wdviz.lab.what_if import edited
from wdviz.lp import solve_lp
from wdviz.model.errors import InputError
from wdviz.model.progress import silent


def keeps_bounds(instance, chosen):
    arcs = [instance.edges[i] for i in chosen]
    for v in instance.vertices:
        load = sum(e.v == v.id and not instance.root for e in arcs)
        load += sum(e.wu for e in arcs if e.u == v.id)
        if load < (v.lower or 0) or (v.bound is not None and load > v.bound):
            return False
    counts = ((len({*g.edges} & {*chosen}), g) for g in instance.groups)
    return all((g.lower or 0) <= n and (g.bound is None or n <= g.bound) for n, g in counts)


def connects(instance, chosen):
    ids, edges = instance.ids, instance.edges
    if not instance.directed:
        tree = nx.MultiGraph((edges[i].u, edges[i].v) for i in chosen)
        return len(tree) == len(ids) and nx.is_tree(tree)
    arcs = [(e.v, e.u) if i in chosen else (e.u, e.v) for i, e in enumerate(edges)]
    arcs = [(edges[i].u, edges[i].v) for i in chosen] if instance.root else arcs
    sets = (s for size in range(1, len(ids)) for s in combinations(ids, size))
    entering = (sum(v in s and u not in s for u, v in arcs) for s in sets if instance.root not in s)
    return all(amount >= instance.connectivity.k for amount in entering)


def by_brute_force(instance):
    """No cost is negative where there is a root, so k arcs into each other vertex will do."""
    edges, least = instance.edges, instance.connectivity.k * (len(instance.ids) - 1)
    sizes = range(len(edges) + 1) if instance.directed and not instance.root else [least]
    choices = (c for size in sizes for c in combinations(range(len(edges)), size))
    good = (c for c in choices if keeps_bounds(instance, c) and connects(instance, c))
    return min((sum(edges[i].cost for i in c) for c in good), default=None)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if "two" not in kind])
def test_the_optimum_is_that_of_brute_force(kind):
    size = 6 if "pin" in kind else 5
    for trace in (*fractional_runs(kind, 2, size), *infeasible_runs(kind, 1, size)):
        found = find_optimum(trace, 60, silent)
        assert found.value == by_brute_force(trace.instance)
        if found.value is not None:
            assert keeps_bounds(trace.instance, found.edges)
            assert connects(trace.instance, found.edges)
        told = " ".join(getattr(block, "text", "") for block in optimum_card(trace, found).blocks)
        assert ("even the LP" in told) == (trace.status == "infeasible")
        assert ("any rounding" in told) == (trace.status == "solved" and found.value is None)


def test_the_optimum_ignores_the_groups_where_the_algorithm_does():
    instance = wdviz.load("kiraly")
    trace = run(instance, replace(instance.settings, algorithm="singh-lau"))
    assert find_optimum(trace, 60, silent).value == by_brute_force(replace(instance, groups=()))
    assert by_brute_force(instance) != by_brute_force(replace(instance, groups=()))


@pytest.mark.parametrize("kind", KINDS)
def test_a_curve_gives_the_first_lp_of_the_edited_instance(kind):
    trace = fractional_runs(kind, 2)[0]
    fractional = min(trace.iterations[0].x, key=trace.iterations[0].x.get)
    for item, field in ((fractional, "cost"), ("a", "bound"), ("c", "bound")):
        stops = find_stops(trace, item, silent)
        least = 0 if field == "cost" else trace.instance.lower.get(item, 0)
        for t in [t for t in stops.optima if t >= least][::2]:
            after = run(edited(trace.instance, item, {field: t}), trace.settings)
            piece = piece_at(stops.curve, t)
            assert after.lp_value == (piece and piece.value(t))
            assert (stops.optima[t] is None) == (piece is None)


def midpoint(one, other):
    return {i: (one.get(i, 0) + other.get(i, 0)) / Fraction(2) for i in {*one, *other}}


@pytest.mark.parametrize("kind", KINDS)
def test_x_is_extreme_and_the_only_optimum_under_its_costs_but_a_midpoint_is_not(kind):
    for trace in fractional_runs(kind, 2):
        instance, x = trace.instance, dict(trace.iterations[0].x)
        found = wdviz.inspect(instance, x)
        assert found.extreme and set(found.tight) == set(trace.iterations[0].tight)
        assert solve_lp(replace(found.lp, instance=found.with_costs())).x == x
        upside_down = replace(instance, edges=[replace(e, cost=-e.cost) for e in instance.edges])
        other = solve_lp(replace(found.lp, instance=upside_down)).x
        between = wdviz.inspect(instance, midpoint(x, other))
        assert between.feasible and between.extreme == (other == x)
        if between.ends:
            assert all(wdviz.inspect(instance, end.x).feasible for end in between.ends)
            assert midpoint(*(end.x for end in between.ends)) == between.point.x


@pytest.mark.parametrize("kind", KINDS)
def test_a_whole_point_is_feasible_just_if_it_is_a_solution(kind):
    for trace in fractional_runs(kind, 2):
        instance, best = trace.instance, find_optimum(trace, 60, silent).edges
        for chosen in (trace.edges, best, *({*best} ^ {i} for i in range(6))):
            found = wdviz.inspect(instance, dict.fromkeys(chosen, 1))
            assert (not found.over) == keeps_bounds(instance, chosen)
            assert (not found.violated) == connects(instance, chosen)
            told = Telling(found)
            assert told.picture(()).narration == told.verdict()
            assert (
                found.feasible
                or not found.violated
                or " is violated" in told.verdict()
                or "|V|" in told.verdict()
            )


def swept(*arguments, **options):
    with ThreadPoolExecutor(1) as executor:
        table = wdviz.sweep(*arguments, executor=executor, progress=False, **options)
    return table.to_dict("records")


def test_a_sweep_varies_epsilon_where_it_is_used():
    rows = swept("bansal-cost", algorithm=["nutov", "bansal-cost"], epsilon=["0", "1/4", "1/2"])
    assert [(row["epsilon"], row["beta"], row["cost_guarantee"]) for row in rows] == [
        (None, 3, 2),
        (0, None, None),
        (Fraction(1, 4), None, 4),
        (Fraction(1, 2), None, 2),
    ]
    assert "epsilon='1/4'" in rows[2]["open"]
    assert not {"epsilon", "miss"} & swept("first-look")[0].keys()


def test_a_sweep_says_how_far_a_count_ends_outside_its_bounds():
    runs = [*fractional_runs("groups with lower bounds"), *fractional_runs("reversal")]
    rows = swept([trace.instance for trace in runs])
    for trace, row in zip(runs, rows, strict=True):
        over = [trace.totals[key] - bound for key, bound in trace.bounds.items()]
        under = [least - trace.totals[key] for key, least in trace.lower.items()]
        assert row["miss"] == max(0, *over, *under) <= row["miss_guarantee"]
        assert row["worst_load"] == trace.totals[row["worst_vertex"]]
    assert any(row["miss"] for row in rows)
    (ignoring,) = swept("kiraly", algorithm="singh-lau")
    assert ignoring["reason"] == "This algorithm ignores the groups."
    assert ignoring["miss"] and ignoring["miss_guarantee"] is None


@pytest.mark.parametrize("sample", ["kiraly", "nutov", "reorient"])
def test_what_is_closed_says_so(sample):
    instance = wdviz.load(sample)
    for work in (lambda: tidy(wdviz.solve(instance)), lambda: wdviz.worst_case(instance)):
        with pytest.raises(InputError, match="is not offered for a run with"):
            work()


def test_a_bad_case_for_an_algorithm_that_ignores_groups_has_none():
    with pytest.warns(UserWarning, match="ignores the groups"):
        found = wdviz.worst_case(wdviz.load("kiraly"), steps=20, algorithm="weighted")
    assert found.instance.is_plain and found.instance.settings.algorithm == "weighted"
