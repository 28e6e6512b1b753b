"""The frames of runs with arcs, groups or lower bounds, against the numbers of the run."""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

import networkx as nx
import pytest

import wdviz
from tests.algorithms.cases import sample_run
from tests.cited import every_fractional_run, fractional_runs
from tests.films import film_of
from tests.view.frames.test_adding_up import added, badged, exact
from wdviz.algorithms import run
from wdviz.explain.cards import Table
from wdviz.formats.own.samples import samples
from wdviz.model.groups import Group
from wdviz.model.residual import residuals
from wdviz.model.settings import EARLIER_ALGORITHMS
from wdviz.view.frames.family import Families
from wdviz.view.palette import EDGE_STYLES, THEMES, group_marks


@cache
def films():
    return [(trace, film_of(trace)) for trace in every_fractional_run()]


def reversals():
    return [(trace, film) for trace, film in films() if trace.settings.polytope.reverses]


def looks_by_key(trace, scene):
    vertices = {trace.instance.ids[v]: look for v, look in scene.vertices.items()}
    return vertices | {key: scene.groups[i] for i, key in enumerate(trace.instance.group)}


def test_groups_differ_in_shape_and_keep_the_colour_that_they_are_named_after():
    names = ["blue", "Dark Red", "cheap", "yellow wires", "hundred", *map(str, range(40))]
    marks = group_marks(names)
    assert len({mark.symbol for mark in marks}) == len(names)
    assert [marks[i].colour for i in (0, 1, 3)] == ["blue", "red", "gold"]
    assert not {mark.colour for mark in (marks[2], *marks[4:])} & {"blue", "red", "gold"}
    assert all(mark.colour in theme for mark in marks for theme in THEMES.values())


def test_a_row_shows_what_is_left_of_its_bounds_and_is_tight_as_the_lp_says():
    seen = Counter()
    for trace, film in films():
        states = list(residuals(trace))
        for scene in (scene for scene in film.scenes() if scene.frame.phase == "solve"):
            state, step = states[scene.frame.iteration], trace.iterations[scene.frame.iteration]
            looks = looks_by_key(trace, scene)
            assert {k for k, look in looks.items() if look.style == "tight"} == set(step.tight)
            rows = {k for k, look in looks.items() if look.style in ("tight", "slack")}
            assert rows == set(state.enforced)
            for key in state.lower:
                least, most = re.search(r"∈ \[(\S+), (\S+)[\])]", looks[key].badge).groups()
                assert exact(least) == state.lower[key]
                assert (None if most == "∞" else exact(most)) == state.bounds.get(key)
                seen[key in trace.instance.group, most == "∞"] += 1
    assert {group for group, _ in seen} == {unbounded for _, unbounded in seen} == {True, False}


def with_halves(trace):
    edges = range(len(trace.instance.edges))
    groups = Group("even", edges[::2], 1), Group("a", edges[: len(edges) // 2], lower=9)
    return run(replace(trace.instance, groups=groups), trace.settings)


def test_a_group_s_count_can_be_added_up_from_the_edges_that_carry_its_mark():
    least_load = next(s for s in samples().values() if s.settings.objective == "load")
    ignoring = [*map(sample_run, EARLIER_ALGORITHMS), wdviz.solve(least_load)]
    runs = [trace for trace, _ in films() if trace.instance.groups]
    phases = set()
    for trace in *runs, *map(with_halves, ignoring):
        film = film_of(trace)
        for scene in film.scenes():
            if trace.settings.copies and scene.frame.phase == "solve":  # "1/2 + 1 taken"
                continue
            for place, group in enumerate(film.drawing.groups):
                look = scene.groups[place]
                marked = [
                    scene.edges[i]
                    for i, shape in film.drawing.edges.items()
                    if group.symbol in [mark.symbol for mark in shape.marks]
                ]
                if look.style in ("tight", "slack"):
                    marked = [edge for edge in marked if edge.style != "fixed"]
                if look.equation:
                    phases.add(scene.frame.phase)
                    assert badged(look) == sum(Fraction(edge.amount or 0) for edge in marked)
    assert phases >= {"probe", "solve", "fix", "drop", "exchange", "matching", "result"}


def test_the_result_holds_every_total_against_its_bounds_and_the_guarantee():
    told = set()
    ignoring = with_halves(sample_run("jain"))
    for trace, film in *films(), (ignoring, film_of(ignoring)):
        *_, scene = film.scenes()
        instance, promise, said = trace.instance, trace.guarantee, scene.frame.narration
        bounds = {**instance.bounds, **instance.group_bounds}
        over = {k for k, bound in bounds.items() if trace.totals[k] > bound}
        under = {k for k, least in instance.lower.items() if trace.totals[k] < least}
        styles = {k: look.style for k, look in looks_by_key(trace, scene).items()}
        assert {k for k in styles if styles[k] == "over"} == over
        assert {k for k in styles if styles[k] == "under"} == under
        tables = [block for block in scene.frame.card.blocks if isinstance(block, Table)]
        rows = {row.cells[0]: row for table in tables for row in table.rows}
        for key in bounds.keys() | instance.lower.keys():
            _, total, given, *promised = rows[key].cells
            assert exact(total) == trace.totals[key] and rows[key].marked == (key in over | under)
            assert given.strip("])").split(" ")[-1] == str(bounds.get(key, "∞"))
            if key in promise.load_limits:
                assert exact(promised[0].strip("]").split(" ")[-1]) == promise.load_limits[key]
            if key in promise.lower_limits:
                assert promised[0].startswith(f"[{max(promise.lower_limits[key], 0)}, ")
        missed = len(over | under)
        assert ("is within its bound" in said) == (not missed)
        assert (f" {missed} bounds;" in said) == (missed > 1)
        if found := re.search(
            r"((?:group )?\w+) (?:has|carries) (\d+).* against (at least )?(\d+)\.",
            said.rsplit("bound", 1)[1],
        ):
            key = found[1]
            assert int(found[2]) == trace.totals[key] and key in (under if found[3] else over)
            assert int(found[4]) == (instance.lower if found[3] else bounds)[key]
            told.add(found[3])
        assert ("Nothing is promised of the cost" in said) == (promise.cost_limit is None)
    assert told == {None, "at least "}


def test_arcs_are_called_arcs_and_only_a_rooted_run_marks_the_root():
    for trace, film in films():
        instance, drawing = trace.instance, film.drawing
        assert {shape.arc for shape in drawing.edges.values()} == {instance.directed}
        assert [v.name for v in drawing.vertices if v.root] == [instance.root] * bool(instance.root)
        if not instance.directed:
            continue
        for frame in film.frames:
            looks = *frame.edges.values(), *frame.vertices.values()
            texts = frame.title, frame.narration, frame.card, frame.account, *looks
            assert not re.search(r"\b[Ee]dges?\b(?!=)", str(texts))
        assert not any(shape.weights and shape.weights[1] for shape in drawing.edges.values())
        for first, second in combinations(drawing.edges, 2):
            assert drawing.curve(first) not in (drawing.curve(second), drawing.curve(second)[::-1])
        assert ("prune" in [f.phase for f in film.frames]) == (trace.settings.algorithm == "nutov")


def test_a_reversal_never_loses_an_arc_and_ends_on_the_new_digraph():
    for trace, film in reversals():
        turned = set()
        for scene in film.scenes():
            if scene.frame.phase == "fix":
                turned.update(trace.iterations[scene.frame.iteration].fixed)
            assert not any(EDGE_STYLES[look.style].optional for look in scene.edges.values())
            heads = {i: look.head for i, look in scene.edges.items() if look.head is not None}
            assert heads == {i: film.drawing.edges[i].u for i in turned}
        shapes = film.drawing.edges.items()
        arcs = Counter((e.v, e.u) if i in heads else (e.u, e.v) for i, e in shapes)
        graph = nx.DiGraph((u, v, {"capacity": n}) for (u, v), n in arcs.items())
        for v in range(1, len(film.drawing.vertices)):
            flows = nx.maximum_flow_value(graph, 0, v), nx.maximum_flow_value(graph, v, 0)
            assert min(flows) >= trace.instance.connectivity.k
        held = {v: d for step in trace.iterations for v, d in step.held.items()}
        last = [*film.scenes()][-2]
        pins = {v: look.status for v, look in last.vertices.items() if look.style == "held"}
        assert pins.keys() == set(trace.instance.positions(held))
        for v, status in pins.items():
            assert status == f"in-degree pinned at {graph.in_degree(v, 'capacity')}"


def test_a_tight_set_of_a_reversal_is_drawn_small_and_named_for_the_arcs_that_it_counts():
    ways = Counter()
    for trace, film in reversals():
        instance, families = trace.instance, Families(trace, film.drawing)
        for index, state in zip(range(len(trace.iterations)), residuals(trace), strict=False):
            x = {**trace.iterations[index].x, **dict.fromkeys(state.fixed, 1)}
            regions = families.of(index)
            assert len(regions) == len(trace.iterations[index].laminar)
            for first, second in combinations([set(r.members) for r in regions], 2):
                assert first > second or first.isdisjoint(second)
            for region in regions:
                side = {instance.ids[v] for v in region.members}
                assert 2 * len(side) <= len(instance.ids)
                way, name = re.fullmatch("(into|out of) (.+)", region.name).groups()
                assert region.complement == (way == "out of")
                # The share of each crossing arc that now points that way.
                crossing = sum(
                    1 - x.get(i, 0) if (arc.v in side) == (way == "into") else x.get(i, 0)
                    for i, arc in enumerate(instance.edges)
                    if arc.crosses(side)
                )
                assert crossing == instance.connectivity.k
                row, need = region.equation.split("\n")
                gained, lost = ("out", "in") if way == "into" else ("in", "out")
                assert row.startswith(f"x*({gained}({name})) − x*({lost}({name})) = ")
                added(need.split(" = ", 1)[1].split(",")[0])
                assert added(row.split(" = ", 1)[1]) == exact(need.split(" ")[-1])
                ways[way, "reversed" in need] += 1
    assert len(ways) == 4


def test_a_rooted_set_s_equation_adds_up_the_arcs_that_enter_it():
    for trace, film in films():
        if trace.instance.root:
            for regions in Families(trace, film.drawing).of_all().values():
                for region in regions:
                    row, need = region.equation.split("\n")
                    assert added(row.split(" = ", 1)[1]) == exact(need.split(" ")[-1])
                    for shape in map(film.drawing.edges.get, region.edges):
                        assert shape.v in region.members and shape.u not in region.members


def test_the_last_move_of_bansal_shows_the_arcs_that_it_discards():
    runs = fractional_runs("b + 2")
    assert any(trace.moves[0].removed for trace in runs)
    for trace in runs:
        *_, move, result = film_of(trace).scenes()
        discarded = {i for i, look in move.edges.items() if look.label == "discarded"}
        assert discarded == set(trace.moves[0].removed)
        for scene in move, result:
            fixed = {i for i, look in scene.edges.items() if look.style == "fixed"}
            assert fixed == set(trace.edges)
            assert [badged(look) for look in scene.vertices.values()] == [*trace.loads.values()]


@pytest.mark.parametrize("name", ["40-kiraly", "45-reorient"])
def test_a_fold_tells_the_groups_that_it_drops_and_the_arcs_that_it_reverses(name):
    folded = [
        (trace, film, fold)
        for trace, film in films()
        if trace.settings.algorithm == samples()[name].settings.algorithm
        for fold in film.folds
    ]
    assert folded
    for trace, film, fold in folded:
        frames = film.frames[fold.first : fold.last + 1]
        assert set(fold.fresh_groups) == {g for frame in frames for g in frame.fresh_groups}
        assert not (trace.instance.directed and re.search("fixed|removed", fold.narration))


def test_a_stuck_run_on_arcs_ends_on_its_last_point():
    trace = wdviz.solve(samples()["42-nutov"], beta=0, alpha=1)
    last = film_of(trace).frames[-1]
    assert (trace.status, last.phase) == ("stuck", "stuck")
    assert last.narration.startswith("No arc has x* = 1") and len(last.account.blocks) == 2
