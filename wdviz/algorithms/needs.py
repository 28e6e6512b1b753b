"""Whether an algorithm fits an instance. No LP is solved to find out."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from wdviz.algorithms.metric import Metric, largest_requirements, least_requirement
from wdviz.model.errors import quoted
from wdviz.model.instance import Edge, Instance
from wdviz.model.settings import Algorithm

MOST_COPIES = 10_000  # each copy of an edge is listed in the run


def misfit(algorithm: Algorithm, instance: Instance) -> str | None:
    """Why the algorithm does not fit, as words that follow its name; None if it does."""
    return next(filter(None, (need(instance) for need in _NEEDS[algorithm])), None)


def misfits(instance: Instance) -> dict[Algorithm, str]:
    """`misfit` for each algorithm that does not fit. Each test is made once."""
    fault = cache(lambda need: need(instance))
    first = {name: next(filter(None, map(fault, needs)), None) for name, needs in _NEEDS.items()}
    return {name: reason for name, reason in first.items() if reason}


def _name(instance: Instance, vertex: str) -> str:
    return quoted(instance.vertices[instance.index[vertex]].label or vertex)[1:-1]


def _path(instance: Instance, *vertices: str) -> str:
    return "–".join(_name(instance, v) for v in vertices)


def _is_weighted(edge: Edge) -> bool:
    return edge.mu is not None or edge.wu != 1 or edge.wv != 1


def _unit_weights(instance: Instance) -> str | None:
    edge = next(filter(_is_weighted, instance.edges), None)
    if edge is None:
        return None
    end, weight = (edge.u, edge.wu) if edge.wu != 1 else (edge.v, edge.wv)
    fault = "is shared" if edge.mu is not None else f"weighs {weight} at {_name(instance, end)}"
    return f"needs unit weights, but {_path(instance, edge.u, edge.v)} {fault}"


def _no_negative_costs(instance: Instance) -> str | None:
    edge = next((edge for edge in instance.edges if edge.cost.numerator < 0), None)
    if edge is None:
        return None
    return f"needs costs of 0 or more, but {_path(instance, edge.u, edge.v)} costs −{-edge.cost}"


def _pairwise(instance: Instance) -> str | None:
    if instance.connectivity.table:
        return "needs requirements between pairs, not a table for f"
    return None


def _two_paths(instance: Instance) -> str | None:
    if len(instance.ids) < 3:
        return "needs at least 3 vertices"
    if least_requirement(instance) < 2:
        return "needs r ≥ 2 between every two vertices"
    if (copies := sum(largest_requirements(instance).values()) // 2) > MOST_COPIES:
        return f"lists at most {MOST_COPIES:,} copies of edges, but this calls for {copies:,}"
    return None


def _metric(instance: Instance) -> str | None:
    metric = Metric(instance)
    if gap := metric.missing_pair():
        return f"needs a complete graph, but {_path(instance, *gap)} is missing"
    if detour := metric.shorter_detour():
        u, w, v = detour
        costs = f"{metric.cost(u, w)} + {metric.cost(w, v)} < {metric.cost(u, v)}"
        path = _path(instance, *detour)
        return f"needs metric costs, but {path} breaks the triangle inequality: {costs}"
    return None


_NEEDS: dict[Algorithm, tuple[Callable[[Instance], str | None], ...]] = {
    "weighted": (),
    "jain": (),
    "lau-et-al": (_unit_weights, _no_negative_costs),
    "lau-singh": (_unit_weights, _no_negative_costs, _pairwise),
    "singh-lau": (_unit_weights,),
    "goemans": (_unit_weights,),
    "splitting-off": (_unit_weights, _no_negative_costs, _pairwise, _two_paths, _metric),
}
