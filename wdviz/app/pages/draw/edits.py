"""What each entry of the browser's log does to the workspace."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from wdviz.app.pages.draw import bulk
from wdviz.app.pages.draw.cells import Refusal, TooManyRefusals, Writer, pasted_rows, read_number
from wdviz.app.pages.draw.draft import Draft
from wdviz.app.session.workspace import Workspace
from wdviz.lab.fractional import find_fractional, with_heavy_ends
from wdviz.lab.generators import generate
from wdviz.model.errors import InputError, WdvizError, quoted
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress
from wdviz.model.settings import Settings
from wdviz.view.frames.layout import laid_out

Edit: TypeAlias = Mapping[str, Any]

_NOT_PART_OF_THE_PROBLEM = {"x", "y", "label"}


def carry_out(work: Workspace, edit: Edit) -> list[Refusal]:
    """One edit is one step of undo. What is refused leaves the work as it was."""
    try:
        if edit["do"] in ("write", "paste"):
            return _write(work, edit)
        if edit["do"] == "generate":
            return _generate(work, edit)
        if not _reshape(work, edit):
            _command(work, edit)
    except WdvizError as error:
        return [Refusal(str(error))]
    return []


def open_blank(work: Workspace) -> None:
    work.open(Instance((), (), settings=Settings(problem=work.settings.problem)))


def search(work: Workspace, edit: Edit, progress: Progress) -> None:
    """Find a fractional instance, on a new graph if the edit gives a size."""
    problem, seed = work.settings.problem, read_number("seed", edit["seed"])
    if "size" in edit:
        graph = generate("geometric", read_number("size", edit["size"]), seed)
        name = f"Fractional instance on {len(graph.ids)} vertices, seed {seed}"
        work.open(replace(find_fractional(graph, problem, seed, progress), name=name))
    else:
        found = find_fractional(work.instance, problem, seed, progress)
        work.edit(replace(found, settings=work.instance.settings), "the search")


def _generate(work: Workspace, edit: Edit) -> list[Refusal]:
    size, seed = (read_number(part, edit[part]) for part in ("size", "seed"))
    settings = Settings(problem=work.settings.problem)
    graph = replace(generate(edit["kind"], size, seed), settings=settings)
    # The other kinds stay plain: the tree LP of a large complete graph can take minutes.
    found = with_heavy_ends(graph, seed) if edit["kind"] == "geometric" else graph
    work.open(found or graph)
    work.own = False  # like a sample: trying seeds must not push drawings out of the recent graphs
    if found is None:
        return [Refusal("No weights tried give a fractional x*. Try more vertices or a new seed.")]
    return []


def _write(work: Workspace, edit: Edit) -> list[Refusal]:
    is_paste = edit["do"] == "paste"
    if is_paste:
        rows, ignored = pasted_rows(edit["text"], dict(edit["columns"]), edit["start"])
    else:
        rows, ignored = [edit["cells"]] * max(1, len(edit["rows"])), []
    draft = Draft(work.instance)
    writer = Writer(draft, rows)
    try:
        writer.write(edit["table"], edit["rows"], merge=is_paste)
    except TooManyRefusals as first:
        raise InputError(f"Too many cells are invalid, so nothing was changed. {first}") from None
    change = "pasting" if is_paste else "the typed value"
    keeps_problem = all(row.keys() <= _NOT_PART_OF_THE_PROBLEM for row in rows)
    (work.restyle if keeps_problem else work.edit)(draft.finished(), change)
    notes = (
        f"The column {quoted(title)} is not one of these and was left out." for title in ignored
    )
    return [*map(Refusal, notes), *writer.refusals]


def _reshape(work: Workspace, edit: Edit) -> bool:
    """Carry out a gesture, if this is one. Positions come in drawing units."""
    draft = Draft(work.instance)
    match edit["do"]:
        case "addVertex":
            draft.add_vertex(edit["id"], edit["x"] / work.scale, edit["y"] / work.scale)
            change = "adding a vertex"
        case "addEdge":
            draft.add_edge(edit["u"], edit["v"])
            change = "adding an edge"
        case "move":
            for name, x, y in edit["to"]:
                draft.change_vertex(name, x=x / work.scale, y=y / work.scale)
            work.restyle(draft.finished(), "the move")
            return True
        case "remove":
            draft.remove(edit["vertices"], edit["edges"], edit["pairs"])
            change = "deleting"
        case "require":
            draft.require(edit["terminals"], read_number("r", edit["text"]))
            change = "setting a requirement"
        case "share":
            (position,) = draft.edge_positions([edit["row"]])
            edge = draft.edges[position]
            draft.edges[position] = replace(edge, mu=edge.wu + edge.wv if edit["on"] else None)
            change = "the change of weights"
        case _:
            return False
    work.edit(draft.finished(), change)
    return True


def _command(work: Workspace, edit: Edit) -> None:
    instance = work.instance
    match edit["do"]:
        case "undo":
            work.undo()
        case "redo":
            work.redo()
        case "new":
            open_blank(work)
            work.camera = edit["camera"]  # the browser has already set it up
        case "name":
            work.restyle(replace(instance, name=edit["text"]), "the new name")
        case "description":
            work.restyle(replace(instance, description=edit["text"]), "the new description")
        case "layOut":
            work.restyle(laid_out(instance), "the new layout", refit=True)
        case "k":
            work.set_k(edit["text"])
        case "allBounds":
            work.edit(instance.with_bound(read_number("bound", edit["text"])), "setting all bounds")
        case "allCosts":
            cost = read_number("cost", edit["text"])
            work.edit(bulk.with_cost(instance, cost), "setting all costs")
        case name:
            change, words = bulk.CHANGES[name]
            work.edit(change(instance), words)
