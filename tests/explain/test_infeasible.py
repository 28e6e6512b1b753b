from dataclasses import replace
from fractions import Fraction

import pytest

from tests.cases import graph, random_runs, solved
from tests.explain.instances import heavy, star
from tests.films import film_of
from wdviz.algorithms import run
from wdviz.explain.cards import Table
from wdviz.model.trace import Multipliers
from wdviz.model.wording import in_full


def test_each_button_has_a_repair_that_works_and_each_sum_adds_up():
    conflicts = 0
    for trace in random_runs(120, "infeasible"):
        film = film_of(trace)
        card = film.frames[-1].card
        assert len(card.buttons) == len(film.repairs) > 0
        for repaired in film.repairs:
            assert run(repaired, trace.settings).status != "infeasible"
        sums = []
        for block in card.blocks:
            if isinstance(block, Table) and block.rows[-1].total:
                *terms, total = (
                    Fraction(in_full(row.cells[-1]).replace("−", "-")) for row in block.rows
                )
                assert sum(terms) == total
                sums.append(total)
        if sums:
            conflicts += 1
            assert sums[0] > sums[1]
    assert conflicts


def test_the_reason_uses_labels_and_the_repair_keeps_ids_and_labels():
    instance = heavy()
    vertices = tuple(replace(v, label=f"Town {v.id.upper()}") for v in instance.vertices)
    instance = replace(instance, vertices=vertices)
    film = film_of(solved(instance))
    assert "{Town A}" in film.frames[-1].narration
    assert film.repairs[0] == replace(
        instance, vertices=(replace(vertices[0], bound=5), *vertices[1:])
    )


@pytest.mark.parametrize("forged", [Multipliers(), Multipliers(bounds={"a": Fraction(1)})])
def test_a_certificate_that_proves_nothing_gets_no_explanation(forged):
    film = film_of(replace(solved(star()), certificate=forged))
    assert film.frames[-1].card is None
    assert not film.repairs


@pytest.mark.parametrize(
    ("algorithm", "instance"),
    [
        ("lau-et-al", graph(["ab", "bc", "ac"], k=2, bounds=Fraction(3, 2))),
        ("singh-lau", graph(["ab", "bc", "ac"], bounds=Fraction(3, 2))),
        ("jain", graph(["ab", "bc"], k=2, bounds=1)),
    ],
)
def test_repairs_work_for_algorithms_that_round_or_ignore_the_bounds(algorithm, instance):
    trace = solved(instance, algorithm=algorithm)
    repairs = film_of(trace).repairs
    assert len(repairs) == 2
    for repaired in repairs:
        assert run(repaired, trace.settings).status == "solved"
        assert algorithm != "jain" or repaired.bounds == instance.bounds


def test_a_large_graph_draws_the_edges_that_the_reason_names():
    names = [chr(0x100 + i) for i in range(57)]
    dense = [u + v for i, u in enumerate(names) for v in names[:i]]
    film = film_of(solved(graph([*dense, "z" + names[0]], k=2)))
    assert {i: look.style for i, look in film.frames[-1].edges.items()} == {len(dense): "scarce"}
