"""Answers as the JSON that the player reads."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from wdviz.explain.answer import Answer, Picture, Subject
from wdviz.view.player.payload import network_data


def answer_data(subject: Subject, answer: Answer) -> dict[str, Any]:
    return {
        "question": asdict(answer.question),
        "steps": answer.steps,
        "card": asdict(answer.card),
        "picture": answer.picture and _picture_data(subject, answer.picture),
    }


def _picture_data(subject: Subject, picture: Picture) -> dict[str, Any]:
    extra = subject.undrawn(picture.edges)
    looks = {look: turn for turn, look in enumerate(dict.fromkeys(picture.edges.values()))}
    return {
        "extraEdges": network_data(extra)["edges"] if extra else [],
        "edgeLooks": list(map(asdict, looks)),
        "edges": [(i, looks[look]) for i, look in picture.edges.items()],
        "vertices": [(i, asdict(look)) for i, look in picture.vertices.items()],
        "regions": None if picture.regions is None else list(map(asdict, picture.regions)),
        "noted": picture.noted,
        "title": picture.title,
        "narration": picture.narration,
        "caption": picture.caption,
        "beside": picture.beside and _picture_data(subject, picture.beside),
    }
