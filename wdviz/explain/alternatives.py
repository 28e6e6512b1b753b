"""Another solution, drawn beside the rounded result: the true optimum, or the tidied result."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from wdviz.explain import looks
from wdviz.explain.answer import Answer, Picture, Subject
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question, Row, Table
from wdviz.lab.optimum import DEFAULT_TIME_LIMIT, TrueOptimum, optimum
from wdviz.lab.ratios import bounds_to_meet, worst_ratio
from wdviz.lab.tidy import Tidied, tidy
from wdviz.model.progress import Progress
from wdviz.model.trace import Trace
from wdviz.model.wording import Names, count, number
from wdviz.view.frames.film import EdgeLook

Solution: TypeAlias = Trace | TrueOptimum | Tidied

TIME_LIMITS = {10: "10 s", 60: "1 min", 240: "4 min"}


def find_optimum(trace: Trace, seconds: float, progress: Progress) -> TrueOptimum:
    """Of the problem that the run's algorithm solves. The share reported is that of the time."""
    ignores_bounds = trace.settings.algorithm == "jain"
    instance = trace.instance.with_bound(None) if ignores_bounds else trace.instance
    began = time.monotonic()

    def report(activity: str, share: float | None) -> None:
        progress(activity, min(1.0, (time.monotonic() - began) / seconds) if seconds else None)

    found = optimum(instance, trace.settings, seconds, report)
    if instance.bounds:
        return found
    return replace(found, lines=tuple(s.replace(" within the bounds", "") for s in found.lines))


def time_limit(question: Question) -> int:
    """The question's `option`, in seconds."""
    return question.option or int(DEFAULT_TIME_LIMIT)


def time_limit_tabs(question: Question) -> tuple[Button, ...]:
    return tuple(
        Button(
            label, Action(ask=Question("optimum", option=seconds)), seconds == time_limit(question)
        )
        for seconds, label in TIME_LIMITS.items()
    )


def search_optimum(trace: Trace, question: Question, progress: Progress) -> TrueOptimum:
    return find_optimum(trace, time_limit(question), progress)


def search_tidied(trace: Trace, question: Question, progress: Progress) -> Tidied:
    return tidy(trace, progress)


def true_optimum(subject: Subject, question: Question, step: int, found: TrueOptimum) -> Answer:
    card, picture = optimum_card(subject.trace, found), None
    if found.status == "timeout":
        card = replace(card, tabs=time_limit_tabs(question))
    if found.value is not None:
        picture = _side_by_side(subject, found, _optimum_name(found))
    return Answer(question, (subject.last, subject.last), card, picture)


def tidied(subject: Subject, question: Question, step: int, found: Tidied) -> Answer:
    picture = _side_by_side(subject, found, "Tidied") if found.steps else None
    return Answer(question, (subject.last, subject.last), tidy_card(subject.trace, found), picture)


def _optimum_name(found: TrueOptimum) -> str:
    return "Optimum" if found.status == "optimal" else "Best found"


def optimum_card(trace: Trace, found: TrueOptimum) -> Card:
    blocks: list[Block] = [Paragraph(line) for line in found.lines]
    over = [v for v, bound in trace.bounds.items() if trace.loads.get(v, bound) > bound]
    if found.status == "infeasible" and trace.status == "solved" and over and blocks[1:]:
        # The last line speaks of a rounding of its own, and this run is the one in view.
        names = Names(trace.instance).vertices(over)
        blocks[-1] = Paragraph(f"So any rounding has to exceed a bound. This one does at {names}.")
    if found.value is not None and trace.status == "solved":
        blocks += _comparison(trace, found, _optimum_name(found))
        by_load = trace.settings.objective == "load"
        lower = (trace.uniform_bound if by_load else trace.lp_value) or Fraction(0)
        value = _largest_load(trace) if by_load else trace.cost
        said = f"The LP's lower bound is {number(lower)}."
        if value < found.value and found.status == "optimal":
            said += " The rounded result beats the optimum only because it exceeds a bound."
        elif found.value > 0 and found.status == "optimal":
            said += f" Rounded / optimum is {number(value / found.value)}."
        blocks.append(Paragraph(said))
    return Card("The true optimum", tuple(blocks))


def tidy_card(trace: Trace, found: Tidied) -> Card:
    blocks: list[Block] = [Paragraph("This step is no part of the paper.", "warning")]
    if not found.steps:
        return Card("Tidy", (*blocks, Paragraph(found.summary)))
    names, rows = Names(trace.instance), []
    for step in found.steps:
        removed, added = names.edges(step.removed), names.edges(step.added)
        change = {
            "resplit": "Split μ anew",
            "remove": f"Remove {removed}",
            "swap": f"Swap {removed} for {added}",
        }[step.kind]
        rows.append(Row((change, number(step.cost)), light=Light(step.removed + step.added)))
    blocks += [*_comparison(trace, found, "Tidied"), Table(("Change", "Cost"), tuple(rows))]
    return Card("Tidy", tuple(blocks))


def _cost(trace: Trace, solution: Solution) -> Fraction:
    return sum((trace.instance.edges[i].cost for i in solution.edges), Fraction(0))


def _largest_load(solution: Solution) -> Fraction:
    return max(solution.loads.values(), default=Fraction(0))


def _ratio(solution: Solution, bounds: Mapping[str, Fraction]) -> str:
    worst = worst_ratio(solution.loads, bounds)[0]
    return number(worst) if isinstance(worst, Fraction) else "∞"


def _comparison(trace: Trace, other: Solution, name: str) -> Iterator[Block]:
    both = trace, other
    rows = [Row(("Cost", *(number(_cost(trace, each)) for each in both)))]
    if trace.settings.objective == "load":
        rows.append(Row(("Largest load", *(number(_largest_load(each)) for each in both))))
    elif bounds := bounds_to_meet(trace):
        rows.append(Row(("Worst load/b", *(_ratio(each, bounds) for each in both))))
    rows.append(Row(("Edges", *(str(len(each.edges)) for each in both))))
    yield Table(("", "Rounded", name), tuple(rows))


def _side_by_side(subject: Subject, other: Solution, name: str) -> Picture:
    trace = subject.trace
    right = _solution(subject, other, trace if trace.status == "solved" else other, name)
    if trace.status != "solved":
        return Picture(regions=(), caption="Stuck", beside=right)
    left = _solution(subject, trace, other, "Rounded")
    common = (Counter(trace.edges) & Counter(other.edges)).total()
    narration = (
        f"The two have {count(common, 'edge')} in common, with {len(trace.edges) - common} only "
        f"on the left and {len(other.edges) - common} only on the right."
    )
    if sorted(trace.edges) == sorted(other.edges):
        narration = "The two have the same edges."
    return replace(left, regions=(), narration=narration, beside=right)


def _solution(subject: Subject, solution: Solution, other: Solution, name: str) -> Picture:
    trace, others = subject.trace, Counter(other.edges)
    edges = dict.fromkeys(subject.film.drawing.edges, EdgeLook("unused"))
    for i, copies in Counter(solution.edges).items():
        split = solution.allocation.get(i)
        tip = f"μ is split as {split[0]} and {split[1]}" if split else ""
        times = f"{copies} × " * (copies > 1)
        label = f"{times}{number(subject.instance.edges[i].cost)}"
        shared = copies <= others[i]
        edges[i] = EdgeLook("common" if shared else "own", label * (copies > 1 or not shared), tip)
    bounds = bounds_to_meet(trace)
    vertices = {
        position: looks.final_vertex(solution.loads[v], bounds.get(v), None)
        for position, v in enumerate(subject.instance.ids)
    }
    value = f"cost {number(_cost(trace, solution))}"
    if trace.settings.objective == "load":
        value = f"largest load {number(_largest_load(solution))}"
    over = tuple(position for position, look in vertices.items() if look.style == "over")
    return Picture(edges=edges, vertices=vertices, noted=over, caption=f"{name}: {value}")
