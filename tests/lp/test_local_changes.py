"""Points judged, and families grown, from the point before: against enumeration."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from tests.brute_force import assert_spanning_family, whole_instance
from tests.strategies import instance_of
from wdviz.lp import sets
from wdviz.lp.feasibility import Feasibility
from wdviz.lp.independence import Independence, independent
from wdviz.lp.laminar import TightSets
from wdviz.lp.separation import separation_for
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge

SIZE, SHARES = 8, 4
PAIRS = list(combinations(range(SIZE), 2))
COMPLETE = instance_of([Edge(str(u), str(v)) for u, v in PAIRS], Connectivity(k=2))


def walk(rng, tree, steps, different=SHARES):
    """Averages of paths, or of tours. In each step one of them has a stretch reversed."""
    orders = [list(range(SIZE)) for _ in range(different)] * (SHARES // different)
    for _ in range(steps):
        order, start = rng.choice(orders), rng.randrange(SIZE - 1)
        if rng.random() < 0.4:
            order[:] = rng.choice(orders)
        end = start + rng.randint(2, 4)
        order[start:end] = reversed(order[start:end])
        links = (link for each in orders for link in pairwise(each if tree else [*each, each[0]]))
        yield Counter(PAIRS.index((min(link), max(link))) for link in links)


def shifted(rng, counts):
    """With a share moved from one edge to another."""
    moved = counts.copy()
    moved[rng.choice(list(counts))] -= 1
    moved[rng.choice([*counts, *rng.sample(range(len(PAIRS)), 8)])] += 1
    return moved


def point_of(counts):
    return {edge: Fraction(count, SHARES) for edge, count in counts.items() if count}


def slacks(counts, tree):
    """Of every set's row, in shares."""
    ends = [(1 << PAIRS[edge][0] | 1 << PAIRS[edge][1], count) for edge, count in counts.items()]
    return {
        mask: (mask.bit_count() - 1) * SHARES - sum(c for both, c in ends if both & mask == both)
        if tree
        else sum(c for both, c in ends if 0 != both & mask != both) - 2 * SHARES
        for mask in range(1, 2**SIZE - 1)
    }


@pytest.mark.parametrize("tree", [False, True])
def test_a_point_near_a_feasible_one_is_judged_as_enumeration_does(monkeypatch, tree):
    monkeypatch.setattr(sets, "LARGE", 0)
    rng, residual = random.Random(1), whole_instance(COMPLETE, tree)
    judge, verdicts = Feasibility(residual, separation_for(COMPLETE, residual.polytope)), Counter()
    for counts in walk(rng, tree, 120, different=2):
        for point in counts, *(shifted(rng, counts) for _ in range(3)):
            slack = slacks(point, tree)
            tight = [mask for mask, room in slack.items() if not room and rng.random() < 0.7]
            found = judge.violated(point_of(point), tight.copy)
            assert all(slack[mask] < 0 for mask in found)
            assert bool(found) == (min(slack.values()) < 0)
            verdicts[bool(found)] += judge.is_quick
    assert min(verdicts[True], verdicts[False]) > 50


@pytest.mark.parametrize("tree", [False, True])
def test_a_family_grown_from_the_last_spans_all_tight_sets(tree):
    residual = whole_instance(COMPLETE, tree)
    finder, before = TightSets(COMPLETE, residual.polytope), None
    for step, counts in enumerate(walk(random.Random(2), tree, 300)):
        x = point_of(counts)
        before = x, finder.maximal(x, before)
        family = independent(finder, before[1], x)
        assert len(family) == len(independent(finder, finder.maximal(x), x))
        if step % 40 == 1:
            assert_spanning_family(residual, x, finder.named(family))


@pytest.mark.parametrize("tree", [False, True])
def test_what_is_kept_of_earlier_families_changes_no_choice_of_sets(tree):
    rng = random.Random(3)
    finder = TightSets(COMPLETE, whole_instance(COMPLETE, tree).polytope)
    for _ in range(8):
        leaving = rng.sample(range(len(PAIRS)), 18)
        carried = Independence(finder, leaving)
        for gone, counts in enumerate(walk(rng, tree, len(leaving))):
            family = finder.maximal(point_of(counts))
            assert list(carried.of(family, gone)) == independent(finder, family, leaving[gone:])
