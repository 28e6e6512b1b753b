"""Is a point feasible in the first LP, and is it extreme? Each verdict comes with its proof."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from wdviz.algorithms import algorithm_of
from wdviz.lab.face import Face
from wdviz.lab.scope import require_lp
from wdviz.lab.splits import even_split, loosened
from wdviz.lp.arc_families import arc_family
from wdviz.lp.graph import Graph
from wdviz.lp.independence import independent
from wdviz.lp.laminar import TightSets
from wdviz.lp.separation import violated_at
from wdviz.model.instance import Instance
from wdviz.model.numbers import ZERO
from wdviz.model.point import Point
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import Residual
from wdviz.model.settings import Settings
from wdviz.model.trace import Family
from wdviz.rounding.min_load import search_uniform_bound


@dataclass(frozen=True, kw_only=True)
class Inspection:
    """Without y the verdicts are on x alone: whether some y fits, and whether x is a midpoint."""

    lp: Residual = field(repr=False)
    point: Point  # with a y of our choosing, unless `split_given`
    split_given: bool

    # Why it is not feasible
    violated: Family = ()  # some sets, the worst first; V stands for x(E) = |V| − 1
    over: tuple[str, ...] = ()  # every vertex and group outside its bounds
    broken: Mapping[int, str] = field(default_factory=dict)  # edges, with the rule that each breaks

    # If it is
    laminar: Family = ()  # independent on the support, and spanning all tight sets
    tight: tuple[str, ...] = ()
    ends: tuple[Point, Point] | None = None  # feasible, with the point halfway; None if extreme
    costs: tuple[Fraction, ...] | None = None  # if extreme: under these no other x is optimal

    @property
    def feasible(self) -> bool:
        return not (self.violated or self.over or self.broken)

    @property
    def extreme(self) -> bool:
        return self.feasible and self.ends is None

    def with_costs(self) -> Instance:
        """The instance in which x is the only optimum."""
        instance = self.lp.instance
        if self.costs is None:
            raise ValueError("No costs make this point the only optimum.")
        edges = zip(instance.edges, self.costs, strict=True)
        return replace(instance, edges=tuple(replace(edge, cost=cost) for edge, cost in edges))

    def summary(self) -> dict[str, Any]:
        """As `wdviz inspect --json` prints it."""
        index = self.lp.instance.index.__getitem__

        def written(point: Point) -> dict[str, Any]:
            return {
                "x": {str(i): str(x) for i, x in point.x.items()},
                "y": {str(i): [*map(str, split)] for i, split in point.y.items()},
            }

        return {
            "format": "wdviz-inspection",
            "version": 1,
            "feasible": self.feasible,
            "violated": [sorted(side, key=index) for side in self.violated],
            "over": list(self.over),
            "broken": {str(i): rule for i, rule in self.broken.items()},
            "extreme": self.extreme,
            "laminar": [sorted(side, key=index) for side in self.laminar],
            "tight": list(self.tight),
            "ends": self.ends and [*map(written, self.ends)],
            "costs": None if self.costs is None else [*map(str, self.costs)],
            **written(self.point),
        }


def first_lp(
    instance: Instance, settings: Settings, uniform_bound: Fraction | None = None
) -> Residual:
    """With the bounds that the algorithm enforces, and without Step 1. R is found unless given."""
    require_lp(settings, "The check of a point")
    algorithm, polytope = algorithm_of(settings), settings.polytope
    bounds = algorithm.bounds_in(instance) if algorithm.bounds == "in the LP" else {}
    if settings.objective == "load":
        if uniform_bound is None:
            uniform_bound, _ = search_uniform_bound(Graph(instance), polytope, silent)
        bounds = {} if uniform_bound is None else dict.fromkeys(instance.ids, uniform_bound)
    live = instance.allowed()
    return Residual(
        instance=instance,
        polytope=polytope,
        live=live,
        bounds=bounds,
        copies=settings.copies,
        lower=instance.lower if algorithm.reads_groups else {},
    )


def inspect_point(lp: Residual, point: Point, progress: Progress = silent) -> Inspection:
    instance, x = lp.instance, point.x
    found = Inspection(lp=lp, point=point, split_given=bool(point.y), broken=_broken(lp, point))
    if any(value < 0 for value in x.values()):  # flows and splits need x ≥ 0
        return found
    if lp.polytope.reverses and any(value > 1 for value in x.values()):  # and there 1 − x too
        return found
    progress("Looking for a violated set", None)
    y = point.y or even_split(lp, x)
    loads = lp.totals(x, y)
    found = replace(
        found,
        point=Point(x, y),
        violated=violated_at(lp, x),
        over=tuple(
            key
            for key in lp.enforced
            if not lp.lower.get(key, ZERO) <= loads[key] <= lp.bounds.get(key, loads[key])
        ),
    )
    if not found.feasible:
        return found
    point = found.point if found.split_given else Point(x, loosened(lp, found.point))
    if lp.polytope.directed:
        family = arc_family(instance, lp.polytope, x, ())
    else:
        finder = TightSets(instance, lp.polytope, progress)
        family = finder.named(independent(finder, finder.maximal(x), x))
    progress("Looking for a way to move", None)
    face = Face(lp, point, family)
    ends = face.ends(progress, in_x=not found.split_given)
    costs = None if ends else face.costs()
    return replace(found, point=point, laminar=family, tight=face.tight, ends=ends, costs=costs)


def _broken(lp: Residual, point: Point) -> dict[int, str]:
    broken = {}
    for i in sorted({*point.x, *point.y, *lp.instance.forced}):
        x, y, use = point.x.get(i, ZERO), point.y.get(i), lp.instance.edges[i].use
        holds = {
            "x = 1, as it is forced": use != "always" or x == 1,
            "x = 0, as it is forbidden": use != "never" or x == 0,
            "x ≥ 0": x >= 0,
            "x ≤ 1": x <= 1 or lp.copies,
            "y ≥ 0": y is None or min(y) >= 0,
            "y(u) + y(v) = x": y is None or sum(y) == x,
        }
        if rule := next((rule for rule, kept in holds.items() if not kept), None):
            broken[i] = rule
    return broken
