"""The token count: its numbers, and each sentence held against them."""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest

from tests.algorithms.cases import sample
from tests.cases import graph, prism, random_runs, solved
from tests.explain.instances import quarters
from tests.explain.test_teaching import figure_1
from tests.explain.test_topics import subject_of
from wdviz.explain.cards import Question
from wdviz.explain.counting import MOST_EDGES, tokens
from wdviz.explain.token_count import token_count
from wdviz.explain.token_play import Tally
from wdviz.model.connectivity import Connectivity
from wdviz.model.instance import Edge, Instance, Vertex
from wdviz.model.residual import degrees, residual_before
from wdviz.model.wording import in_full
from wdviz.view.export.plain_text import card_text


def answer_to(trace, index=0, option=0):
    return tokens(subject_of(trace), Question("tokens", option=option), index)


def said(stage):
    return in_full(" ".join(block.text for block in stage.blocks))


def numbers(pattern, text):
    return [Fraction(group) for group in re.search(pattern, text).groups()]


@cache
def plays():
    """Every iteration with something to count, of seeded runs and of runs with deep families."""
    deep = [solved(sample(name)) for name in ("first-look", "thirds", "odd-cuts", "pairs")]
    found = []
    for trace in (*random_runs(120), *deep, figure_1(), figure_1(beta=4)):
        subject = subject_of(trace)
        for index, step in enumerate(trace.iterations):
            if step.x:
                shown, proof = (
                    tokens(subject, Question("tokens", option=n), index) for n in (0, 1)
                )
                found.append((trace, index, shown.picture, card_text(proof.card)))
    return found


def test_figure_1_has_45_edges_for_27_sets_and_18_vertices():
    found = token_count(figure_1(beta=4), 0)
    assert (len(found.x), len(found.family), len(found.tight), found.at_one) == (45, 27, 18, 0)
    assert not found.large_edges and set(found.sparse_vertices.values()) == {5}
    levels = Counter((h.level, len(h.tokens), h.spare, h.promised, h.short) for h in found.holders)
    assert levels == {
        (0, 5, 3, 6, True): 18,
        (1, 3, 1, 3, False): 18,
        (2, 3, 1, 3, False): 6,
        (3, 2, 0, 3, True): 3,
    }


def test_five_tokens_a_vertex_come_out_even_and_only_a_stuck_run_says_so():
    stuck, usual = (answer_to(figure_1(beta=b)).picture.tokens.stages[-1] for b in (4, None))
    assert stuck.tally == usual.tally == Tally(on_edges=0, kept=90, spare=0)
    assert "stuck because it asks for more: x* ≥ 1/2, or at most 4 edges" in said(stuck)
    assert "With 5 tokens a bound the count comes out exactly even" in said(stuck)
    assert "the paper would drop its bound" in said(stuck)
    assert "its bound can be dropped" in said(usual) and "stuck" not in said(usual)
    assert "stuck" in card_text(answer_to(figure_1(beta=4), option=1).card)


def test_a_run_that_waits_for_whole_edges_is_not_told_that_it_can_fix_a_half():
    last = said(answer_to(solved(quarters(), alpha=1)).picture.tokens.stages[-1])
    assert "x*(a–d) = 1/2, so the paper would fix this edge" in last
    assert last.endswith("stuck because it asks for more: x* ≥ 1.")


def test_each_vertex_of_the_prism_collects_3_and_each_pair_only_2():
    play = answer_to(solved(quarters())).picture.tokens
    assert [(len(p.members), len(p.tokens)) for p in play.piles] == [(1, 3)] * 6 + [(2, 2)] * 3
    assert "1 from {a} and 1 from {d}" in said(play.stages[7])
    assert [stage.light.edges for stage in play.stages[6:]] == [(), (6,), (7,), (8,), (6,)]


def test_edges_at_one_enter_the_count():
    found = token_count(solved(prism()), 0)
    assert (len(found.x), len(found.family), len(found.tight), found.at_one) == (9, 9, 0, 3)
    assert found.large_edges[:3] == (6, 7, 8) and not found.sparse_vertices


def test_the_count_holds_and_the_assumption_fails_in_every_iteration():
    for trace in random_runs(120):
        for index, step in enumerate(trace.iterations):
            found = token_count(trace, index)
            assert len(found.x) <= len(found.family) + len(found.tight) + found.at_one
            assert found.large_edges or found.sparse_vertices or not step.x
            for holder in found.holders:
                assert (
                    holder.parent is None
                    or holder.vertices <= found.holders[holder.parent].vertices
                )
            if trace.settings.problem == "tree":
                assert len(found.family) < sum(holder.kind == "piece" for holder in found.holders)


def test_tokens_are_conserved_and_a_holder_takes_just_the_loose_ones_inside_it():
    for trace, index, picture, _ in plays():
        play, edges, at = picture.tokens, trace.instance.edges, trace.instance.index
        ends = [(i, at[v]) for i in trace.iterations[index].x for v in (edges[i].u, edges[i].v)]
        assert sorted(play.tokens) == sorted(ends)
        states = ["on_edges"] * len(ends)
        assert play.stages[0].tally == Tally(len(ends), 0, 0)
        for pile, stage in zip(play.piles, play.stages[1:-1], strict=True):
            inside = [t for t, (_, v) in enumerate(play.tokens) if v in pile.members]
            assert sorted(pile.tokens) == [t for t in inside if states[t] != "kept"]
            for slot, token in enumerate(pile.tokens):
                states[token] = "kept" if slot < 2 else "spare"
            assert stage.tally == Tally(*map(states.count, ("on_edges", "kept", "spare")))
        assert play.stages[-1].tally == play.stages[-2].tally
        assert all(a.level <= b.level for a, b in pairwise(play.piles))


def test_a_shortfall_has_a_witness_in_that_very_holder():
    seen = Counter()
    for trace, index, picture, _ in plays():
        play, step, instance = picture.tokens, trace.iterations[index], trace.instance
        tree = trace.settings.problem == "tree"
        large, few = (1, 3) if tree else (Fraction(1, 2), 5)
        for pile, stage in zip(play.piles, play.stages[1:], strict=False):
            side, text = {instance.ids[v] for v in pile.members}, said(stage)
            assert pile.promised == {"bound": few + 1, "piece": 2, "set": 3}[pile.kind]
            assert ("fails here" in text) == (len(pile.tokens) < pile.promised)
            if "fails here" not in text:
                assert not stage.light.edges
            elif stage.light.edges:
                (i,) = stage.light.edges
                assert step.x[i] >= large and side & {instance.edges[i].u, instance.edges[i].v}
                assert f"fails here: x*({instance.names.edge(i)}) = {step.x[i]}." in text
                seen[pile.kind, "edge"] += 1
            else:
                (v,) = (instance.ids[position] for position in stage.light.vertices)
                edges = degrees(instance, step.x)[v]
                assert v in side and v in step.tight and edges <= few
                assert f"fails here: {v} has {f'only {edges}' if edges else 'no'} edge" in text
                seen[pile.kind, "vertex"] += 1
    assert len(seen) == 5 and ("bound", "edge") not in seen


def test_what_a_holder_is_said_to_collect_keep_and_pass_is_what_moves():
    for trace, index, picture, _ in plays():
        play, x, instance = picture.tokens, trace.iterations[index].x, trace.instance
        assert numbers(r"on (\d+) edges?, which makes (\d+)", said(play.stages[0])) == [
            len(x),
            2 * len(x),
        ]
        for turn, pile in enumerate(play.piles):
            before, after = play.stages[turn : turn + 2]
            text, size = said(after), len(pile.tokens)
            if not size:
                assert "collects nothing" in text
                continue
            kept = after.tally.kept - before.tally.kept
            assert numbers(r"collects (\d+).* It keeps (\d)", text) == [size, kept]
            parts = re.findall(r"(\d+)(?: tokens?)? from (an edge end|edge ends)?", text)
            assert sum(int(n) for n, _ in parts) == size
            taken = before.tally.on_edges - after.tally.on_edges
            assert sum(int(n) for n, from_edges in parts if from_edges) == taken
            fate = "left over" if pile.parent is None else "to pass up"
            assert (f"has {size - kept} {fate}" if size > kept else "none to spare") in text
            if "add up to" in text:
                side = {instance.ids[v] for v in pile.members}
                total = sum(value for i, value in x.items() if instance.edges[i].crosses(side))
                told, edges, below = numbers(r"add up to (\S+), and (\d) edges? below (\S+)", text)
                assert told == total >= edges * below and edges == pile.promised - 1
            if "Each of the" in text:
                children = sum(other.parent == turn for other in play.piles)
                assert numbers(r"Each of the (\d+)", text) == [children] and children >= 3


def test_the_conclusion_is_a_contradiction_in_true_numbers():
    for trace, index, picture, proof in plays():
        play, step = picture.tokens, trace.iterations[index]
        rows, tree = len(step.laminar) + len(step.tight), trace.settings.problem == "tree"
        ones = 0 if tree else sum(value == 1 for value in step.x.values())
        for text in (said(play.stages[-1]), proof) if play.piles else ():
            more, needed = re.search(r"That takes (more than )?(\d+) tokens", text).groups()
            (allowed,) = numbers(r"allows at most (\d+) tokens", text)
            assert (int(needed), allowed) == (2 * len(play.piles), 2 * rows)
            assert int(needed) + bool(more) > allowed
            edges, terms = re.search(r"here (\d+) ≤ ([\d +]+)", text).groups()
            assert int(edges) == len(step.x) <= sum(map(int, terms.split("+"))) == rows + ones
        glow, last = play.stages[-1].light, said(play.stages[-1])
        tally = play.stages[-1].tally
        if "only because of the edges at 1" in last:
            assert len(play.tokens) > 2 * rows and ones and tally.spare
        elif tally.spare:
            left, lacking = numbers(r"leaves (\d+) tokens? over, but .* need (\d+) more", last)
            assert left == tally.spare <= lacking == 2 * len(play.piles) - tally.kept
        assert glow.edges or glow.vertices
        for i in glow.edges:
            assert f"x*({trace.instance.names.edge(i)}) = {step.x[i]}, so this edge" in last
            assert i in step.fixed
        for v in (trace.instance.ids[position] for position in glow.vertices):
            edges = degrees(trace.instance, step.x)[v]
            assert f"{v} has {f'only {edges}' if edges else 'no'} edge" in last
            assert v in residual_before(trace, index).bounds


def test_bounds_are_mentioned_only_while_one_is_enforced_and_no_jargon_ever():
    for trace, index, picture, proof in plays():
        tips = [look.tip for look in picture.vertices.values()]
        text = " ".join([picture.narration, *map(said, picture.tokens.stages), proof, *tips])
        assert ("bound" in text) == bool(residual_before(trace, index).bounds)
        assert not re.search(r"co-req|laminar|root|support|\bX\b|−\d", text)


@pytest.mark.parametrize("size", [MOST_EDGES, MOST_EDGES + 1])
def test_too_many_edges_get_only_the_argument(size):
    ids = [f"v{i}" for i in range(size)]
    edges = [Edge(u, v) for u, v in pairwise([*ids, ids[0]])]
    ring = Instance([Vertex(v) for v in ids], edges, Connectivity(k=2))
    found = answer_to(solved(ring, pace="batch"))
    drawn = size <= MOST_EDGES
    assert bool(found.picture) == bool(found.card.tabs) == drawn
    assert ("1. Suppose" in card_text(found.card)) != drawn


def test_an_iteration_with_no_edge_left_has_nothing_to_count():
    found = answer_to(solved(graph(["ab"], k=0)))
    assert "nothing is left to count" in card_text(found.card) and not found.picture


def test_the_stages_use_the_labels_on_the_graph():
    instance = prism(2)
    vertices = tuple(replace(v, label=f"Town{v.id.upper()}") for v in instance.vertices)
    stages = answer_to(solved(replace(instance, vertices=vertices))).picture.tokens.stages
    for text in map(said, stages[1:]):
        assert "Town" in text
        assert not re.search(r"\b[a-f]–[a-f]\b|[({][a-f][,)}]|of [b-f]\b", text)
