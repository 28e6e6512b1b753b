"""The answers to "Why?" on a film, as the JSON that the player reads."""

from __future__ import annotations

from typing import Any

from wdviz.explain.answer import Answer, Picture, Subject
from wdviz.lab.scope import has_lp
from wdviz.model.trace import Trace
from wdviz.view.frames.drawing import draw
from wdviz.view.frames.family import Families, nested_regions, regions_of
from wdviz.view.frames.film import Film
from wdviz.view.frames.outlines import Outlines
from wdviz.view.plain_data import as_data
from wdviz.view.player.payload import network_data


def subject_of(trace: Trace, film: Film, families: Families) -> Subject:
    steps = [(frame.phase, frame.iteration) for frame in film.frames]
    return Subject(trace, steps, film.drawing.edges, families.name)


def answer_data(subject: Subject, answer: Answer, outlines: Outlines) -> dict[str, Any]:
    return {
        "question": as_data(answer.question),
        "steps": answer.steps,
        "card": as_data(answer.card),
        "picture": answer.picture and _picture_data(subject, answer.picture, outlines),
    }


def _picture_data(subject: Subject, picture: Picture, outlines: Outlines) -> dict[str, Any]:
    undrawn = picture.edges.keys() - subject.drawn  # a large graph's film leaves edges out
    extra = []
    if undrawn:
        drawing = draw(subject.instance, undrawn, (), None, weighted_ends=has_lp(subject.trace))
        extra = network_data(drawing)["edges"]
    looks = {look: turn for turn, look in enumerate(dict.fromkeys(picture.edges.values()))}
    outlined = nested_regions if picture.nested else regions_of
    regions = outlined(picture.marks or (), subject.instance, outlines)
    return {
        "extraEdges": extra,
        "edgeLooks": list(map(as_data, looks)),
        "edges": [(i, looks[look]) for i, look in picture.edges.items()],
        "vertices": [(i, as_data(look)) for i, look in picture.vertices.items()],
        "regions": None if picture.marks is None else list(map(as_data, regions)),
        "noted": picture.noted,
        "title": picture.title,
        "narration": picture.narration,
        "caption": picture.caption,
        "beside": picture.beside and _picture_data(subject, picture.beside, outlines),
        "tokens": picture.tokens and as_data(picture.tokens),
        "differs": list(picture.differs.items()),
        "differsFrom": picture.differs_from,
        "others": [_picture_data(subject, other, outlines) for other in picture.others],
    }
