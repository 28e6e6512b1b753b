"""How an edge or a vertex looks in each of its states."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from wdviz.model.instance import Edge
from wdviz.model.trace import Split
from wdviz.model.wording import in_full, number, relation


@dataclass(frozen=True, slots=True)
class EdgeLook:
    style: str  # a key of EDGE_STYLES
    label: str = ""
    tip: str = ""
    width: float | None = None  # None for the style's own
    ends: tuple[str, str] | None = None  # small labels near u and near v
    shared: bool = False  # the end labels are a split
    head: int | None = None  # the vertex that an arrow points at


@dataclass(frozen=True, slots=True)
class VertexLook:
    style: str  # a key of VERTEX_STYLES
    badge: str = ""
    status: str = ""
    fill: float = 0.0  # the share of the ring that is drawn
    tip: str = ""


def input_edge(edge: Edge) -> EdgeLook:
    if edge.mu is not None:
        return EdgeLook("plain", f"{number(edge.cost)}, μ = {number(edge.mu)}", shared=True)
    at_u, at_v = ("" if weight == 1 else f"w={number(weight)}" for weight in (edge.wu, edge.wv))
    return EdgeLook("plain", number(edge.cost), ends=(at_u, at_v) if at_u or at_v else None)


def valued_edge(x: Fraction, y: Split | None, symbol: str = "x*") -> EdgeLook:
    if not x:
        return EdgeLook("zero", "0", f"{symbol} = 0")
    tip = f"{symbol} = {x}" + (f", split as y = {y[0]} and {y[1]}" if y else "")
    return EdgeLook(
        "one" if x >= 1 else "fractional",
        number(x),
        tip,
        width=round(1.5 + 5 * min(float(x), 1), 1),
        ends=(f"y={number(y[0])}", f"y={number(y[1])}") if y else None,
        shared=y is not None,
    )


def fixed_edge(label: str, tip: str, allocation: Split | None) -> EdgeLook:
    if allocation is None:
        return EdgeLook("fixed", label, tip)
    at_u, at_v = allocation
    ends = f"w={number(at_u)}", f"w={number(at_v)}"
    return EdgeLook("fixed", label, f"{tip}\nμ is split as {at_u} and {at_v}", None, ends, True)


def removed_edge(why: str, just_now: bool = False) -> EdgeLook:
    return EdgeLook("removed", "×" if just_now else "", why)


def input_vertex(bound: Fraction | None) -> VertexLook:
    if bound is None:
        return VertexLook("free", tip="No bound")
    return VertexLook("bounded", f"bound {number(bound)}", tip=f"Bound {bound}")


def enforced_vertex(load: Fraction, left: Fraction, bound: Fraction) -> VertexLook:
    """The vertex's row in the LP: the undecided edges' load against what is left of the bound."""
    style = "tight" if load == left else "slack"
    rest = f"its bound {bound}" if left == bound else f"the {left} left of its bound {bound}"
    tip = f"The undecided edges load it with {load}, against {rest}: {style}"
    return VertexLook(style, _against(load, left), style, _share(load, left), tip)


def dropped_vertex(load: Fraction, bound: Fraction, iteration: int) -> VertexLook:
    tip = (
        f"Its bound {bound} was dropped in iteration {iteration + 1}\n"
        f"Load {load}, with the fixed edges counted whole"
    )
    return VertexLook("dropped", _against(load, bound), f"dropped in {iteration + 1}", 1.0, tip)


def free_vertex(load: Fraction) -> VertexLook:
    return VertexLook("free", f"load {number(load)}", tip=f"No bound. Load {load}")


def final_vertex(load: Fraction, bound: Fraction | None, limit: Fraction | None) -> VertexLook:
    if bound is None:
        return free_vertex(load)
    promise = "" if limit is None else f"; guaranteed at most {number(limit)}"
    tip = in_full(f"Load {load} against the bound {bound}{promise}")
    style = "over" if load > bound else "within"
    return VertexLook(style, _against(load, bound), style, _share(load, bound), tip)


def blamed_vertex(badge: str, tip: str) -> VertexLook:
    return VertexLook("blamed", badge, fill=1.0, tip=tip)


def _against(load: Fraction, bound: Fraction) -> str:
    return f"{number(load)} {relation(load, bound)} {number(bound)}"


def _share(load: Fraction, bound: Fraction) -> float:
    return 1.0 if load >= bound else round(float(load / bound), 3)
