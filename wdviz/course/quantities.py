"""The numbers in a lesson's text, such as {{2 * lp}} or {{x(a-b)}}. Nothing is run as code."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

from wdviz.course.example import Example
from wdviz.explain.charging import charges, load_accounts
from wdviz.lab.optimum import optimum
from wdviz.model.errors import InputError, quoted
from wdviz.model.numbers import ZERO, exact
from wdviz.model.residual import cost_of, degrees, fractional_loads
from wdviz.model.trace import Iteration

_TERM = re.compile(r"([A-Za-z]+)(?:\(([^()]*)\))?|[0-9]+(?:\.[0-9]+)?")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_LONGEST = 200


def _iteration(example: Example, number: str) -> Iteration:
    return example.trace.iterations[example.iteration(number)]


@lru_cache(maxsize=4)
def _optimum(example: Example) -> Fraction | None:
    found = optimum(example.instance, example.settings)
    return found.value if found.status == "optimal" else None


def _weight(example: Example, edge: str, end: str) -> Fraction | None:
    found = example.instance.edges[example.edge(edge)]
    weights = {found.u: found.wu, found.v: found.wv} if found.mu is None else {}
    return weights.get(example.vertex(end))


def _share(example: Example, edge: str, end: str) -> Fraction | None:
    i = example.edge(edge)
    ends = example.instance.edges[i].u, example.instance.edges[i].v
    return dict(zip(ends, example.trace.allocation.get(i, ()), strict=False)).get(
        example.vertex(end)
    )


def _row(example: Example, side: str, i: str = "1") -> Fraction:
    state = example.subject.states[example.iteration(i)]
    return sum(state.terms(example.side(side), _iteration(example, i).x).values(), ZERO)


def _fractional_load(example: Example, v: str, i: str = "1") -> Fraction:
    step = _iteration(example, i)
    return fractional_loads(example.instance, step.x, step.y)[example.vertex(v)]


# docs/course.md lists these. Each takes the example, and then its arguments as typed.
QUANTITIES: dict[str, Callable[..., Fraction | int | None]] = {
    "vertices": lambda e: len(e.instance.ids),
    "edges": lambda e: len(e.instance.edges),
    "k": lambda e: e.instance.connectivity.k,
    "total": lambda e: cost_of(e.instance, range(len(e.instance.edges))),
    "c": lambda e, edge: e.instance.edges[e.edge(edge)].cost,
    "w": _weight,
    "mu": lambda e, edge: e.instance.edges[e.edge(edge)].mu,
    "b": lambda e, v: e.trace.bounds.get(e.vertex(v)),
    "f": lambda e, side: e.instance.requirement(e.side(side)),
    "alpha": lambda e: 1 / e.settings.fix_at,
    "beta": lambda e: e.settings.drop_at,
    "theta": lambda e: e.trace.guarantee and e.trace.guarantee.theta,
    "R": lambda e: e.trace.uniform_bound,
    "lp": lambda e, i="1": _iteration(e, i).value,
    "x": lambda e, edge, i="1": _iteration(e, i).x.get(e.edge(edge), ZERO),
    "largest": lambda e, i="1": max(_iteration(e, i).x.values(), default=None),
    "row": _row,
    "xload": _fractional_load,
    "degree": lambda e, v, i="1": degrees(e.instance, _iteration(e, i).x)[e.vertex(v)],
    "support": lambda e, i="1": len(_iteration(e, i).x),
    "family": lambda e, i="1": len(_iteration(e, i).laminar or ()),
    "tight": lambda e, i="1": len(_iteration(e, i).tight),
    "cost": lambda e: e.trace.cost if e.trace.status == "solved" else None,
    "charges": lambda e: sum((charge.charged for charge in charges(e.trace)), ZERO),
    "optimum": _optimum,
    "load": lambda e, v: e.trace.loads.get(e.vertex(v)),
    "maxload": lambda e: max(e.trace.loads.values(), default=None),
    "before": lambda e, v: load_accounts(e.trace)[e.vertex(v)].before,
    "after": lambda e, v: load_accounts(e.trace)[e.vertex(v)].after,
    "limit": lambda e, v: e.trace.guarantee and e.trace.guarantee.load_limits.get(e.vertex(v)),
    "share": _share,
}


def value_of(text: str, example: Example | None) -> Fraction:
    value = _evaluated(text, example)
    if isinstance(value, bool):
        raise InputError(f"{quoted(text)} is a comparison, but a number is wanted here.")
    return value


def holds(text: str, example: Example | None) -> bool:
    value = _evaluated(text, example)
    if not isinstance(value, bool):
        raise InputError(f"{quoted(text)} compares nothing. Write it like lp < cost.")
    return value


def _evaluated(text: str, example: Example | None) -> Fraction | bool:
    values: list[Fraction] = []

    def placeholder(term: re.Match[str]) -> str:
        values.append(_term(term, example))
        return f" {len(values) - 1} "

    def walk(node: ast.expr) -> Any:
        match node:
            case ast.Constant(int(position)):
                return values[position]
            case ast.UnaryOp(op, operand):
                return _OPERATORS[type(op)](walk(operand))
            case ast.BinOp(left, op, right):
                return _OPERATORS[type(op)](walk(left), walk(right))
            case ast.Compare(left, ops, others):
                pairs = pairwise(map(walk, [left, *others]))
                return all(_OPERATORS[type(op)](*p) for op, p in zip(ops, pairs, strict=True))
        raise SyntaxError

    try:
        if len(text) > _LONGEST or re.search(r"[^-+*/()<>=!\s]", _TERM.sub("", text)):
            raise SyntaxError
        result: Fraction | bool = walk(
            ast.parse(_TERM.sub(placeholder, text).strip(), mode="eval").body
        )
    except (SyntaxError, KeyError):
        raise InputError(
            f"{quoted(text)} cannot be worked out. Use numbers, quantities, + - * / and brackets."
        ) from None
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero.") from None
    return result


def _term(term: re.Match[str], example: Example | None) -> Fraction:
    name, arguments = term.groups()
    if name is None:
        return exact(term[0], "A number")
    if name not in QUANTITIES:
        raise InputError(f"{quoted(name)} is no quantity. Use one of: {', '.join(QUANTITIES)}.")
    if example is None:
        raise InputError(f"{quoted(term[0])} needs a graph. Put a line ::graph FILE before it.")
    try:
        value = QUANTITIES[name](example, *(arguments.split(",") if arguments else ()))
    except TypeError:
        raise InputError(f"{quoted(term[0])} has too few or too many arguments.") from None
    if value is None:
        raise InputError(f"{quoted(term[0])} has no value on this graph.")
    return Fraction(value)
