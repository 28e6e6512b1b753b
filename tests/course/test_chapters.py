"""The ten chapters. Reading one also runs its `::check` lines against the numbers."""

import re

import pytest

from tests.course.lessons import KEYS, chapter, plain, questions, verdicts, words_of
from wdviz.course.lesson import Asked
from wdviz.course.pages import chapters
from wdviz.course.tasks import FillIn, FindSet, Pick
from wdviz.model.polytope import NETWORK, TREE

# Each term as it is set in bold, and what counts as a use of it.
TERMS = {
    "cut": r"\bcuts?\b",
    "requirement": "requirement",
    "violated": "violated",
    "row": r"\brows?\b",
    "LP value": "LP value",
    "Rounding up": r"round(ing|ed)? up",
    "extreme point": "extreme",
    "fix": r"\bfix(ed|ing)?\b",
    "undecided": "undecided",
    "iteration": "iteration",
    "tight": r"\btight\b",
    "cross": r"\bcross(es)?\b",
    "independent": "independent",
    "laminar family": "laminar",
    "support": "support",
    "token": "token",
    "load": r"\bloads?\b",
    "slack": "slack",
    "drop": r"\bdrop",
    "β": "β",
    "weight": r"\bweigh",
    "Step 1": "Step 1",
    "shared edge": "shared edge",
    "μ": "μ",
    "θ": "θ",
    "stuck": "stuck",
    "threshold": "threshold",
}


def test_the_contents_agree_with_the_chapters():
    assert len(KEYS) == 10
    for listed in chapters():
        lesson = chapter(listed.key)
        assert (listed.title, listed.questions) == (lesson.title, len(questions(lesson)))
        assert len({asked.key for asked in questions(lesson)}) == listed.questions


@pytest.mark.parametrize("term", TERMS)
def test_a_term_is_first_used_in_the_sentence_that_sets_it_in_bold(term):
    texts = (text for key in KEYS for part in chapter(key).parts for text in words_of(part))
    sentences = (
        sentence
        for text in texts
        for sentence in re.split(r"(?<=\.)\s|</p>", re.sub("<h[12]>.*</h[12]>", "", text))
    )
    first = next(s for s in sentences if re.search(TERMS[term], plain(s), re.IGNORECASE))
    assert f"<strong>{term}</strong>" in first


@pytest.mark.parametrize("key", KEYS)
def test_the_student_acts_before_the_chapter_states_its_result(key):
    parts = chapter(key).parts
    first = next(at for at, part in enumerate(parts) if isinstance(part, Asked))
    opening = "".join(parts[:first])
    assert "<blockquote>" not in opening and len(plain(opening).split()) < 130


def test_most_picks_are_wrong_and_each_has_its_own_reason():
    picks = 0
    for asked in (asked for key in KEYS for asked in questions(chapter(key))):
        task = asked.task
        if isinstance(task, Pick | FindSet):
            picks += 1
            wrong = [verdict.text for verdict in verdicts(task) if not verdict.right]
            assert len(verdicts(task)) > len(wrong) > len(verdicts(task)) / 2, asked.prompt
            assert len(set(wrong)) == len(wrong)
        elif isinstance(task, FillIn):
            assert all(len(blank.reasons) >= 2 and blank.hint for blank in task.blanks)
    assert picks > 10


def test_no_markup_or_placeholder_is_left_in_any_text():
    for key in (*KEYS, "glossary"):
        for part in chapter(key).parts:
            for text in words_of(part):
                assert not re.search(r"\{\{|\$|\\[a-z]|::|\*\*", plain(text)), (key, text)


def test_the_summary_has_the_guarantees_that_the_runs_use():
    summary = plain(chapter(KEYS[-1]).parts[-1])
    assert (
        f"at most {NETWORK.beta} undecided edges, if there is one. For a tree it is {TREE.beta}"
        in summary
    )
    for polytope in (NETWORK, TREE):
        factor, beta = polytope.alpha + polytope.beta, polytope.beta
        assert f"({factor} + {beta}θ)·b ≤ {factor}R; with shared edges {factor + beta}R" in summary


def test_the_sets_of_figure_1_are_as_they_are_described():
    family = questions(chapter("09-figure-1"))[0].figure.example.trace.iterations[0].laminar
    inside = [(len(side), sorted(len(s) for s in family if s < side)) for side in family]
    assert sorted(inside) == [(1, [])] * 18 + [(3, [1] * 3)] * 6 + [(6, [1] * 6 + [3, 3])] * 3


def test_the_point_that_is_no_tree_is_as_it_is_described():
    figure = questions(chapter("10-trees"))[0].figure
    edges = figure.example.instance.edges
    looks = figure.film.frames[0].edges
    x = {i: figure.example.point(looks[i].label)[i] for i in looks}
    assert sum(x.values()) == len(figure.example.instance.ids) - 1
    for side in figure.example.sets[1:-1]:
        assert sum(x[i] for i in x if edges[i].crosses(side)) >= 1
