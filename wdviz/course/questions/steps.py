"""The algorithm's steps, taken by the student: delete, fix, drop, and lower the bounds."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from fractions import Fraction

from wdviz.course.example import Moment
from wdviz.course.tasks import Blank, FillIn, Item, MarkAll, Pick, Verdict
from wdviz.explain.cards import Light
from wdviz.explain.marks import light
from wdviz.model.errors import InputError
from wdviz.model.numbers import ONE
from wdviz.model.wording import count, listing, number


def next_step(moment: Moment, kinds: Collection[str]) -> Pick:
    """An edge to fix or a bound to drop, as `kinds` allows. With both, there may be none."""
    items = {item: verdict for item, verdict in _steps(moment).items() if item.kind in kinds}
    legal = [verdict for verdict in items.values() if verdict.right]
    if len(kinds) > 1:
        none = Verdict(False, "There is one. Look again.") if legal else _stuck(moment)
        worked = legal[0] if legal else none
        return Pick(worked=worked, items=items, buttons=(("No step is possible", none),))
    if not legal:
        raise InputError(f"No {listing([*kinds])} qualifies at this step.")
    return Pick(worked=legal[0], items=items)


def qualifying(moment: Moment) -> MarkAll:
    items, names = _steps(moment), moment.example.names
    ids, settings = moment.example.instance.ids, moment.example.settings
    right = [item for item, verdict in items.items() if verdict.right]
    edges = tuple(item.position for item in right if item.kind == "edge")
    vertices = tuple(item.position for item in right if item.kind == "vertex")
    values = [f"{names.edge(i)} ({number(moment.x[i])})" for i in edges]
    counts = [f"{names.vertex(ids[v])} ({len(_undecided(moment, ids[v]))})" for v in vertices]
    text = (
        f"Edges with x* ≥ {number(settings.fix_at)}: {listing(values, 20) or 'none'}. "
        f"Bounds with at most {count(settings.drop_at, 'edge')} of x* > 0: "
        f"{listing(counts, 20) or 'none'}."
    )
    return MarkAll(worked=Verdict(True, text, Light(edges, vertices)), items=items)


def too_heavy(moment: Moment) -> Pick:
    example, bounds = moment.example, moment.example.trace.bounds
    if not example.trace.pruned:
        raise InputError("Step 1 deletes no edge of this graph.")
    items = {}
    for i, edge in enumerate(example.instance.edges):
        gone, name = i in example.trace.pruned, example.names.edge(i)
        ends = [
            f"{example.names.vertex(v)}, "
            + (f"whose bound is {number(bounds[v])}" if v in bounds else "which has no bound")
            for v in (edge.u, edge.v)
        ]
        if edge.mu is None:
            text = (
                f"{name} puts {number(edge.wu)} on {ends[0]}, and {number(edge.wv)} on {ends[1]}."
            )
        else:
            text = f"{name} splits μ = {number(edge.mu)} between {ends[0]}, and {ends[1]}."
        text += " So it is too heavy even alone." if gone else " So it fits."
        items[Item("edge", i)] = Verdict(gone, text, Light((i,)))
    return Pick(worked=items[Item("edge", example.trace.pruned[0])], items=items)


def bounds_left(moment: Moment, fixed: int) -> FillIn:
    example, bounds = moment.example, moment.state.bounds
    edge, name = example.instance.edges[fixed], example.names.edge(fixed)
    if not moment.iteration or fixed not in moment.x:
        raise InputError(f"{name} has no x* > 0 at this step.")
    if edge.mu is not None:
        raise InputError(f"{name} is shared. This question needs an edge with weights of its own.")
    x, blanks, sums = moment.x[fixed], [], []
    for v, weight, other in ((edge.u, edge.wu, edge.wv), (edge.v, edge.wv, edge.wu)):
        if v not in bounds:
            continue
        end, bound = example.names.vertex(v), bounds[v]
        product = f"{number(weight)}·" * (weight != 1) + number(x)
        weighs = f"{name} weighs {number(weight)} at {end}"
        slips: Mapping[Fraction, str] = {
            bound - other * x: f"{number(other)} is the weight at the other end. {weighs}.",
            bound - x: f"That takes off x* = {number(x)} alone, but {weighs}.",
            weight * x: f"{product} is what is taken off. What does it leave of {number(bound)}?",
            bound: f"The bound does not stay at {number(bound)}: x* had {product} of it in use.",
            bound - weight * ONE: (
                f"That takes off all of {number(weight)}. But x* put only {product} on {end}, and "
                "the rest of x* may need all that this leaves."
            ),
        }
        answer = bound - weight * x
        hint = f"Take off the bound {number(bound)} what x* put on {end} by this edge: {product}."
        reasons = {value: why for value, why in slips.items() if value != answer}
        blanks.append(Blank(f"Left at {end}", answer, hint, reasons))
        sums.append(f"at {end}, {number(bound)} − {product} = {number(answer)}")
    if not blanks:
        raise InputError(f"Neither end of {name} has a bound at this step.")
    glow = light(example.instance, [fixed], {edge.u, edge.v} & bounds.keys())
    text = f"A bound loses only what the edge put on it under x*: {'; '.join(sums)}."
    return FillIn(worked=Verdict(True, text, glow), blanks=tuple(blanks), light=glow)


def _steps(moment: Moment) -> dict[Item, Verdict]:
    if not moment.iteration:
        raise InputError("This question is about an iteration. Give a step that shows an x*.")
    instance = moment.example.instance
    return {
        **{Item("edge", i): _fixing(moment, i) for i in range(len(instance.edges))},
        **{Item("vertex", at): _dropping(moment, v) for at, v in enumerate(instance.ids)},
    }


def _fixing(moment: Moment, i: int) -> Verdict:
    example, glow = moment.example, Light((i,))
    name, cost, enough = (
        example.names.edge(i),
        example.instance.edges[i].cost,
        example.settings.fix_at,
    )
    if i in moment.state.fixed:
        return Verdict(False, f"{name} is fixed already.", glow)
    if i not in moment.x:
        return Verdict(False, f"{name} has x* = 0: the LP does not use it at all.", glow)
    x = moment.x[i]
    text = f"{name} has x* = {number(x)}" + f", which is below {number(enough)}" * (x < enough)
    if x == 1:
        text += ": there is nothing to round"
    elif cost > 0:
        text += (
            f". The LP paid {number(cost)}·{number(x)} = {number(cost * x)} for it, and the whole "
            f"edge costs {number(cost)}, which is {number(1 / x)} times as much"
        )
    return Verdict(x >= enough, f"{text}.", glow)


def _undecided(moment: Moment, v: str) -> list[int]:
    edges = moment.example.instance.edges
    return [i for i in moment.x if v in (edges[i].u, edges[i].v)]


def _dropping(moment: Moment, v: str) -> Verdict:
    example, edges = moment.example, _undecided(moment, v)
    name, few = example.names.vertex(v), example.settings.drop_at
    if v not in moment.state.bounds:
        return Verdict(False, f"{name} has no bound to drop.", light(example.instance, (), [v]))
    found = f"{name} has {count(len(edges), 'undecided edge')}"
    ends = (example.instance.edges[i] for i in moment.state.live if i not in moment.x)
    found += " once those at 0 are removed" * any(v in (edge.u, edge.v) for edge in ends)
    if len(edges) > few:
        text = f"{found}, which is more than {few}. Without the bound, all could be bought."
    else:
        text = f"{found}. Without the bound, no more than that can still be bought at {name}."
    return Verdict(len(edges) <= few, text, light(example.instance, edges, [v]))


def _stuck(moment: Moment) -> Verdict:
    settings = moment.example.settings
    text = f"The largest x* is {number(max(moment.x.values()))}, below {number(settings.fix_at)}."
    if counts := [len(_undecided(moment, v)) for v in moment.state.bounds]:
        text += (
            f" Every vertex with a bound has {count(min(counts), 'undecided edge')} or more, "
            f"and a drop allows {settings.drop_at}."
        )
    return Verdict(True, text)
