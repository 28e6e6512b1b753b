import json
import random
import sys
from collections import Counter
from dataclasses import FrozenInstanceError, replace
from fractions import Fraction
from functools import cache

import pytest

import wdviz
from tests.cases import graph, meets_requirement, prism, random_instance, random_runs
from tests.rules import PAGE, jain, strict, timid
from wdviz import Decision
from wdviz.algorithms import algorithm_named, weighted
from wdviz.formats.own.run_file import run_from_json, run_to_dict, run_to_json
from wdviz.formats.own.samples import samples
from wdviz.verify import verify

FIRST = samples()["01-first-look"]


def steps(trace):
    return [(step.x, step.fixed, step.dropped, step.lowered) for step in trace.iterations]


def test_the_manuals_jain_is_jain():
    halves = samples()["02-halves"]
    assert not halves.bounds
    assert steps(wdviz.solve(halves, rule=jain)) == steps(wdviz.solve(halves, algorithm="jain"))


def test_the_manuals_variant_stays_within_the_papers_guarantee_and_claims_none():
    trace, promise = wdviz.solve(FIRST, rule=timid), wdviz.solve(FIRST).guarantee
    assert (trace.status, trace.guarantee, trace.reason) == ("solved", None, None)
    assert trace.iterations[0].x[trace.iterations[0].fixed[0]] == Fraction(1, 2)
    assert trace.cost <= promise.cost_limit
    assert all(trace.loads[v] <= limit for v, limit in promise.load_limits.items())


def test_the_manuals_failure_ends_as_the_manual_says():
    trace = wdviz.solve(samples()["18-no-integer-solution"], rule=strict)
    assert trace.status == "stuck" and trace.reason in " ".join(PAGE.split())
    assert "infeasible" in verify(trace).checked[-1]


def test_the_papers_rule_is_a_rule_like_any_other():
    compared = 0
    for built_in in random_runs(60, "solved"):
        settings = built_in.settings
        if (settings.pace, settings.drop, settings.beta) == ("paper", "eager", None):
            wishes = {name: getattr(settings, name) for name in ("problem", "objective", "prune")}
            own = steps(wdviz.solve(built_in.instance, rule=weighted.rule, **wishes))
            # It stops once the fixed edges are enough, where the paper's runs out of edges.
            assert own == steps(built_in)[: len(own)]
            assert not any(step.value for step in built_in.iterations[len(own) :])
            compared += len(own)
    assert compared > 20


@pytest.mark.parametrize("name", ["lau-et-al", "lau-singh", "singh-lau"])
def test_an_earlier_algorithms_rule_is_one_too(name):
    instance = next(s for s in samples().values() if s.settings.algorithm == name)
    built_in = wdviz.solve(instance)
    rule, problem = algorithm_named(name).rule, built_in.settings.problem
    assert steps(wdviz.solve(instance, rule=rule, problem=problem)) == steps(built_in)


def test_the_state_is_what_the_run_records():
    seen = []

    def watching(state):
        seen.append(state)
        return timid(state)

    trace = wdviz.solve(FIRST, rule=watching)
    assert [state.iteration for state in seen] == list(range(len(trace.iterations)))
    fixed, bounds = (), dict(FIRST.bounds)
    for state, step in zip(seen, trace.iterations, strict=True):
        assert (state.x, state.y, state.tight) == (step.x, step.y, step.tight)
        assert (state.fixed, state.bounds, state.laminar) == (fixed, bounds, step.laminar)
        for v in FIRST.ids:
            at_v = [i for i in step.x if v in (FIRST.edges[i].u, FIRST.edges[i].v)]
            assert list(state.edges_at(v)) == at_v
        fixed += step.fixed
        bounds = {v: b for v, b in {**bounds, **step.lowered}.items() if v not in step.dropped}
    with pytest.raises(TypeError):
        seen[0].x[0] = 1
    with pytest.raises(TypeError):
        seen[0].bounds["a"] = 1
    with pytest.raises(FrozenInstanceError):
        seen[0].fixed = ()


def test_new_bounds_take_the_place_of_the_fractional_loads():
    def first(**more):
        rule = lambda state: Decision([0], **more) if not state.iteration else Decision()  # noqa: E731
        return wdviz.solve(prism(3), rule=rule).iterations[0].lowered

    assert first() == {"a": Fraction(5, 2), "b": Fraction(5, 2)}
    assert first(bounds={"f": 2.5}) == {"f": Fraction(5, 2)}
    assert first(bounds={}) == {}


def divides(state):
    return 1 / len(state.x.keys() - state.x.keys())


@pytest.mark.parametrize(
    ("mistake", "said"),
    [
        (lambda state: Decision(fix=[99]), "fixes “99”, which is not an edge"),
        (lambda state: Decision(fix=[-1]), "fixes “-1”, which is not an edge"),
        (lambda state: Decision(fix=[("a", "b")]), "its position, from 0 to 8"),
        (lambda state: Decision(fix=state.fixed), "fixes edge 6 (a–d), which is fixed already"),
        (lambda state: Decision(fix=3), "as in fix=[3]"),
        (lambda state: Decision(drop="ab"), "as in drop=['ab']"),
        (lambda state: Decision(drop=["z"]), "'z', which is not the id of a vertex"),
        (lambda state: Decision(drop=["f"]), "drops the bound of f, which has no bound"),
        (lambda state: Decision(drop=["a"], bounds={"b": "x"}), "the bound “x”, not a number"),
        (lambda state: Decision(drop=["a"], bounds=[1]), "Write it like {vertex: 2}"),
        (lambda state: Decision(why="Hm."), "It says: “Hm.”"),
        (lambda state: Decision(drop=None, bounds={"a": 9}), "fixes no edge and drops no bound"),
        (lambda state: Decision(fix=state.instance.edges[0]), "An edge is its position"),
        (lambda state: Decision(fix=(1 // 0 for _ in state.x)), "raised ZeroDivisionError"),
        (lambda state: state.x[99], "raised KeyError (99)"),
        (lambda state: sys.exit(3), "raised SystemExit (3)"),
    ],
)
def test_a_mistake_keeps_the_steps_so_far_and_names_its_line(mistake, said):
    def rule(state):
        return mistake(state) if state.iteration else Decision(fix=[6], drop=["f"])

    trace = wdviz.solve(prism(2), rule=rule)
    assert (trace.status, len(trace.iterations), trace.edges) == ("stuck", 2, (6,))
    assert trace.reason.startswith("In iteration 2, the rule ") and said in trace.reason
    assert f"line {mistake.__code__.co_firstlineno} of test_own_rule.py" in trace.reason
    assert trace.reason in repr(trace) and verify(trace).ok


def test_the_line_is_the_users_own_and_not_a_librarys():
    line = divides.__code__.co_firstlineno + 1
    assert f"line {line} of test_own_rule.py" in wdviz.solve(prism(), rule=divides).reason
    assert "test_own_rule.py" in wdviz.solve(prism(), rule=lambda state: Fraction("x")).reason
    assert "not a wdviz.Decision" in wdviz.solve(prism(), rule=lambda state: None).reason


def test_a_cycle_in_a_tree_is_named():
    def triangle(state):
        return Decision(fix=state.x)

    instance = samples()["11-weighted-tree"]
    trace = wdviz.solve(instance, rule=triangle)
    assert len(trace.edges) >= len(instance.ids)
    assert "close a cycle" in trace.reason and verify(trace).ok


@pytest.mark.parametrize(
    ("wishes", "said"),
    [
        ({"rule": "rules.py:timid"}, "Give a function"),
        ({"rule": timid, "algorithm": "jain"}, "only one of the two"),
        ({"algorithm": "rule:timid"}, "holds no code"),
    ],
)
def test_what_is_no_rule_is_refused(wishes, said):
    with pytest.raises(ValueError, match=said):
        wdviz.solve(prism(), **wishes)


def test_a_setting_that_a_rule_cannot_use_is_named():
    with pytest.warns(UserWarning, match="The rule timid has no use for: pace, beta"):
        assert wdviz.solve(prism(), rule=timid, pace="batch", beta=2).settings.beta is None


@cache
def wild_run(seed):
    """Any edges of the support, any bounds dropped, and now and then any new bounds."""
    rng = random.Random(seed)

    def wild(state):
        drop = [v for v in state.bounds if rng.random() < 0.1]
        bounds = {v: b + Fraction(rng.randint(-5, 3), 2) for v, b in state.bounds.items()}
        fix = rng.sample(list(state.x), rng.randint(not drop, min(3, len(state.x))))
        return Decision(fix, drop, bounds if rng.random() < 0.3 else None, why=f"Try {seed}")

    problem, objective = rng.choice(["network", "tree"]), rng.choice(["cost", "cost", "load"])
    return wdviz.solve(random_instance(seed), rule=wild, problem=problem, objective=objective)


def test_whatever_a_rule_decides_its_run_is_true_and_can_be_saved():
    endings = Counter()
    for trace in map(wild_run, range(200)):
        assert verify(trace).fault is None
        assert run_from_json(run_to_json(trace).encode()) == trace
        if trace.status == "solved":
            assert meets_requirement(trace.instance, trace.edges, trace.settings.problem == "tree")
        causes = ("cycle", "negative", "too little")
        endings[next((c for c in causes if c in (trace.reason or "")), trace.status)] += 1
    assert endings.keys() == {"solved", "infeasible", "cycle", "negative", "too little"}


@pytest.mark.parametrize(
    ("forge", "fault"),
    [
        (lambda run: run.update(cost="1"), "the cost is recorded as 1"),
        (lambda run: run["iterations"][0]["fixed"].append(run["edges"][0]), "fixed twice"),
        (lambda run: run["iterations"][1]["lowered"].update(a="9"), "a is given a new bound"),
        (lambda run: run["iterations"][0]["lowered"].update(c="0"), "is over its bound 0"),
        (lambda run: run.update(reason="Why not?"), "a stuck run has a reason"),
        (
            lambda run: run.update(guarantee=run_to_dict(wdviz.solve(FIRST))["guarantee"]),
            "none holds for it",
        ),
    ],
)
def test_a_forged_run_of_a_rule_is_rejected(forge, fault):
    run = json.loads(run_to_json(wdviz.solve(FIRST, rule=timid)))
    forge(run)
    assert fault in verify(run_from_json(json.dumps(run).encode())).fault


def test_a_lost_lp_needs_its_proof_and_a_rule():
    trace = wdviz.solve(samples()["18-no-integer-solution"], rule=strict)
    assert "no contradiction" in verify(replace(trace, certificate=type(trace.certificate)())).fault
    assert "not stuck" in verify(replace(trace, certificate=None)).fault
    stuck = wdviz.solve(graph(["ab", "bc", "ac"]), alpha=1, beta=0)
    assert "also has a certificate" in verify(replace(stuck, certificate=trace.certificate)).fault
