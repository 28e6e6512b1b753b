"""A run as JSON, written and read without loss."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import compress
from operator import is_not
from typing import Any, Generic, TypeVar

from flint import fmpq

from wdviz.formats.own.instance_file import instance_to_dict, settings_to_dict, version_of
from wdviz.formats.own.run_reader import FORMAT, REPEATED_SETTINGS, run_from_json
from wdviz.model.progress import Progress, silent
from wdviz.model.trace import (
    Family,
    Guarantee,
    Iteration,
    Move,
    Multipliers,
    Probe,
    Round,
    Split,
    Trace,
)

__all__ = ["run_from_json", "run_to_dict", "run_to_json"]

Json = dict[str, Any]
T = TypeVar("T")

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False).encode


def run_to_dict(trace: Trace) -> Json:
    """The run as plain data."""
    data: Json = json.loads(run_to_json(trace))
    return data


def run_to_json(
    trace: Trace, extra: Mapping[str, Any] | None = None, progress: Progress = silent
) -> str:
    """The run file: a line for each field and each iteration. `extra` adds top-level fields."""
    lines = []
    for name, value in {**_Writer(trace, progress).run(), **(extra or {})}.items():
        if name in ("iterations", "probes", "multipliers") and value:
            lines.append(f'"{name}": [\n  ' + ",\n  ".join(value) + "\n ]")
        else:
            lines.append(f"{_encode(name)}: {_encode(value)}")
    return "{\n " + ",\n ".join(lines) + "\n}\n"


def _text(number: Fraction) -> str:
    try:
        return str(number)
    except ValueError:  # Python refuses to print integers of over 4,300 digits.
        return str(fmpq(number.numerator, number.denominator))


def _quoted(number: Fraction) -> str:
    return f'"{_text(number)}"'


def _optional(write: Callable[[T], Any], value: T | None) -> Any:
    return None if value is None else write(value)


class _Entries(Generic[T]):
    """Writes one JSON object after another, each entry only when its value is a new object."""

    def __init__(self, write: Callable[[T], str]) -> None:
        self._write = write
        self._values: dict[int, T] = {}
        self._texts: dict[int, str] = {}

    def of(self, values: Mapping[int, T]) -> str:
        for key in compress(values, map(is_not, values.values(), map(self._values.get, values))):
            self._values[key] = values[key]
            self._texts[key] = f'"{key}":{self._write(values[key])}'
        return f"{{{','.join(map(self._texts.__getitem__, sorted(values)))}}}"


class _Writer:
    """Its lists of iterations, probes and multipliers hold finished lines."""

    def __init__(self, trace: Trace, progress: Progress) -> None:
        self.trace, self.of_a_rule, self.progress = trace, bool(trace.settings.rule_name), progress
        self.position = trace.instance.index.__getitem__
        self.side = cache(self.in_order)
        self.side_text = cache(lambda side: _encode(self.side(side)))
        self.x, self.prices = _Entries(_quoted), _Entries(_quoted)
        self.y = _Entries[Split](lambda split: f"[{_quoted(split[0])},{_quoted(split[1])}]")
        self.set_numbers: dict[frozenset[str], int] = {}
        self.pool: list[str] = []
        self.last: Multipliers | None = None

    def run(self) -> Json:
        trace = self.trace
        return {
            "format": FORMAT,
            "version": 2 if self.of_a_rule else version_of(trace.instance, trace.settings),
            **{name: getattr(trace.settings, name) for name in REPEATED_SETTINGS},
            "status": trace.status,
            **({"reason": trace.reason} if self.of_a_rule else {}),
            "lp_value": _optional(_text, trace.lp_value),
            "cost": _text(trace.cost),
            "uniform_bound": _optional(_text, trace.uniform_bound),
            "edges": list(trace.edges),
            "loads": self.by_vertex(trace.loads),
            "allocation": self.splits(trace.allocation),
            "guarantee": _optional(self.guarantee, trace.guarantee),
            "settings": settings_to_dict(trace.settings),
            "instance": instance_to_dict(trace.instance),
            "bounds": self.by_vertex(trace.bounds),
            **({"lower": self.by_vertex(trace.lower)} if trace.lower else {}),
            "pruned": list(trace.pruned),
            "probes": [_encode(self.probe(probe)) for probe in trace.probes],
            "certificate": _optional(self.multipliers, trace.certificate),
            "iterations": list(self.iterations()),
            "moves": [self.move(move) for move in trace.moves],
            "multipliers": self.pool,
            "sets": [self.side(side) for side in self.set_numbers],
        }

    def iterations(self) -> Iterator[str]:
        for index, iteration in enumerate(self.trace.iterations):
            self.progress("Writing the run", index / len(self.trace.iterations))
            yield self.iteration(iteration)

    def by_vertex(self, values: Mapping[str, Fraction]) -> Json:
        return {key: _text(values[key]) for key in self.trace.instance.in_order(values)}

    def by_edge(self, values: Mapping[int, Fraction]) -> dict[int, str]:
        return {i: _text(values[i]) for i in sorted(values)}

    def splits(self, values: Mapping[int, Split]) -> dict[int, tuple[str, str]]:
        return {i: (_text(values[i][0]), _text(values[i][1])) for i in sorted(values)}

    def in_order(self, side: frozenset[str]) -> list[str]:
        return sorted(side, key=self.position)

    def family(self, family: Family) -> list[list[str]]:
        return list(map(self.side, family))

    def multipliers(self, given: Multipliers) -> int:
        """Its position in the pool. Consecutive iterations often have the same duals."""
        if given is not self.last and given != self.last:
            numbers = self.set_numbers
            for side in sorted(
                given.sets.keys() - numbers.keys(), key=lambda s: sorted(map(self.position, s))
            ):
                numbers[side] = len(numbers)
            sets = dict(zip(map(numbers.__getitem__, given.sets), given.sets.values(), strict=True))
            rest = {"bounds": self.by_vertex(given.bounds), "total": _text(given.total)}
            self.pool.append(f'{{"sets":{self.prices.of(sets)},{_encode(rest)[1:]}')
            self.last = given
        return len(self.pool) - 1

    def iteration(self, iteration: Iteration) -> str:
        """x, y and the family are most of a run, and mostly as they were an iteration before."""
        head = {
            "value": _text(iteration.value),
            "fixed": list(iteration.fixed),
            "dropped": list(iteration.dropped),
            "lowered": self.by_vertex(iteration.lowered),
            **({"why": iteration.why} if self.of_a_rule else {}),
            **({"held": dict(iteration.held)} if iteration.held else {}),
            "tight": list(iteration.tight),
            "duals": self.multipliers(iteration.duals),
        }
        sets = iteration.laminar
        family = "null" if sets is None else f"[{','.join(map(self.side_text, sets))}]"
        rounds = _optional(lambda rounds: [*map(self.round, rounds)], iteration.rounds)
        return (
            f'{_encode(head)[:-1]},"x":{self.x.of(iteration.x)},"y":{self.y.of(iteration.y)},'
            f'"laminar":{family},"rounds":{_encode(rounds)}}}'
        )

    def round(self, given: Round) -> Json:
        return {
            "value": _text(given.value),
            "x": self.by_edge(given.x),
            "y": self.splits(given.y),
            "violated": self.family(given.violated),
        }

    def probe(self, probe: Probe) -> Json:
        return {
            "threshold": _text(probe.threshold),
            "least": _optional(_text, probe.least),
            "duals": self.multipliers(probe.duals),
            "x": self.by_edge(probe.x),
            "y": self.splits(probe.y),
        }

    def move(self, move: Move) -> Json:
        return {
            "kind": move.kind,
            "added": list(move.added),
            "removed": list(move.removed),
            "vertices": list(move.vertices),
            "heads": {str(i): move.heads[i] for i in sorted(move.heads)},
        }

    def guarantee(self, guarantee: Guarantee) -> Json:
        lower = {
            "lower_limits": self.by_vertex(guarantee.lower_limits),
            "lower_rule": guarantee.lower_rule,
        }
        return {
            "cost_limit": _optional(_text, guarantee.cost_limit),
            "cost_rule": guarantee.cost_rule,
            "load_limits": self.by_vertex(guarantee.load_limits),
            "load_rule": guarantee.load_rule,
            "theta": _optional(_text, guarantee.theta),
            "caveats": list(guarantee.caveats),
            **(lower if guarantee.lower_limits else {}),
        }
