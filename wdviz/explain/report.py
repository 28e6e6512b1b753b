"""The explanations that `wdviz solve` prints."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from wdviz.explain.alternatives import find_optimum, optimum_card, tidy_card
from wdviz.explain.cards import Card
from wdviz.explain.named import named
from wdviz.lab.optimum import DEFAULT_TIME_LIMIT
from wdviz.lab.tidy import tidy
from wdviz.model.errors import InputError
from wdviz.model.numbers import non_negative
from wdviz.model.progress import Progress
from wdviz.model.trace import Trace
from wdviz.model.wording import Names
from wdviz.view.export.plain_text import card_text


def seconds_for(time_limit: str | None, *, optimum: bool) -> float | None:
    """How long to search for the optimum; None if it is not wanted."""
    if time_limit is None:
        return DEFAULT_TIME_LIMIT if optimum else None
    if not optimum:
        raise InputError("--time-limit limits the search of --optimum. Give both or neither.")
    return float(non_negative(time_limit, "--time-limit"))


def additions(
    trace: Trace, seconds: float | None, *, tidied: bool, progress: Progress
) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The optimum, if given time, and the tidied result: a run file's field, its value, a text."""
    if seconds is None and not tidied:
        return
    shown, back = named(trace)

    def text(card: Card, edges: tuple[int, ...]) -> str:
        listed = ", ".join(map(Names(shown.instance).edge, edges))
        return card_text(card) + f"\n\nEdges: {listed}" * bool(edges)

    if tidied and trace.status == "solved":
        better = tidy(shown, progress)
        data = {
            "cost": str(better.cost),
            "edges": list(better.edges),
            "loads": {v: str(load) for v, load in back.keys(better.loads).items()},
            "allocation": {str(i): list(map(str, split)) for i, split in better.allocation.items()},
        }
        yield "tidy", data, text(tidy_card(shown, better), better.edges if better.steps else ())
    if seconds is not None:
        best = find_optimum(shown, seconds, progress)
        yield "optimum", best.summary(), text(optimum_card(shown, best), best.edges)
