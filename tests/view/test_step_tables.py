"""The tables below the player agree with the picture of the step, and know nothing later."""

from dataclasses import replace
from fractions import Fraction

import pytest

import wdviz
from tests.cases import random_runs
from tests.cited import every_fractional_run
from tests.films import film_of
from wdviz.formats.own.samples import samples
from wdviz.model.residual import cost_of
from wdviz.model.wording import in_full
from wdviz.view.step_tables import StepTables

FIRST = wdviz.solve(samples()["01-first-look"])


def records(table):
    """As `to_dict("records")`, which takes a cell at a time."""
    columns = table.columns.tolist()
    return [dict(zip(columns, row, strict=True)) for row in table.to_numpy(object).tolist()]


def read(trace, frames, step):
    now = StepTables(trace, frames, step)
    edges, vertices = (records(table) for table in (now.edges(), now.vertices()))
    return (
        {row[trace.instance.names.noun.title()]: row for row in edges},
        vertices,
        records(now.course()),
    )


def value(text):
    return Fraction(in_full(text))


def check(trace):
    film, names = film_of(trace), trace.instance.names
    fixed, removed, dropped = [], set(), set()
    size = len(trace.instance.ids)
    at_one, at_zero = ("reversed", "kept") if film.drawing.reverses else ("fixed", "removed")
    for step, scene in enumerate(film.scenes()):
        edges, vertices, course = read(trace, film.frames, step)
        frame = scene.frame
        assert len(edges) == len(trace.instance.edges)
        if frame.phase == "result":
            assert [value(row.get("Load taken", "0")) for row in vertices] == [
                *trace.totals.values()
            ]
            taken = {e for e, row in edges.items() if row["State"].startswith((at_one, "taken"))}
            assert taken == set(map(names.edge, trace.edges))
            assert not any("x*" in row or row["State"] == "undecided" for row in edges.values())
        if frame.iteration is None or trace.settings.copies:
            continue
        iteration = trace.iterations[frame.iteration]
        fixed += iteration.fixed * (frame.phase == "fix")
        removed.update(frame.fresh_edges * (frame.phase == "remove"))
        dropped.update(frame.fresh_vertices * (frame.phase == "drop"))
        dropped.update(size + place for place in frame.fresh_groups)
        for i in range(len(trace.instance.edges)):
            row = edges[names.edge(i)]
            assert row["State"].startswith(at_one) == (i in fixed)
            assert row["State"].startswith(at_zero) == (i in removed)
            assert row.get("x*", "") == str(iteration.x.get(i, 0)) * (row["State"] == "undecided")
        for position, row in enumerate(vertices):
            look = scene.vertices[position] if position < size else scene.groups[position - size]
            assert row["State"].startswith(("dropped", "in-degree")) == (position in dropped)
            if look.style in ("tight", "slack") and row.get("Lower left"):
                upper = f"{row['Bound left']}]" if row.get("Bound left") else "∞)"
                told = f"{row['Load of x*']} ∈ [{row['Lower left']}, {upper}"
                assert look.badge.replace("−", "-").removesuffix(" left") == told
                assert row["State"] == look.style
            elif look.style in ("tight", "slack"):
                load, _, left = in_full(look.badge).replace("−", "-").removesuffix(" left").split()
                assert (value(row["Load of x*"]), value(row["Bound left"])) == (
                    value(load),
                    value(left),
                )
                assert row["State"] == look.style
            elif look.style == "dropped":
                whole = value(row["Load of x*"]) + value(row["Load taken"])
                assert whole == value(in_full(look.badge).split()[0])
        assert len(course) == frame.iteration + 1
        assert value(course[-1]["Cost fixed"]) == cost_of(trace.instance, fixed)


def test_the_tables_agree_with_the_picture():
    for trace in *random_runs(40), *every_fractional_run(2):
        check(trace)


@pytest.mark.parametrize("name", samples())
def test_so_they_do_in_every_sample(name):
    check(wdviz.solve(samples()[name], families=False))


def test_what_an_iteration_will_decide_does_not_show_at_its_lp():
    frames = film_of(FIRST).frames
    for step, frame in enumerate(frames):
        if frame.phase == "solve":
            *before, last = FIRST.iterations[: frame.iteration + 1]
            undecided = replace(last, fixed=(), dropped=(), lowered={})
            cut = replace(FIRST, iterations=(*before, undecided), edges=(), loads={})
            assert read(cut, frames[: step + 1], step) == read(FIRST, frames, step)


def test_before_the_first_lp_there_is_only_the_instance():
    frames = film_of(FIRST).frames
    edges, vertices, course = read(FIRST, frames, 0)
    assert edges["g–h"].keys() == {"Edge", "Cost", "Weights", "State"} and not course
    assert {row["State"] for row in edges.values()} == {"undecided"}
    assert vertices[0] == {"Vertex": "a", "Bound": "5", "Undecided": "3", "State": "bounded"}
    assert read(FIRST, frames, 1)[0]["g–h"]["State"] == "deleted in Step 1"


def test_the_search_does_not_give_r_away():
    trace = wdviz.solve(samples()["12-least-load-network"])
    frames = film_of(trace).frames
    assert "Bound" not in read(trace, frames, 0)[1][0]
    for step, probe in enumerate(trace.probes, 1):
        edges, vertices, _ = read(trace, frames, step)
        assert vertices[0].get("Bound") == (probe.least and str(probe.least))
        heavy = sum(edge.threshold > probe.threshold for edge in trace.instance.edges)
        assert sum(row["State"] == "above the threshold" for row in edges.values()) == heavy
    assert read(trace, frames, len(trace.probes) + 1)[1][0]["Bound"] == "17/3"


@pytest.mark.parametrize("name", ["35-goemans", "36-splitting-off"])
def test_each_move_shows_when_it_is_made(name):
    trace = wdviz.solve(samples()[name])
    frames = film_of(trace).frames
    size = sum(len(step.fixed) for step in trace.iterations)
    for step, move in enumerate(trace.moves, len(frames) - 1 - len(trace.moves)):
        size += len(move.added) - len(move.removed)
        assert sum(value(row["Load taken"]) for row in read(trace, frames, step)[1]) == 2 * size
