from io import BytesIO

from PIL import Image

import wdviz
from tests.algorithms.test_own_rule import wild_run
from tests.cases import random_runs
from tests.exports import FIRST_LOOK, exported, sample
from tests.films import film_of
from wdviz.model.wording import number
from wdviz.view.export.pictures import pictures


def test_only_what_leaves_x_alone_is_folded_and_a_fold_says_what_happened_in_it():
    folds = 0
    for trace in [*random_runs(120), *map(wild_run, range(30))]:
        film, steps = film_of(trace), trace.iterations
        for fold in film.folds:
            folds += 1
            fixed, dropped = [], []
            for step in range(fold.first, fold.last + 1):
                frame = film.frames[step]
                assert frame.iteration > 0 and not frame.was and step not in film.changes
                if frame.phase == "fix":
                    fixed += steps[frame.iteration].fixed
                    assert all(steps[frame.iteration].x[i] == 1 for i in frame.fresh_edges)
                if frame.phase == "drop":
                    dropped += steps[frame.iteration].dropped
                    assert step + 1 not in film.changes
            assert fold.fresh_edges == tuple(fixed)
            assert fold.fresh_vertices == trace.instance.positions(dropped)
            cost = number(sum(trace.instance.edges[i].cost for i in fixed))
            assert (f"at cost {cost}." in fold.narration) == bool(fixed)
            assert ("dropped" in fold.narration) == bool(dropped)
    assert folds > 50


def test_dantzig42_takes_a_quarter_of_the_clicks(corpus):
    film = film_of(wdviz.solve(wdviz.load(corpus / "tsplib/dantzig42.tsp"), k=2, bound=2))
    assert 4 * (len(film.key_steps()) - 1) <= len(film.frames) - 1 == 138


def test_slides_and_animations_can_follow():
    source = sample(FIRST_LOOK)
    film, steps = source.film, source.film.key_steps()
    assert len(steps) < len(film.frames)
    animation = Image.open(BytesIO(exported(source, "gif", key_steps=True).data))
    assert animation.n_frames == len(steps)
    fold = film.folds[0]
    (slide,) = pictures(film, source.families, [fold.last], folded=True)
    assert "x* stays as it is." in slide.text and f"{fold.last + 1} / 32" in slide.text
