"""What the tests of the course share."""

import re
from functools import cache
from html import unescape

from wdviz.course.lesson import Asked, Shown, read_lesson
from wdviz.course.pages import CHAPTERS, chapters
from wdviz.course.tasks import FillIn, FindSet, MarkAll, Pick
from wdviz.model.wording import in_full

KEYS = [chapter.key for chapter in chapters()]


@cache
def chapter(key):
    return read_lesson(CHAPTERS / f"{key}.md")


def questions(lesson):
    return [part for part in lesson.parts if isinstance(part, Asked)]


def verdicts(task):
    """Those that a student can get, but for the worked answer."""
    if isinstance(task, FindSet):
        return list(task.sets.values())
    if isinstance(task, Pick):
        return [*task.items.values(), *(verdict for _, verdict in task.buttons)]
    return list(task.items.values()) if isinstance(task, MarkAll) else []


def words_of(part):
    """All that a part can ever say, in the order in which it is met."""
    if isinstance(part, str):
        return [part]
    frames = part.figure.film.frames if part.figure else ()
    told = [frame.narration for frame in frames if len(frames) > 1]
    labels = [look.status for frame in frames for look in frame.vertices.values()]
    if isinstance(part, Shown):
        return [*told, *labels, part.caption]
    task = part.task
    blanks = task.blanks if isinstance(task, FillIn) else ()
    reasons = [text for blank in blanks for text in (blank.hint, *blank.reasons.values())]
    buttons = [label for label, _ in task.buttons] if isinstance(task, Pick) else []
    judged = [verdict.text for verdict in (*verdicts(task), task.worked)]
    return [part.prompt, *labels, *buttons, *reasons, *judged]


def plain(html):
    return " ".join(unescape(re.sub("<[^>]*>", "", in_full(html))).split())
