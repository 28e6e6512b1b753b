"""Is this point extreme? Either its tight rows pin every edge, or some edge can move both ways."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm

from flint import fmpq, fmpq_mat

from wdviz.algorithms.narrator import Mark
from wdviz.course.example import Moment
from wdviz.course.questions.sets import SetRow
from wdviz.course.tasks import Item, Pick, Verdict
from wdviz.explain.answer import Picture
from wdviz.explain.cards import Light
from wdviz.model.errors import InputError
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.wording import count, listing, number, weighted_sum

Vector = Mapping[int, Fraction]  # by edge, on the support


@dataclass(frozen=True)
class _Row:
    term: str  # as it stands in an equation
    factors: Vector
    value: Fraction
    slack: Fraction
    side: frozenset[str] | None = None


def extreme(moment: Moment) -> Pick:
    """The student clicks an edge that can move, or says that none can."""
    rows, names = list(_rows(moment)), moment.example.names
    for row in rows:
        if row.slack < 0:
            raise InputError(f"The point is not feasible: {row.term} = {row.value}.")
    basis = _independent([row for row in rows if not row.slack], moment.x)
    moves = _moves(basis, list(moment.x))
    items = {}
    for i in moment.state.live:
        name, value = names.edge(i), moment.x.get(i, ZERO)
        if ways := [move for move in moves if move.get(i)]:
            verdict = _moving(moment, rows, min(ways, key=len))
        elif value in (0, 1):
            way = "rise above" if value else "fall below"
            verdict = Verdict(False, f"{name} is at {value}, and cannot {way} it.", Light((i,)))
        else:
            verdict = _pinned(moment, basis, i)
        items[Item("edge", i)] = verdict
    if moves:
        worked = _moving(moment, rows, min(moves, key=len))
        unknowns = count(len(moment.x), "edge")
        claim = Verdict(
            False,
            f"There are {unknowns} with x > 0, but the tight rows make only {len(basis)} "
            "independent equations. So some edge can move. Which?",
        )
    else:
        marks = _marks(moment, basis)
        equations = listing([f"{row.term} = {number(row.value)}" for row in basis], 20)
        worked = claim = Verdict(
            True,
            f"It is extreme. Its {count(len(moment.x), 'edge')} with x > 0 are pinned by as many "
            f"independent equations: {equations}.",
            picture=Picture(marks=marks),
        )
    return Pick(worked=worked, items=items, buttons=(("None can: it is extreme", claim),))


def _rows(moment: Moment) -> Iterator[_Row]:
    """All but x ≥ 0, which the support stands for."""
    example, state, x = moment.example, moment.state, moment.x
    edges, names = example.instance.edges, example.names
    if not x:
        raise InputError("This step shows no x. Give another step, or a point with x=….")
    if state.bounds and any(edges[i].mu is not None for i in x):
        raise InputError("This question needs a graph without shared edges.")
    for i, value in x.items():
        yield _Row(f"x({names.edge(i)})", {i: ONE}, value, 1 - value)
    for side in example.row_sets:
        row = SetRow(moment, side)
        term = f"x({state.polytope.edges_text(', '.join(names.in_order(side)))})"
        yield _Row(
            term, dict.fromkeys(row.terms, ONE), sum(row.terms.values(), ZERO), row.slack, side
        )
    if state.polytope.spanning:
        total = sum(x.values(), ZERO)
        gap = total - state.rhs(frozenset(example.instance.ids))
        yield _Row("x(E)", dict.fromkeys(x, ONE), total, -abs(gap))
    for v, bound in state.bounds.items():
        ends = ((i, {edges[i].u: edges[i].wu, edges[i].v: edges[i].wv}) for i in x)
        weights = {i: at[v] for i, at in ends if v in at}
        load = sum((weight * x[i] for i, weight in weights.items()), ZERO)
        yield _Row(f"load({names.vertex(v)})", weights, load, bound - load)


def _reduced(table: Sequence[Sequence[Fraction]]) -> dict[int, list[Fraction]]:
    """The rows of the reduced echelon form, by the column of their leading 1."""
    if not table or not table[0]:
        return {}
    matrix, rank = fmpq_mat([[fmpq(v.numerator, v.denominator) for v in r] for r in table]).rref()
    rows = ([Fraction(int(v.p), int(v.q)) for v in row] for row in matrix.tolist()[:rank])
    return {row.index(ONE): row for row in rows}


def _independent(rows: Sequence[_Row], support: Vector) -> list[_Row]:
    """As many as possible. The early ones, which are the small sets, are preferred."""
    return [rows[at] for at in _reduced([[r.factors.get(i, ZERO) for r in rows] for i in support])]


def _moves(basis: Sequence[_Row], support: Sequence[int]) -> list[Vector]:
    """Changes of x that leave every tight row as it is, and that span all such changes."""
    leading = _reduced([[row.factors.get(i, ZERO) for i in support] for row in basis])
    return [
        {support[free]: ONE} | {support[at]: -row[free] for at, row in leading.items() if row[free]}
        for free in range(len(support))
        if free not in leading
    ]


def _moving(moment: Moment, rows: Sequence[_Row], move: Vector) -> Verdict:
    x, names = moment.x, moment.example.names
    rates = ((row, sum(row.factors.get(i, ZERO) * d for i, d in move.items())) for row in rows)
    room = [row.slack / abs(rate) for row, rate in rates if rate]
    size = min([*room, *(x[i] / abs(d) for i, d in move.items())])
    changes = {i: size * move[i] for i in sorted(move)}
    edges = {
        i: replace(moment.scene.edges[i], label=f"{number(x[i])} {_signed(change)}")
        for i, change in changes.items()
    }
    told = listing(
        [f"{names.edge(i)} by {_signed(d).replace(' ', '')}" for i, d in changes.items()], 20
    )
    return Verdict(
        True,
        f"It is not extreme. Change {told}: every row still holds. So it does after the opposite "
        "change, and the point is the midpoint of those two.",
        Light(tuple(changes)),
        Picture(edges=edges),
    )


def _marks(moment: Moment, rows: Sequence[_Row]) -> list[Mark]:
    return [Mark(moment.example.names.side(r.side), r.side, (), "") for r in rows if r.side]


def _signed(change: Fraction) -> str:
    return f"{'+' if change > 0 else '−'} {number(abs(change))}"


def _pinned(moment: Moment, basis: Sequence[_Row], edge: int) -> Verdict:
    table = [[*(r.factors.get(i, ZERO) for r in basis), Fraction(i == edge)] for i in moment.x]
    factors = [(row[-1], basis[at]) for at, row in _reduced(table).items() if row[-1]]
    scale = lcm(*(factor.denominator for factor, _ in factors))
    terms = sorted(((factor * scale, row) for factor, row in factors), key=lambda term: term[0] < 0)
    name = moment.example.names.edge(edge)
    equation = " = ".join(
        [
            weighted_sum([(scale, f"x({name})")]),
            weighted_sum((factor, row.term) for factor, row in terms),
            number(sum((factor * row.value for factor, row in terms), ZERO)),
        ]
    )
    marks = _marks(moment, [row for _, row in terms])
    text = (
        f"{name} cannot move both ways. Add and subtract these tight rows, and only it is left: "
        f"{equation}."
    )
    return Verdict(False, text, Light((edge,)), Picture(marks=marks))
