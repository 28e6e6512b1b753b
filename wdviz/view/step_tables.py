"""The edges, the vertices and the course of a run as they stand at one step, as exact text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain, islice

import pandas as pd

from wdviz.algorithms import narrator_of
from wdviz.lab.ratios import lower_to_meet
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.residual import row_sizes
from wdviz.model.trace import Split, Trace
from wdviz.view.frames.film import Frame
from wdviz.view.tables import (
    bound_holder,
    course_table,
    edge_columns,
    fates,
    totals_under,
    weights_text,
    with_groups_column,
)

MOST_IDLE_ROWS = 2000  # of edges that are neither taken nor in the support
_MOST_IN_ORDER = 50  # up to here the rows hold still; beyond, those that matter come first


class StepTables:
    """Replays the steps up to the one on screen, so that nothing later can show."""

    def __init__(self, trace: Trace, frames: Sequence[Frame], step: int) -> None:
        self.trace, self.instance = trace, trace.instance
        self.phase, self.iteration = frames[step].phase, frames[step].iteration
        words = narrator_of(trace)
        self._judged_by = words.bounds if words.algorithm.has_lp else {}  # then R bounds no vertex
        self._bounds = dict(self.instance.bounds if trace.settings.objective == "cost" else {})
        self._lower = lower_to_meet(trace)
        self._held: dict[str, int] = {}
        self._at_one, self._at_zero = fates(trace)
        self._left: dict[str, Fraction] = {}  # of the bounds in the LP
        self._dropped: dict[str, str] = {}  # when
        self._open = dict.fromkeys(self.instance.allowed())  # the undecided edges
        self._x: dict[int, Fraction] | None = None  # None while no point is in view
        self._y: Mapping[int, Split] = {}
        self._taken: Counter[int] = Counter()
        self._shares: dict[int, Split] = {}  # of the shared edges taken, adding up to 1
        self._states: dict[int, str] = {}  # of the edges taken
        self._gone: list[tuple[str, Iterable[int]]] = [("forbidden", self.instance.forbidden)]
        self._solved, self._fixed, self._probes, self._moves = 0, 0, 0, 0  # how many so far
        for turn, frame in enumerate(frames[: step + 1]):
            if frame.iteration is None:
                self._between_iterations(frame.phase, now=turn == step)
            else:
                self._in_iteration(frame.phase, frame.iteration, now=turn == step)

    def _between_iterations(self, phase: str, *, now: bool) -> None:
        trace = self.trace
        if phase == "probe":
            self._probes += 1
            if now:
                self._probe()
        elif phase in ("search", "start"):
            self._bounds = dict(self._judged_by)
        elif phase == "prune":
            self._remove(trace.pruned, "deleted in Step 1")
        elif phase in ("stop", "result"):
            self._x, self._left = None, {}
            self._remove([i for i in self._open if i not in self._taken], "not used")
            self._open = {}
        elif self._moves < len(trace.moves) and phase == trace.moves[self._moves].kind:
            self._x, self._left, move = None, {}, trace.moves[self._moves]
            if not trace.iterations:  # only the moves decide
                self._bounds = dict(self._judged_by)
                for i in move.added:
                    self._open.pop(i, None)
            before, self._taken = self._taken, move.applied(self._taken)
            discarded = [i for i in before if i not in self._taken and i not in self._open]
            self._gone.append(("discarded", discarded))
            self._states = {}
            self._moves += 1

    def _probe(self) -> None:
        probe = self.trace.probes[self._probes - 1]
        heavy = [i for i in self._open if not self.instance.edges[i].kept_at(probe.threshold)]
        self._remove(heavy, "above the threshold")
        if probe.least is not None:
            self._x, self._y = dict(probe.x), probe.y
            self._bounds = self._left = dict.fromkeys(self.instance.ids, probe.least)

    def _in_iteration(self, phase: str, index: int, *, now: bool) -> None:
        step, when = self.trace.iterations[index], "now" if now else f"in {index + 1}"
        if phase == "solve":
            if not index:
                self._bounds, self._left = dict(self._judged_by), dict(self.trace.bounds)
            self._x, self._y, self._solved = dict(step.x), step.y, index + 1
        elif phase == "remove":
            self._remove([i for i in self._open if i not in step.x], f"{self._at_zero} {when}")
        elif phase == "fix":
            self._fix(index, when)
        elif phase == "drop":
            self._dropped |= dict.fromkeys(step.dropped, when)
            self._held |= step.held
            self._left = {v: b for v, b in self._left.items() if v not in self._dropped}
        # The bounds change with the fixing, or with the drop if nothing is fixed.
        if phase == ("fix" if step.fixed else "drop"):
            self._left |= {v: b for v, b in step.lowered.items() if v in self._left}

    def _fix(self, index: int, when: str) -> None:
        step, self._fixed = self.trace.iterations[index], index + 1
        self._taken.update(step.fixed)
        if self.trace.settings.copies:  # no edge is used up, and the next LP starts afresh
            self._x = None
            return
        for i in step.fixed:
            del self._open[i]
            self._states[i] = f"{self._at_one} {when}, at {step.x[i]}"
            if i in step.y:
                self._shares[i] = step.y[i][0] / step.x[i], step.y[i][1] / step.x[i]
        self._x = {i: x for i, x in step.x.items() if i in self._open}

    def _remove(self, edges: Sequence[int], state: str) -> None:
        self._gone.append((state, edges))
        for i in edges:
            del self._open[i]

    def edges(self) -> pd.DataFrame:
        """The support, the edges taken, and then as many of the rest as is bearable."""
        x, instance = self._x or {}, self.instance
        states = dict.fromkeys(sorted(x), "undecided")
        for i, amount in sorted(self._taken.items()):
            many = f"taken {amount} times" if amount > 1 else "taken"
            states[i] = self._states.get(i, many)
        idle = chain(
            ((i, "undecided") for i in self._open if i not in states),
            ((i, state) for state, edges in reversed(self._gone) for i in edges),
        )
        rows, listed = [], [*states.items(), *islice(idle, MOST_IDLE_ROWS)]
        listed = sorted(listed) if len(listed) <= _MOST_IN_ORDER else listed
        for i, state in listed:
            edge = instance.edges[i]
            state += ", forced" * (edge.use == "always")
            weights = weights_text(instance, edge)
            if i in self._shares:
                weights += " = {} + {}".format(*edge.loads(ONE, self._shares[i]))
            value = x.get(i, ZERO) if self._x is not None and i in self._open else ""
            split = " + ".join(map(str, self._y.get(i, ()) if i in x else ()))
            rows.append((instance.names.edge(i), str(value), split, str(edge.cost), weights, state))
        table = _table(rows, *edge_columns(instance))
        return with_groups_column(table, instance, (i for i, _ in listed))

    def vertices(self) -> pd.DataFrame:
        """And the groups, after them."""
        trace, instance, in_view = self.trace, self.instance, self._x is not None
        amounts = {i: Fraction(amount) for i, amount in self._taken.items()}
        taken = totals_under(trace, amounts, self._shares)
        loads = totals_under(trace, self._x or {}, self._y)
        counted = self._open and not self._moves and not trace.settings.copies
        undecided = row_sizes(instance, trace.settings.polytope, self._open if counted else ())
        bounds = {**instance.group_bounds, **self._bounds}
        enforced = trace.lower.keys() - self._dropped.keys() if in_view else ()
        lower_left = {v: trace.lower[v] - taken[v] for v in enforced}
        rows = [
            (
                instance.names.vertex(v),
                str(loads[v]) * in_view,
                str(lower_left.get(v, "")),
                str(self._left.get(v, "")),
                str(taken[v]) * bool(self._solved or self._moves),
                str(instance.lower.get(v, "")),
                str(bounds.get(v, "")),
                str(undecided[v]) * bool(counted),
                self._vertex_state(v, loads[v], taken[v], bounds.get(v), lower_left.get(v)),
            )
            for v in loads
        ]
        columns = "Load of x*", "Lower left", "Bound left", "Load taken", "Lower", "Bound"
        table = _table(rows, bound_holder(instance), *columns, "Undecided", "State")
        return table if rows else table.drop(columns=["Lower left", "Lower"])

    def _vertex_state(
        self,
        v: str,
        load: Fraction,
        taken: Fraction,
        bound: Fraction | None,
        least: Fraction | None,
    ) -> str:
        if bound is None and v not in self._lower:
            return "no bound"
        if self._moves or self.phase in ("stop", "result"):
            if taken < self._lower.get(v, 0):
                return "under its lower bound"
            return "within its bound" if bound is None or taken <= bound else "over its bound"
        if v in self._held:
            return f"in-degree pinned at {self._held[v]}"
        if v in self._dropped:
            return f"dropped {self._dropped[v]}"
        if (left := self._left.get(v)) is None and least is None:
            return "not in the LP" if self._solved else "bounded"
        if left is not None and load > left:
            return "over what is left"
        return "tight" if load in (left, least) else "slack"

    def course(self) -> pd.DataFrame:
        """The iterations whose LP is solved. The last may not have fixed its edges yet."""
        course = course_table(self.trace).head(self._solved).copy()
        if self._fixed < self._solved:
            course.loc[self._solved - 1, "Cost fixed"] = course["Fixed before"].iloc[-1]
        return course


def _table(rows: Sequence[tuple[str, ...]], *columns: str) -> pd.DataFrame:
    """Without the columns that have nothing to say at this step."""
    table = pd.DataFrame(rows, columns=list(columns))
    return table[[name for name in columns if not rows or any(table[name])]]
