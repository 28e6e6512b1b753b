"""Why an instance is infeasible, in words and in things to draw, and how to repair it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from wdviz.analysis.deletions import Deletion, deletion
from wdviz.analysis.wording import counted, edge_name, in_order, listed, set_name
from wdviz.lab.conflict import Conflict, arithmetic, conflict_in, first_program, uncovered
from wdviz.lab.repairs import Repair, bound_repairs, graph_repairs
from wdviz.lp import Infeasible, solve_lp
from wdviz.model.errors import InputError
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import residual_before
from wdviz.model.trace import Family, Multipliers, Trace
from wdviz.verify.cuts import Cuts

__all__ = ["Diagnosis", "Repair", "diagnose"]

MOST_DELETIONS_TOLD = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagnosis:
    """The first of the `lines` can stand alone as a headline.

    "thin-cut": the graph has too few edges in a cut, whatever the bounds. "deleted": Step 1 took
    edges that a cut or the LP needs. "conflict": bounds and cuts clash even with every edge.
    """

    kind: Literal["thin-cut", "deleted", "conflict"]
    sets: Family
    edges: tuple[int, ...]  # those in the thin cut, or those that a conflict needs at 1
    vertices: tuple[str, ...] = ()  # whose bounds are to blame
    deletions: tuple[Deletion, ...] = ()  # the deleted edges that would have helped
    conflict: Conflict | None = None
    lines: tuple[str, ...]
    repairs: tuple[Repair, ...] = ()  # after any one of them the LP is feasible


def diagnose(trace: Trace, progress: Progress = silent) -> Diagnosis:
    if trace.status != "infeasible" or trace.certificate is None:
        raise InputError(f"This run is {trace.status}, so there is no infeasibility to explain.")
    instance, settings = trace.instance, trace.settings
    cuts = Cuts(instance, tree=settings.problem == "tree")
    progress("Looking for a thin cut", None)
    if (side := cuts.thin_cut(instance.edges)) is not None:
        repairs = graph_repairs(instance, settings, progress)
        return replace(_thin_cut(trace, cuts, side), repairs=tuple(repairs))
    kept = [instance.edges[i] for i in residual_before(trace, 0).live]
    if trace.pruned and (side := cuts.thin_cut(kept)) is not None:
        found = _thinned_cut(trace, cuts, side)
    else:
        found = _conflict(trace, trace.certificate, progress)
    return replace(found, repairs=tuple(bound_repairs(instance, settings, progress)))


def _crossing(trace: Trace, side: frozenset[str]) -> tuple[int, ...]:
    return tuple(i for i, edge in enumerate(trace.instance.edges) if edge.crosses(side))


def _leaving(trace: Trace, edges: tuple[int, ...]) -> str:
    if not edges:
        return "no edge leaves it"
    names = listed([edge_name(trace.instance, i) for i in edges])
    return f"only {counted(len(edges), 'edge leaves', 'edges leave')} it ({names})"


def _needs(trace: Trace, cuts: Cuts, side: frozenset[str]) -> str:
    need = counted(cuts.need(side), "edge")
    return f"The set {set_name(trace.instance, side)} needs {need} to the rest of the graph"


def _thin_cut(trace: Trace, cuts: Cuts, side: frozenset[str]) -> Diagnosis:
    edges = _crossing(trace, side)
    lines = f"{_needs(trace, cuts, side)}, but {_leaving(trace, edges)}.", "No bound is to blame."
    return Diagnosis(kind="thin-cut", sets=(side,), edges=edges, lines=lines)


def _thinned_cut(trace: Trace, cuts: Cuts, side: frozenset[str]) -> Diagnosis:
    crossing, pruned = _crossing(trace, side), set(trace.pruned)
    edges = tuple(i for i in crossing if i not in pruned)
    deletions = _deletions(trace, pruned.intersection(crossing))
    headline = f"{_needs(trace, cuts, side)}, but after Step 1 {_leaving(trace, edges)}."
    return Diagnosis(
        kind="deleted",
        sets=(side,),
        edges=edges,
        vertices=in_order(trace.instance, {v for each in deletions for v in each.vertices}),
        deletions=deletions,
        lines=(headline, *_told(deletions)),
    )


def _conflict(trace: Trace, certificate: Multipliers, progress: Progress) -> Diagnosis:
    instance, residual = trace.instance, residual_before(trace, 0)
    deleted = trace.pruned
    if deleted:
        whole = replace(residual, live=tuple(range(len(instance.edges))))
        if isinstance(found := solve_lp(whole, progress), Infeasible):
            residual, certificate, deleted = whole, found.certificate, ()
    conflict = conflict_in(residual, certificate, progress)
    given = conflict.multipliers
    deletions = _deletions(trace, uncovered(first_program(residual), given, deleted))
    vertices = in_order(instance, given.bounds)
    goal = "a spanning tree" if residual.tree else "the requirement"
    bounds = f"bounds of {listed(vertices)} leave"
    if len(vertices) == 1:
        bounds = f"bound of {vertices[0]} leaves"
    lines = [
        f"{'After Step 1, the' if deleted else 'The'} {bounds} too little room for {goal}.",
        *arithmetic(residual, conflict),
    ]
    if conflict.irreducible and len(given.sets) + len(given.bounds) > 2:
        lines.append("Without any one of these rows, the others can all hold.")
    if deleted:
        lines += [
            "With the edges that Step 1 deleted, the LP would be feasible.",
            *_told(deletions),
        ]
    return Diagnosis(
        kind="deleted" if deleted else "conflict",
        sets=tuple(given.sets),
        edges=tuple(conflict.uncovered),
        vertices=vertices,
        deletions=deletions,
        conflict=conflict,
        lines=tuple(lines),
    )


def _deletions(trace: Trace, edges: Iterable[int]) -> tuple[Deletion, ...]:
    return tuple(deletion(trace.instance, trace.bounds, i) for i in sorted(edges))


def _told(deletions: tuple[Deletion, ...]) -> list[str]:
    lines = [each.sentence for each in deletions[:MOST_DELETIONS_TOLD]]
    if more := len(deletions) - len(lines):
        lines.append(f"It deletes {counted(more, 'more edge')} that could have helped.")
    return lines
