"""Why Step 1 deleted an edge."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from wdviz.model.instance import Instance


@dataclass(frozen=True, slots=True, kw_only=True)
class Deletion:
    """`weight` is more than `bound`, the sum of the bounds of `vertices`."""

    edge: int
    vertices: tuple[str, ...]
    weight: Fraction
    bound: Fraction
    sentence: str


def deletion(instance: Instance, bounds: Mapping[str, Fraction], position: int) -> Deletion:
    edge, name = instance.edges[position], instance.names.vertex
    vertices: tuple[str, ...]
    if edge.mu is None:
        at_u = edge.u in bounds and edge.wu > bounds[edge.u]
        end, weight = (edge.u, edge.wu) if at_u else (edge.v, edge.wv)
        vertices, bound = (end,), bounds[end]
        reason = f"it weighs {weight} at {name(end)}, more than the bound b({name(end)}) = {bound}"
    else:
        vertices, weight, bound = (edge.u, edge.v), edge.mu, bounds[edge.u] + bounds[edge.v]
        reason = f"its μ = {weight} is more than b({name(edge.u)}) + b({name(edge.v)}) = {bound}"
    sentence = f"Step 1 deletes {instance.names.edge(position)}: {reason}."
    return Deletion(edge=position, vertices=vertices, weight=weight, bound=bound, sentence=sentence)
