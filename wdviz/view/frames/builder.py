"""Turn a trace into frames, one for each thing that happens."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from wdviz.algorithms import narrator_of
from wdviz.explain import looks
from wdviz.explain.infeasible import MOST_EDGES_MARKED, reason_for
from wdviz.explain.loads import Loads
from wdviz.explain.looks import EdgeLook
from wdviz.explain.result import result_card, result_sentence
from wdviz.lab.ratios import lower_to_meet
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import Residual, residuals
from wdviz.model.trace import Iteration, Split, Trace
from wdviz.model.wording import clean, count, interval, number
from wdviz.view.frames import arrows, copies
from wdviz.view.frames.account import with_accounts
from wdviz.view.frames.chains import Chains
from wdviz.view.frames.drawing import draw
from wdviz.view.frames.family import regions_of
from wdviz.view.frames.film import Change, Film, FrameRecorder
from wdviz.view.frames.groups import groups_caption, with_groups
from wdviz.view.frames.key_steps import changing_iterations, folds_of
from wdviz.view.frames.outlines import Outlines
from wdviz.view.frames.requirements import requirement_arcs

MOST_EDGES_DRAWN = 1500
_MOST_ZERO_EDGES_SHOWN = 120


def _worth_drawing(instance: Instance, used: set[int]) -> Collection[int]:
    """All edges if they are few; else those that the run uses, or failing that the cheapest."""
    edges = instance.edges
    if len(edges) <= MOST_EDGES_DRAWN:
        return range(len(edges))
    if 2 * len(used) >= len(instance.ids):
        return used.union(instance.pinned)
    drawn, degrees = {*used, *instance.pinned}, Counter[str]()
    for i in sorted(range(len(edges)), key=lambda i: float(edges[i].cost)):
        if min(degrees[edges[i].u], degrees[edges[i].v]) < 2:
            drawn.add(i)
            degrees.update((edges[i].u, edges[i].v))
    return drawn


def film_of(trace: Trace, scale: float | None = None, progress: Progress = silent) -> Film:
    """`scale` is as `layout.drawing_scale` gives it; pass it to keep it while a graph is edited."""
    return FrameBuilder(trace, scale).film(progress)


class FrameBuilder:
    """Replays a run, keeping only what the picture needs. A phase with nothing to do is skipped."""

    def __init__(self, trace: Trace, scale: float | None = None) -> None:
        self.trace = trace
        self.instance = instance = trace.instance
        self.words = narrator_of(trace)
        self.polytope = polytope = trace.settings.polytope
        # A vertex without bounds then shows no load, which leaves the eye to the groups.
        self._about_groups = bool(instance.groups) and self.words.algorithm.reads_groups
        self.noun = instance.names.noun
        self.reason = reason_for(trace)
        used = set(trace.edges).union(
            *(probe.x for probe in trace.probes),
            *(step.x for step in trace.iterations),
            *(move.added for move in trace.moves),
            islice(self.reason.picture.edges, MOST_EDGES_MARKED) if self.reason else (),
        )
        self.crowded = len(instance.edges) - len(used) > _MOST_ZERO_EDGES_SHOWN
        self.chains = None if self.words.algorithm.has_lp else Chains(self.words, scale)
        if self.chains:
            self.recorder, self.crowded = self.chains.recorder, True
        else:
            drawn = _worth_drawing(instance, used)
            self.recorder = FrameRecorder(draw(instance, drawn, used, scale, polytope))
        self.values: dict[int, tuple[Fraction, Split | None]] = {}  # of the undecided edges
        self.bounds = dict(trace.bounds)
        self.dropped_in: dict[str, int] = {}
        self.held: dict[str, int] = {}
        self.undecided, self.fixed = Loads(instance, polytope), Loads(instance, polytope)
        self.used = Loads(instance, polytope)  # the fixed edges, at the x* that they had
        self._shown: dict[str, Fraction] = {}  # the load last shown at each vertex
        self._stale: set[str] = set()  # the vertices whose look is to be renewed
        self._next_looks: dict[int, EdgeLook] = {}

    def film(self, progress: Progress = silent) -> Film:
        trace = self.trace
        self.show_instance()
        self.show_search()
        self.show_start()
        for index, state in zip(range(len(trace.iterations)), residuals(trace), strict=False):
            progress("Drawing the steps", index / len(trace.iterations))
            self.show_iteration(index, state)
        self.settle()
        if trace.status == "solved":
            self.show_moves()
        self.show_ending()
        return self._film()

    def instance_film(self) -> Film:
        self.show_instance()
        return self._film()

    def _film(self) -> Film:
        polytope, drawing = self.polytope, self.recorder.drawing
        frames = tuple(with_groups(self.trace, [*with_accounts(self.trace, self.recorder.frames)]))
        rule = f"{polytope.row_text('U')} = {polytope.rhs_text('U')}"
        if polytope.reverses:  # it follows names such as "into a"
            rule = f"exactly {count(self.instance.connectivity.k, 'arc')} under x*"
        changing = changing_iterations(self.trace)
        solves = ((step, f.iteration) for step, f in enumerate(frames) if f.phase == "solve")
        return Film(
            title=clean(self.instance.name),
            drawing=drawing,
            pseudocode=self.words.pseudocode(),
            frames=frames,
            folds=tuple(folds_of(self.trace, frames, changing)),
            changes=tuple(step for step, index in solves if index in changing),
            family_rule=rule,
            groups_caption=groups_caption(self.trace),
            hide_zero_edges=self.crowded,
            zero_edges=f"{'other' if self.chains else 'zero'} {self.noun}s",
            requirements=requirement_arcs(self.instance, drawing)
            if polytope.reads_requirements
            else (),
            opening=len(self.recorder.frames) - 1 if self.trace.status == "infeasible" else 0,
            repairs=self.reason.repairs if self.reason else (),
        )

    def show_instance(self) -> None:
        if self.chains:
            self.chains.show_instance()
            return
        self.reset_edges()
        bounds = self.instance.bounds if self.trace.settings.objective == "cost" else {}
        self.show_bounds(bounds)
        narration = self.words.instance()
        if len(self.recorder.drawing.edges) < len(self.instance.edges):
            narration += f" {len(self.recorder.drawing.edges):,} of the {self.noun}s are drawn."
        self.recorder.shot("instance", "The instance", narration)

    def show_bounds(self, bounds: Mapping[str, Fraction]) -> None:
        for position, v in enumerate(self.instance.ids):
            look = looks.input_vertex(bounds.get(v), self.instance.lower.get(v))
            self.recorder.vertex(position, look)

    def reset_edges(self) -> None:
        dense = self.crowded and len(self.recorder.drawing.edges) > 5 * len(self.instance.ids)
        crowd = EdgeLook("plain", width=0.5) if dense else None
        for i in self.recorder.drawing.edges:
            look = crowd or looks.input_edge(self.instance.edges[i], self.instance.directed)
            self.recorder.edge(i, look)

    def show_search(self) -> None:
        trace, edges = self.trace, self.instance.edges
        for turn, probe in enumerate(trace.probes, 1):
            kept = {i for i, edge in enumerate(edges) if edge.threshold <= probe.threshold}
            for i in self.recorder.drawing.edges:
                if i not in kept:
                    why = f"Its threshold {edges[i].threshold} is above t = {probe.threshold}"
                    self.recorder.edge(i, looks.removed_edge(why, just_now=True))
                elif probe.least is None:
                    self.recorder.edge(i, EdgeLook("plain", tip=f"Threshold {edges[i].threshold}"))
                else:
                    self.recorder.edge(
                        i, looks.valued_edge(probe.x.get(i, ZERO), probe.y.get(i), "x")
                    )
            loads, least = Loads.of_point(self.instance, probe.x, probe.y), probe.least
            for position, v in enumerate(self.instance.ids):
                look = None if least is None else loads.enforced(v, least, least)
                self.recorder.vertex(position, look or looks.input_vertex(None))
            title = f"Search for R · Probe {turn}"
            self.recorder.shot("probe", title, self.words.probe(probe, len(kept)), line="search")
        if trace.probes and trace.uniform_bound is not None:
            self.reset_edges()
            for position in range(len(self.instance.ids)):
                self.recorder.vertex(position, looks.input_vertex(trace.uniform_bound))
            narration = self.words.search_result(trace.uniform_bound)
            self.recorder.shot(
                "search", f"R = {number(trace.uniform_bound)}", narration, line="search"
            )

    def show_start(self) -> None:
        trace = self.trace
        if opening := self.words.opening():
            self.show_bounds(trace.bounds)
            self.recorder.shot("start", "The bounds", opening)
        searched_in_vain = trace.settings.objective == "load" and trace.uniform_bound is None
        if self.words.algorithm.has_step_1 and not searched_in_vain:
            directed = self.instance.directed
            where = "bound at its tail" if directed else "bounds at its ends"
            why = f"Deleted in Step 1: too heavy for the {where}"
            self.remove(trace.pruned, why)
            fresh = () if self.crowded else trace.pruned
            for i in self.recorder.drawn(fresh):
                weights = looks.end_weights(self.instance.edges[i], directed)
                self.recorder.edge(i, replace(looks.removed_edge(why, just_now=True), ends=weights))
            self.recorder.shot(
                "prune", "Step 1", self.words.prune(), line="prune", fresh_edges=fresh
            )

    def show_iteration(self, index: int, state: Residual) -> None:
        if state.copies:
            copies.show_iteration(self.recorder, self.words, index, state)
            return
        self.show_solve(index, state)
        self.show_remove(index, state)
        steps = self.show_fix, self.show_drop
        for show in reversed(steps) if self.words.algorithm.drops_first else steps:
            show(index, state)

    def show_solve(self, index: int, state: Residual) -> None:
        iteration = self.trace.iterations[index]
        self.settle()
        for i in self.recorder.drawn(state.live):
            value = iteration.x.get(i, ZERO), iteration.y.get(i)
            if self.values.get(i) != value:
                if (old := self.values.get(i, (ZERO,))[0]) != value[0] and index:
                    self.recorder.was[i] = Change(number(old), value[0] > old)
                self.set_value(i, value)
                self.recorder.edge(i, looks.valued_edge(*value, reverses=self.polytope.reverses))
        changed = list(self.recorder.was)
        self.refresh(() if index else self.instance.ids, solved=True)
        narration = self.words.solve(index, len(changed))
        self.recorder.iteration_shot("solve", "Solve the LP", narration, index, changed)

    def show_remove(self, index: int, state: Residual) -> None:
        x = self.trace.iterations[index].x
        if removed := [i for i in state.live if i not in x]:
            kept = self.polytope.reverses
            self.remove(
                removed, f"{'Kept' if kept else 'Removed'} in iteration {index + 1}: x* = 0"
            )
            title = "Keep arcs at 0" if kept else f"Remove zero {self.noun}s"
            narration = self.words.remove(removed, len(x))
            fresh = () if self.crowded and index == 0 else removed
            self.recorder.iteration_shot("remove", title, narration, index, fresh)

    def show_fix(self, index: int, state: Residual) -> None:
        iteration = self.trace.iterations[index]
        if not iteration.fixed:
            return
        self.settle()
        self.lower(iteration)
        for i in iteration.fixed:
            edge, x, y = self.instance.edges[i], iteration.x[i], iteration.y.get(i)
            allocation = y and edge.loads(ONE, (y[0] / x, y[1] / x))
            self.fixed.set_whole(i, allocation)
            self.used.set(i, x, y)
            self.set_value(i, None)
            if self.polytope.reverses:
                look = looks.reversed_arc(index, self.instance.index[edge.u])
            else:
                tip = f"Fixed in iteration {index + 1} at x* = {x}"
                look = looks.fixed_edge(f"{number(x)} → 1" if x < 1 else "1", tip, allocation)
            self.recorder.edge(i, look)
            self._next_looks[i] = replace(look, label="")
        self.refresh()
        title = "Reverse" if self.polytope.reverses else "Fix"
        title += f" an {self.noun}" if len(iteration.fixed) == 1 else f" {self.noun}s"
        self.recorder.iteration_shot(
            "fix", title, self.words.fix(index, state), index, iteration.fixed
        )

    def show_drop(self, index: int, state: Residual) -> None:
        iteration = self.trace.iterations[index]
        if not iteration.dropped:
            return
        self.settle()
        self.dropped_in.update(dict.fromkeys(iteration.dropped, index))
        if not iteration.fixed:
            self.lower(iteration)
        self.held |= iteration.held
        dropped = [v for v in iteration.dropped if v in self.instance.index]
        self.refresh(dropped)
        for v in dropped:  # from here on its label counts the fixed edges too
            if (fixed := self.fixed.totals[v]) and v not in self.held:
                taken = "reversed" if self.polytope.reverses else "fixed"
                note = f"{number(fixed)} {taken} + {number(self.undecided.totals[v])} undecided"
                self.recorder.notes[self.instance.index[v]] = note
        title = "Drop a bound" if len(iteration.dropped) == 1 else "Drop bounds"
        title = "Drop and pin" if iteration.held else title
        fresh = map(self.instance.index.__getitem__, dropped)
        self.recorder.iteration_shot("drop", title, self.words.drop(index, state), index, (), fresh)

    def show_moves(self) -> None:
        """What happens between the last iteration and the result."""
        trace = self.trace
        if self.chains:
            self.chains.show_moves()
        elif trace.settings.copies:
            copies.show_moves(self.recorder, self.words)
        elif trace.moves and trace.moves[0].kind == "orient":
            arrows.show_moves(self.recorder, self.words)
            self.remove(self.values.keys() - set(trace.edges), "Not in the cheapest tree")
        elif not trace.iterations:
            self.remove(self.recorder.drawing.edges.keys() - trace.pruned, "Nothing is required")
        else:
            self.show_stop()
            self.show_discards()
        self.settle()

    def show_stop(self) -> None:
        if not (left := list(self.values)):
            return
        for i in left:
            self.set_value(i, None)
        self.refresh()
        self.remove(left, f"Not needed: the fixed {self.noun}s meet every requirement")
        narration = (
            f"The fixed {self.noun}s now meet every requirement, so the loop stops and leaves "
            f"{count(len(left), f'undecided {self.noun}')} unused."
        )
        line = "stop" if "stop" in dict(self.words.pseudocode()) else "result"
        self.recorder.shot("stop", "Stop", narration, line=line, fresh_edges=left)

    def show_discards(self) -> None:
        """The moves that only take fixed edges out again."""
        for move, text in zip(self.trace.moves, self.words.moves(), strict=True):
            self.settle()
            for i in move.removed:
                why = "Fixed, and then discarded"
                self.recorder.edge(i, EdgeLook("leaving", "discarded", why))
                self._next_looks[i] = looks.removed_edge(why)
                self.fixed.set_whole(i, None, 0)
                self.used.set(i, ZERO, None)
                self._stale.update(self.polytope.ends(self.instance.edges[i]))
            self.refresh()
            self.recorder.shot(
                move.kind, text.title, text.sentence, line=text.line, fresh_edges=move.removed
            )

    def show_ending(self) -> None:
        trace, shot = self.trace, self.recorder.shot
        if self.reason:
            picture = self.reason.picture
            for i, edge in picture.edges.items():
                self.recorder.edge(i, edge)
            for position, vertex in picture.vertices.items():
                self.recorder.vertex(position, vertex)
            regions = regions_of(
                picture.marks or (), self.instance, Outlines(self.recorder.drawing)
            )
            narration, card = picture.narration or "", self.reason.card
            shot("infeasible", "Infeasible", narration, line="prune", card=card, regions=regions)
        elif trace.status == "infeasible":
            narration = "The LP has no solution, so neither has the instance."
            shot("infeasible", "Infeasible", narration, line="prune")
        elif trace.status == "stuck":
            *_, state = residuals(trace)
            # After a decision, the last x* and its tight sets are no longer what is drawn.
            last = None if trace.certificate else len(trace.iterations) - 1
            shot("stuck", "Stuck", self.words.stuck(state), iteration=last)
        else:
            promise, lower = trace.guarantee, lower_to_meet(trace)
            most, least = (promise.load_limits, promise.lower_limits) if promise else ({}, {})
            loads = Loads.of_edges(self.instance, trace.edges, trace.allocation, self.polytope)
            for position, v in enumerate(self.instance.ids):
                bound = self.words.bounds.get(v)
                if self.chains:
                    self.recorder.vertex(position, self.chains.final(loads, v, most.get(v)))
                elif bound is not None or v in lower or not self._about_groups:
                    look = loads.final(v, bound, most.get(v), lower.get(v), least.get(v))
                    self.recorder.vertex(position, look)
            shot("result", "Result", result_sentence(trace), line="result", card=result_card(trace))

    def lower(self, iteration: Iteration) -> None:
        for v in filter(self.instance.index.__contains__, iteration.lowered):
            old, left = self.bounds[v], iteration.lowered[v]
            if left != old and v not in self.dropped_in:
                note = f"bound {number(old)} → {number(left)}"
                if (least := self.trace.lower.get(v)) is not None:
                    note = f"was {interval(least - self.fixed.totals[v], old)}"
                self.recorder.notes[self.instance.index[v]] = note
            self.bounds[v] = left
            self._stale.add(v)

    def remove(self, edges: Iterable[int], why: str) -> None:
        """Where arcs are reversed, one that leaves the LP at 0 stays in the graph."""
        gone = looks.kept_arc if self.polytope.reverses else looks.removed_edge
        now, later = gone(why, just_now=True), gone(why)
        for i in self.recorder.drawn(edges):
            self.values.pop(i, None)
            self.recorder.edge(i, now)
            self._next_looks[i] = later

    def settle(self) -> None:
        """Take off the labels that said what had just happened."""
        for i, look in self._next_looks.items():
            self.recorder.edge(i, look)
        self._next_looks = {}

    def set_value(self, index: int, value: tuple[Fraction, Split | None] | None) -> None:
        edge = self.instance.edges[index]
        self.undecided.set(index, *(value or (ZERO, None)))
        self._stale.update((edge.u, edge.v))
        if value:
            self.values[index] = value
        else:
            del self.values[index]

    def refresh(self, vertices: Collection[str] = (), *, solved: bool = False) -> None:
        """Renew the looks of these vertices, and of those whose edges or bounds have changed."""
        for position in self.instance.positions(self._stale.union(vertices)):
            v = self.instance.ids[position]
            load, bound = self.undecided.totals[v], self.trace.bounds.get(v)
            lower = self.trace.lower.get(v)
            if bound is None and lower is None and self._about_groups:
                continue
            if (bound is None and lower is None) or v in self.dropped_in:
                when, held = self.dropped_in.get(v, 0), self.held.get(v)
                look = self.undecided.unchecked(v, self.fixed, bound, when, lower, held)
                load += self.fixed.totals[v]
            else:
                look = self.undecided.enforced(v, self.bounds.get(v), bound, self.used, lower)
            # A fixed edge leaves an LP's row, which is no fall in the load.
            old, in_row = self._shown.get(v, load), look.style in ("slack", "tight", "over")
            if old != load and v not in vertices and (solved or not in_row):
                self.recorder.notes[position] = (
                    f"{self.fixed.quantity} {number(old)} → {number(load)}"
                )
            self._shown[v] = load
            self.recorder.vertex(position, look)
        self._stale = set()
