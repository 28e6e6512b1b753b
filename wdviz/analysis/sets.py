"""Any vertex set in one iteration: whether it is tight, and how the family accounts for it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from flint import fmpz_mat

from wdviz.algorithms import family_of
from wdviz.analysis.rows import row_edges, row_label
from wdviz.analysis.wording import counted, number, set_name, weighted_sum
from wdviz.model.errors import InputError, quoted
from wdviz.model.numbers import ZERO
from wdviz.model.residual import Residual, residual_before
from wdviz.model.trace import Family, Trace


@dataclass(frozen=True, slots=True, kw_only=True)
class Uncrossing:
    """On the support, the rows of the set and of `member` add up to those of two tight `parts`."""

    member: frozenset[str]
    kind: Literal["intersection and union", "differences"]
    parts: tuple[frozenset[str], frozenset[str]]
    sentence: str


@dataclass(frozen=True, slots=True, kw_only=True)
class SetReport:
    side: frozenset[str]
    terms: Mapping[int, Fraction]  # x* on δ(U), or for a tree on E(U)
    value: Fraction
    full_rhs: int  # f(U), or |U| − 1
    rhs: int  # the same, less the fixed edges
    slack: Fraction
    in_family: bool
    crossed: Family  # the members that it crosses
    combination: tuple[tuple[Fraction, frozenset[str]], ...] = ()  # if tight outside the family
    uncrossings: tuple[Uncrossing, ...] = ()  # if tight: one for each crossed member
    lines: tuple[str, ...] = ()

    @property
    def tight(self) -> bool:
        return self.slack == 0


def inspect_set(trace: Trace, index: int, vertices: Iterable[str]) -> SetReport:
    side = frozenset(vertices)
    for name in sorted(side - trace.instance.index.keys()):
        raise InputError(f"{quoted(name)} is not a vertex of this graph.")
    if not side:
        raise InputError("The set is empty. Select one vertex or more.")
    residual, x = residual_before(trace, index), trace.iterations[index].x
    family, terms = family_of(trace, index), residual.terms(side, x)
    value, rhs = sum(terms.values(), ZERO), residual.rhs(side)
    report = SetReport(
        side=side,
        terms=terms,
        value=value,
        full_rhs=residual.full_rhs(side),
        rhs=rhs,
        slack=rhs - value if residual.tree else value - rhs,
        in_family=side in family,
        crossed=tuple(t for t in family if side & t and side - t and t - side),
    )
    if report.tight and terms and not report.in_family:
        report = replace(
            report,
            combination=_combination(residual, x, family, side),
            uncrossings=tuple(_uncross(residual, side, member) for member in report.crossed),
        )
    return replace(report, lines=tuple(_lines(residual, report)))


def _combination(
    residual: Residual, x: Mapping[int, Fraction], family: Family, side: frozenset[str]
) -> tuple[tuple[Fraction, frozenset[str]], ...]:
    """The family is independent, so the factors are unique."""
    edges = residual.instance.edges
    matrix = fmpz_mat([[int(residual.in_row(edges[i], s)) for s in (*family, side)] for i in x])
    reduced, denominator, rank = matrix.rref()
    if rank != len(family):
        raise InputError("This run's family does not span the set. Check the run with verify.")
    factors = (Fraction(int(reduced[row, rank]), int(denominator)) for row in range(rank))
    terms = [(factor, member) for factor, member in zip(factors, family, strict=True) if factor]
    return tuple(sorted(terms, key=lambda term: term[0] < 0))


def _uncross(residual: Residual, side: frozenset[str], member: frozenset[str]) -> Uncrossing:
    """Skew supermodularity says that one of the two pairs has a right side as large."""
    parts = side & member, side | member
    joined = residual.tree or sum(map(residual.rhs, parts)) >= sum(
        map(residual.rhs, (side, member))
    )
    if not joined:
        parts = side - member, member - side
    first, second, third, fourth = (row_edges(residual, s) for s in (side, member, *parts))
    kind: Literal["intersection and union", "differences"]
    kind = "intersection and union" if joined else "differences"
    return Uncrossing(
        member=member,
        kind=kind,
        parts=parts,
        sentence=(
            f"It crosses {set_name(residual.instance, member)}. Their {kind} are tight too, and "
            f"on the support {first} + {second} = {third} + {fourth}."
        ),
    )


def _lines(residual: Residual, report: SetReport) -> Iterator[str]:
    label, values = row_label(residual, report.side), list(report.terms.values())
    addition = f"{' + '.join(map(str, values))} = " if 1 < len(values) <= 8 else ""
    limit = f"{'|U| − 1' if residual.tree else 'f(U)'} = {report.full_rhs}"
    if fixed := report.full_rhs - report.rhs:
        limit += f", less {counted(fixed, 'fixed edge')}, leaves {number(report.rhs)}"
    verdict = "the set is tight" if report.tight else f"the slack is {report.slack}"
    yield f"{label} = {addition}{report.value}, and {limit}: {verdict}."
    if report.in_family:
        yield "It is a member of the laminar family."
    elif report.tight and not report.terms:
        yield "No undecided edge is in its row, so the family has no need of it."
    elif report.tight:
        members = ((factor, row_edges(residual, side)) for factor, side in report.combination)
        yield (
            "The family has no need of it: on the support, "
            f"{row_edges(residual, report.side)} = {weighted_sum(members)}."
        )
    yield from (uncrossing.sentence for uncrossing in report.uncrossings[:1])
