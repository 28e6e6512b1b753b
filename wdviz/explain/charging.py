"""Why the result is good: its cost is charged to the LP, and its loads to the bounds."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from wdviz.analysis.charging import Charging, charging
from wdviz.explain.answer import Answer, Subject
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question, Row, Table
from wdviz.explain.marks import light
from wdviz.explain.result import caveats, load_rule_note
from wdviz.model.wording import number


def accounts(subject: Subject, question: Question, step: int) -> Answer:
    """`option` is 0 for the cost and 1 for the loads."""
    blocks = (_loads if question.option else _cost)(subject, charging(subject.trace))
    tabs = tuple(
        Button(label, Action(ask=Question("accounts", option=option)), option == question.option)
        for option, label in enumerate(("The cost", "The loads"))
    )
    card = Card("Why the result is good", tuple(blocks), tabs=tabs, wide=True)
    return Answer(question, (0, subject.last), card)


def _cost(subject: Subject, found: Charging) -> Iterator[Block]:
    trace, alpha = subject.trace, 1 / subject.trace.settings.fix_at
    charges = [charge for charge in found.charges if charge.edges]
    if not charges:
        yield from map(Paragraph, found.lines)
        return
    charged, first = charges[-1].charged_so_far, trace.lp_value or Fraction(0)
    if trace.cost <= alpha * charged:
        times = f"{number(alpha)}·" * (alpha != 1)
        yield Paragraph(f"cost ≤ {times}charges ≤ {times}LP", "formula")
        chain = trace.cost, alpha * charged, alpha * first
        yield Paragraph(" ≤ ".join(map(number, chain)), "formula")
    yield Paragraph(f"{found.lines[0]} {' '.join(found.lines[2:])}")
    rows = []
    for charge in charges:
        index, edges = charge.iteration, charge.edges
        fixed = subject.names.edge(*edges) if len(edges) == 1 else f"{len(edges)} edges"
        values = charge.lp_value, charge.charged, charge.paid
        rows.append(
            Row(
                (str(index + 1), fixed, *map(number, values)),
                light=Light(edges),
                action=Action(step=subject.step_of("fix", index)),
                steps=subject.steps_of(index),
            )
        )
    total = Row(("Sum", "", "", number(charged), number(trace.cost)), total=True)
    yield Table(("i", "Fixed", "LP(i)", "Charge", "Cost"), (*rows, total))


def _loads(subject: Subject, found: Charging) -> Iterator[Block]:
    trace, settings = subject.trace, subject.trace.settings
    if not trace.bounds or trace.guarantee is None:
        yield Paragraph("No vertex has a bound, so no load is promised.")
        return
    alpha, promise = 1 / settings.fix_at, trace.guarantee
    share = "all" if alpha == 1 else f"at least {number(settings.fix_at)}"
    shared = any(edge.mu is not None for edge in subject.instance.edges)
    each = f", and Step 1 left none heavier than {'(1 + θ)·b' if shared else 'b'}"
    yield Paragraph(
        f"Before the drop, the bound b pays {share} of each fixed edge's load, so that part is at "
        f"most {f'{number(alpha)}·' * (alpha != 1)}b. After it, at most {settings.drop_at} edges "
        f"can follow{each * (settings.prune and promise.theta is not None)}."
    )
    rows = []
    for account in found.accounts:
        if account.bound is None:
            continue
        load, dropped = account.before + account.after, account.dropped_in
        parts = f"{number(account.before)} + {number(account.after)} = {number(load)}"
        limit = "–" if account.limit is None else number(account.limit)
        edges = account.edges_before + account.edges_after
        rows.append(
            Row(
                (account.vertex, number(account.bound), parts, limit),
                marked=load > account.bound,
                light=light(subject.instance, edges, [account.vertex]),
                action=None if dropped is None else Action(step=subject.step_of("drop", dropped)),
                steps=None if dropped is None else subject.steps_of(dropped),
            )
        )
    rows.sort(key=lambda row: not row.marked)
    yield Table(("Vertex", "b", "Before + after", "At most"), tuple(rows))
    yield load_rule_note(promise)
    yield from caveats(promise)
