"""`wdviz whatif`: how a run depends on one edge or one vertex."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from wdviz.cli.options import (
    Commands,
    Reporter,
    add_run_options,
    rule_file,
    run_settings,
    with_pins,
)
from wdviz.cli.reading import add_reading_options, read_instance
from wdviz.model.errors import InputError, quoted
from wdviz.model.trace import Trace
from wdviz.model.wording import number

if TYPE_CHECKING:
    from wdviz.explain.cards import Block
    from wdviz.lab.what_if import WhatIf


def register(commands: Commands) -> None:
    parser = commands.add_parser("whatif", help="how a run depends on one cost, weight or bound")
    add_reading_options(parser)
    add_run_options(parser)
    item = parser.add_mutually_exclusive_group(required=True)
    item.add_argument("--edge", metavar="E", help="a position, or a-b")
    item.add_argument("--vertex", metavar="V", help="an id or a label")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="also run with its cost, wu, wv, mu, use or bound changed, as in cost=3/2; may repeat",
    )
    parser.add_argument(
        "--iteration", type=int, default=1, metavar="N", help="whose x* to look at (default: 1)"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with fractions as text")
    parser.set_defaults(handler=_what_if)


def _what_if(args: argparse.Namespace) -> int:
    from wdviz.algorithms import run
    from wdviz.explain.cards import Card
    from wdviz.lab.what_if import name_of, what_if
    from wdviz.view.export.plain_text import card_text

    changes, index = dict(map(_change, args.set)), args.iteration - 1
    instance, progress = with_pins(args, read_instance(args)), Reporter()
    with file.loaded() if (file := rule_file(args)) else nullcontext() as rule:
        trace = run(instance, run_settings(args, instance), progress, rule=rule)
        found = what_if(trace, args.edge, args.vertex, changes, index, rule, progress)
    if args.json:
        print(json.dumps(_data(found), indent=1, default=str))
    else:
        kind = "vertex" if args.edge is None else instance.names.noun
        title = f"{kind.capitalize()} {name_of(instance, found.item)}"
        print(card_text(Card(title, tuple(_blocks(found, index, args.set)))))
    return 0 if (found.after or trace).status == "solved" else 1


def _change(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set is {quoted(text)}. Write it like cost=3/2.")
    return name.strip(), value.strip()


def _blocks(found: WhatIf, index: int, changes: list[str]) -> Iterator[Block]:
    from wdviz.explain.cards import Paragraph, Row, Table
    from wdviz.explain.curve import curve_blocks
    from wdviz.explain.what_if import before_and_after, difference_words, range_words

    before, after, item = found.before, found.after, found.item
    if isinstance(item, int):
        yield Paragraph(f"{before.instance.names.edge_data(item)}.")
        yield from range_words(before, item, index, found.range) if found.range else ()
    else:
        yield Paragraph(f"Bound: {before.instance.bounds.get(item, 'none')}.")
    yield from curve_blocks(before, item, found.curve)
    if after:
        yield Paragraph(f"\nWith {', '.join(changes)}:")
        yield before_and_after(before, after)
        yield Paragraph(f"\n{difference_words(before, after, index)}")
    if found.moved:
        name = before.instance.names.edge
        rows = (Row((name(i), *map(number, both))) for i, both in found.moved.items())
        yield Table((before.instance.names.noun.capitalize(), "Before", "After"), tuple(rows))


def _data(found: WhatIf) -> dict[str, Any]:
    def summary(trace: Trace) -> dict[str, Any]:
        solved = trace.status == "solved"
        return {
            "status": trace.status,
            "lp_value": trace.lp_value,
            "cost": trace.cost if solved else None,
            "edges": list(trace.edges) if solved else None,
        }

    return {
        "edge" if isinstance(found.item, int) else "vertex": found.item,
        "range": found.range and found.range._asdict(),
        "curve": None if found.curve is None else list(map(asdict, found.curve)),
        "before": summary(found.before),
        "after": found.after and summary(found.after),
        "moved": found.moved,
    }
