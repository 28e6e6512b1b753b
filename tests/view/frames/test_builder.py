from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.strategies import instances
from wdviz.algorithms import run
from wdviz.formats.own.samples import samples
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.residual import fractional_loads, residuals
from wdviz.model.settings import Settings
from wdviz.model.wording import in_full
from wdviz.view.frames.builder import film_of
from wdviz.view.frames.family import Families
from wdviz.view.frames.layout import drawing_scale, placed
from wdviz.view.player.payload import film_data, to_json
from wdviz.view.tables import course_table, edge_table, vertex_table

SETTINGS = st.builds(
    Settings,
    problem=st.sampled_from(["network", "tree"]),
    objective=st.sampled_from(["cost", "load"]),
    pace=st.sampled_from(["paper", "batch"]),
    drop=st.sampled_from(["eager", "lazy"]),
    prune=st.booleans(),
    beta=st.sampled_from([None, None, 0]),
)


def exact(text):
    return Fraction(in_full(text))


@given(instances(), SETTINGS)
def test_every_frame_shows_the_numbers_of_the_trace(instance, settings):
    trace = run(instance, settings)
    film, states = film_of(trace), list(residuals(trace))
    assert film.frames[-1].phase == {"solved": "result"}.get(trace.status, trace.status)
    assert to_json(film_data(film)).count('"narration"') == len(film.frames) + len(film.folds)
    for scene in film.scenes():
        index, phase = scene.frame.iteration, scene.frame.phase
        if phase == "result":
            assert {i for i, e in scene.edges.items() if e.style == "fixed"} == set(trace.edges)
            for v, bound in trace.bounds.items():
                load, _, shown_bound = scene.vertices[instance.index[v]].badge.split(" ")
                assert (exact(load), exact(shown_bound)) == (trace.loads[v], bound)
        if phase not in ("solve", "fix"):
            continue
        iteration = trace.iterations[index]
        state = states[index + (phase == "fix")]
        bounds = {**states[index].bounds, **(iteration.lowered if phase == "fix" else {})}
        x = {i: value for i, value in iteration.x.items() if i in state.live}
        drawn = {i: e for i, e in scene.edges.items() if e.style in ("one", "fractional")}
        assert {i: exact(look.label) for i, look in drawn.items()} == x
        loads = fractional_loads(instance, x, iteration.y)
        for v, bound in bounds.items():
            look = scene.vertices[instance.index[v]]
            assert [*map(exact, look.badge.split(" ")[::2])] == [loads[v], bound]
            assert (look.style == "tight") == (v in iteration.tight)


@given(instances(), SETTINGS)
def test_every_equation_adds_up(instance, settings):
    trace = run(instance, settings)
    families = Families(trace, film_of(trace).drawing)
    for index, iteration in enumerate(trace.iterations[:3]):
        for region in families.of(index):
            working, need = in_full(region.equation).split("\n")
            _, *terms, total = working.split(" = ")
            assert Fraction(total) == sum(iteration.x.get(i, 0) for i in region.edges)
            assert Fraction(total) == Fraction(need.split(" ")[-1])
            assert all(sum(map(Fraction, t.split(" + "))) == Fraction(total) for t in terms)


def test_the_tables_hold_an_iteration_exactly():
    instance = samples()["01-first-look"]
    trace = run(instance, Settings())
    edges = edge_table(trace, 0).set_index("Edge")
    assert edges.loc["e–g"].tolist() == ["1/2", "1/4 + 1/4", "4", "μ = 2", "undecided"]
    assert edges.loc["d–e", "State"] == "removed now"
    vertices = vertex_table(trace, 1).set_index("Vertex")
    assert vertices.loc["f"].tolist() == ["3", "3", "4", 2, "tight"]
    assert vertices.loc["c", "State"] == "dropped in 1"
    assert course_table(trace).iloc[1].tolist() == [2, "1", "32", "33", "4"]


@pytest.mark.parametrize("size", [0, 1, 2, 3, 9, 160])
def test_every_vertex_gets_a_place_of_its_own(size):
    names = [str(i) for i in range(size)]
    star = Instance([Vertex(n) for n in names], [Edge("0", n) for n in names[1:-2]])
    layout = placed(star)
    assert len({(v.x, v.y) for v in layout.vertices}) == size
    assert layout == placed(star)
    assert 0 < drawing_scale(layout) < 100


def test_given_positions_are_kept():
    vertices = [Vertex("a", x=1.5, y=-2), Vertex("b"), Vertex("c", x=4, y=3), Vertex("d")]
    layout = placed(Instance(vertices, [Edge("a", "b"), Edge("b", "c")]))
    assert layout.vertices[::2] == tuple(vertices[::2])
    assert len({(v.x, v.y) for v in layout.vertices}) == 4
