"""What the cards and the printed account claim, held against the numbers."""

import re
from collections import Counter
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import wdviz
from tests.algorithms.cases import clusters, complete, hubs, sample
from tests.cases import graph, meets_requirement, random_runs, solved
from tests.explain.test_topics import subject_of
from wdviz.explain.cards import Question
from wdviz.explain.history import vertex_history
from wdviz.explain.infeasible import reason_for
from wdviz.explain.optimum import find_optimum, optimum_card
from wdviz.explain.result import result_card
from wdviz.explain.topics import answer
from wdviz.explain.your_turn import judge_fix
from wdviz.formats.own.samples import samples
from wdviz.model.errors import InputError
from wdviz.model.progress import silent
from wdviz.model.residual import degrees, residuals
from wdviz.model.settings import Settings
from wdviz.view.export.plain_text import account, card_text

RUNS = Path(__file__).parent / "runs"


def told(trace, question):
    subject = subject_of(trace)
    return card_text(answer(subject, question, subject.steps_of(0)[0]).card)


def optimum_text(trace):
    return card_text(optimum_card(trace, find_optimum(trace, 20, silent)))


def numbers(pattern, text):
    return [Fraction(group) for group in re.search(pattern, text).groups()]


def test_rounding_up_in_a_tree_closes_no_cycle_but_overfills_the_rest():
    seen = 0
    for trace in (run for run in random_runs(120) if run.settings.problem == "tree"):
        for index, (step, state) in enumerate(
            zip(trace.iterations, residuals(trace), strict=False)
        ):
            for edge in (i for i, x in step.x.items() if x < 1):
                said = judge_fix(trace, index, edge).sentence
                room, rest = numbers(r"add up to (\S+), but x\* puts (\S+) on", said)
                assert room == len(trace.instance.ids) - 1 - len(state.fixed) - 1
                assert room < rest == sum(x for i, x in step.x.items() if i != edge)
                assert "cycle" not in said
                seen += 1
    assert seen > 20
    with pytest.raises(InputError, match=r"the rest of x\* is no longer feasible"):
        Settings(problem="tree", alpha=2)


def test_goemans_bounds_only_the_arrows_out():
    said = vertex_history(wdviz.solve(sample("goemans")), "a").summary
    assert "never dropped" not in said and "has 0 out and 2 in. Its final load is 2." in said
    for trace in (wdviz.solve(clusters(seed), algorithm="goemans") for seed in range(8)):
        for v, bound in trace.bounds.items() if trace.status == "solved" else ():
            leaving, entering = numbers(r"(\d+) out and (\d+) in", vertex_history(trace, v).summary)
            assert leaving <= bound and entering <= 2 and leaving + entering == trace.loads[v]


def test_a_bound_that_is_kept_and_exceeded_says_how():
    lau = (wdviz.solve(hubs(seed, 2), algorithm="lau-et-al") for seed in range(5))
    seen = 0
    for trace in (wdviz.solve(sample("lau-et-al")), *lau, *random_runs(80, "solved")):
        *_, left = residuals(trace)
        for v in left.bounds if trace.status == "solved" else ():
            said = vertex_history(trace, v).summary
            assert ("exceeded" in said) == (trace.loads[v] > trace.bounds[v])
            if "exceeded" in said:
                (taken,) = numbers(r"took only (\S+) off", said)
                assert trace.bounds[v] - left.bounds[v] == taken < trace.loads[v]
                seen += 1
    assert seen


def test_edges_at_0_are_undecided_but_not_in_the_support():
    trace = wdviz.solve(samples()["04-pairs"])
    c = trace.instance.index["c"]
    said = told(trace, Question("set", vertices=(c,)))
    assert "No edge of its row has x* > 0" in said and "undecided" not in said
    assert degrees(trace.instance, trace.iterations[0].x)["c"] == 0


def test_a_pick_says_that_edges_at_0_are_not_counted():
    for trace in random_runs(40, "solved"):
        if trace.settings.pace == "paper" and trace.iterations:
            zeros = set(next(residuals(trace)).live) - trace.iterations[0].x.keys()
            for v in trace.bounds:
                said = told(trace, Question("turn", vertices=(trace.instance.index[v],)))
                assert ("are removed first" in said) == (degrees(trace.instance, zeros)[v] > 0)


@pytest.mark.parametrize("cost", ["1e-10", "-1e-10", "1/3000", "1/3", "307/6", f"{10**40}/3"])
def test_the_decimal_of_the_first_lp_is_near_it(cost):
    (near,) = numbers(r"First LP: \S+ ≈ (\S+)", account(solved(graph([("ab", Fraction(cost))]))))
    assert abs(near / Fraction(cost) - 1) < Fraction(1, 10**5)


def test_parity_is_the_reason_and_copies_add_up():
    said = optimum_text(wdviz.solve(wdviz.load(RUNS / "parity.json"), algorithm="splitting-off"))
    assert "at 9/2" in said and re.findall(r"x\(.–.\) = ([\d/]+)", said) == ["3/2"] * 3
    assert "add up to 9, but degrees add up to an even number" in said
    assert "NP-hard" not in said and "#" not in said


@pytest.mark.parametrize(("k", "bound"), list(product([2, 3], [2, "5/2", 3, "7/2", 4])))
def test_the_optimum_with_copies_is_that_of_brute_force(k, bound):
    instance = complete("abc", k=k).with_bound(bound)
    costs = [
        sum(instance.edges[i].cost for i in edges)
        for amounts in product(range(k + 1), repeat=3)
        for edges in [list(Counter(dict(enumerate(amounts))).elements())]
        if meets_requirement(instance, edges, tree=False)
        and max(degrees(instance, edges).values()) <= Fraction(bound)
    ]
    found = find_optimum(wdviz.solve(instance, algorithm="splitting-off"), 20, silent)
    assert found.value == min(costs, default=None)
    assert "NP-hard" not in " ".join(found.lines)


def test_the_lp_with_bounds_rounded_down_is_told_from_the_other():
    trace = wdviz.solve(wdviz.load(RUNS / "half-bounds.json"), algorithm="singh-lau")
    said = optimum_text(trace)
    assert "the LP with the bounds as given is feasible, at 2" in said
    assert "rounded down" in said and "NP-hard" not in said
    assert "This LP has the bounds rounded down" in account(trace)
    assert "the LP with the bounds rounded down has no" in reason_for(trace).picture.narration
    assert wdviz.solve(trace.instance, problem="tree").lp_value == 2
    assert wdviz.solve(trace.instance, problem="tree", bound=1).status == "infeasible"


def test_a_feasible_lp_with_bounds_rounded_down_is_the_runs_own():
    trace = wdviz.solve(samples()["18-no-integer-solution"], bound="5/2", algorithm="lau-et-al")
    assert f"bounds rounded down is feasible, at {trace.lp_value}." in optimum_text(trace)


def test_an_lp_that_step_1_made_infeasible_says_so():
    assert "that Step 1 keeps" in optimum_text(wdviz.solve(samples()["16-too-heavy"]))


def test_theta_is_called_a_ratio_only_where_it_is_one():
    said = account(wdviz.solve(wdviz.load(RUNS / "theta-no-bounds.json")))
    assert "θ = 1 by convention" in said and "Both ends of c–d have no bound" in said
    zero = graph([("ab", 1, 1, 1, 0)], bounds=0)
    assert "Both ends of a–b have the bound 0" in account(solved(zero))
    for trace in random_runs(80, "solved"):
        if "largest ratio" in (said := card_text(result_card(trace))):
            ends = [(e.u, e.v) for e in trace.instance.edges if e.mu is not None]
            pairs = [[trace.bounds.get(v) for v in pair] for pair in ends]
            ratio = max(max(pair) / min(pair) for pair in pairs if all(pair))
            assert numbers(r"Here θ = (\S+),", said) == [ratio]


def test_what_is_ours_and_what_is_reported():
    argument = Question("tokens", option=1)
    assert "Lemma 3.3, extended." in told(wdviz.solve(sample("first-look")), argument)
    assert "exten" not in told(wdviz.solve(sample("halves")), argument)
    said = account(wdviz.solve(sample("splitting-off")))
    assert "as the paper reports it" in said and "2 + 1/⌊k/2⌋, for uniform bounds" in said
