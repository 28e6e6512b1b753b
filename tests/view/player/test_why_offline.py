"""Asking "Why?" on the offline page."""

import json
import random
from dataclasses import replace

import pytest

import wdviz
from tests.app.pages.run.asking import Asker
from tests.cases import graph, sides, solved
from tests.cited import instance_of
from tests.expecting import expect
from tests.explain.instances import far_triangles, square, two_triangles
from tests.explain.reading import paragraphs, subject_for
from tests.exports import AWKWARD_NAMES, awkward
from wdviz.explain.cards import Question
from wdviz.explain.tight_set import inspect_set
from wdviz.explain.topics import answer
from wdviz.model.connectivity import Connectivity, Pair
from wdviz.model.wording import unrounded
from wdviz.view.player.page import page_data, player_page
from wdviz.view.player.payload import to_json

ADDED_UP = """([why, sets]) => {
    const {setRows} = wdviz.unpooled(why);
    return sets.map(([iteration, vertices]) => {
        const {value, full, rhs, slack, tight, edges} = wdviz.setRow(setRows, iteration, vertices);
        return [`${value}`, full, `${rhs}`, `${slack}`, tight, edges];
    });
}"""


@pytest.fixture
def read(visit, tmp_path):
    def open_page(trace):
        path = tmp_path / "run.html"
        path.write_text(player_page(trace), encoding="utf-8")
        return Asker(visit(path.as_uri()))

    return open_page


def call(page, function, data):
    """As JSON both ways, since Playwright sends a structure a value at a time."""
    code = f"(text) => JSON.stringify(({function})(JSON.parse(text)))"
    return json.loads(page.evaluate(code, to_json(data)))


def test_the_menu_and_the_cards_work_without_python(read):
    asker = read(solved(far_triangles()))
    asker.go_to("solve")
    assert asker.questions() == [
        "Why this edge or vertex?",
        "Is this set tight?",
        "What is the LP?",
        "How was x* found?",
        "Why can it always go on?",
    ]
    asker.ask("What is the LP?")
    asker.press("Cutting rounds")
    assert asker.styled("zero") == ["a–d", "c–f"]
    asker.press("Next round")
    expect(asker.narration).to_contain_text("the optimum is 14. No set is violated")
    asker.press("Close the card")
    asker.click_edge("a", "c")
    asker.press("Go to its removal")
    expect(asker.narration).to_contain_text("a–c and d–f have x* = 0")
    asker.press("Last step")
    asker.ask("What is the true optimum?")
    asker.expect_card("The least cost is 14.")
    expect(asker.page.get_by_role("img", name="Second graph")).to_be_visible()
    asker.page.keyboard.press("Escape")
    expect(asker.card).not_to_contain_text("The least cost")


def test_any_set_has_a_card_that_follows_the_step(read):
    asker = read(solved(two_triangles()))
    asker.go_to("solve")
    asker.click_vertex("a")
    asker.press("Start a set with it")
    asker.expect_card("S is tight", "It is the member a of the laminar family.")
    asker.click_vertex("b")
    asker.expect_card("S is not tight", "S = {a, b}", "= 3", "f(S) = 2, so the slack is 1")
    assert asker.glowing() == ["a", "a–c", "a–d", "b", "b–c", "b–e"]
    assert asker.regions() == {"S": "ab"}
    asker.go_to("solve", 1)
    asker.expect_card("iteration 2", "less 1 fixed edge, leaves 1")
    asker.press("Last step")
    asker.expect_card("about an iteration")
    asker.press("Go to the nearest one")
    for name in "cdef":
        asker.click_vertex(name)
    asker.expect_card("S is all of V")


def test_a_tight_set_is_uncrossed(read):
    asker = read(solved(square()))
    asker.go_to("solve")
    ((name, member),) = [(n, m) for n, m in asker.regions().items() if len(m) == 2]
    side = "bc" if member in ("ab", "cd") else "ab"
    for vertex in side:
        asker.click_vertex(vertex, shift=True)
    asker.press("Crossing")
    assert asker.regions() == {"S": side, name: member}
    asker.press("Last step")
    asker.press("Go to the nearest one")
    asker.expect_card(f"S = {{{', '.join(side)}}}", "x*(δ(S)) = ")


def test_the_browser_adds_up_every_row_as_python_does(read):
    ring = "abcdefghijklm"  # too many for every right side to be listed
    large = graph(
        [(u + ring[i - gap], 1 + i * gap % 4) for i, u in enumerate(ring) for gap in (1, 3)]
    )
    paired = replace(large, connectivity=Connectivity(1, (Pair("a", "g", 3), Pair("c", "k", 2))))
    runs = (
        solved(two_triangles(2)),
        solved(two_triangles(2), problem="tree"),
        solved(two_triangles().with_requirement(lambda side: len(side) % 2)),
        solved(paired),
        solved(paired, problem="tree"),
    )
    page = read(runs[0]).page
    for trace in runs:
        assert any(step.fixed for step in trace.iterations[:-1])
        every = sides(trace.instance)
        chosen = every if len(every) < 100 else random.Random(0).sample(every, 60) + every[-1:]
        cases = [(index, side) for index in range(len(trace.iterations)) for side in chosen]
        sets = [(index, trace.instance.positions(side)) for index, side in cases]
        assert call(page, ADDED_UP, [page_data(trace)["why"], sets]) == [
            [
                unrounded(r.value),
                r.full_rhs,
                unrounded(r.rhs),
                unrounded(r.slack),
                r.tight,
                [*r.terms],
            ]
            for r in (inspect_set(trace, *case) for case in cases)
        ]


WORDED = """([data, questions]) => {
    const parent = document.body.appendChild(document.createElement("div"));
    const {inquiry} = wdviz.showAlone(data, parent);
    return questions.map(([step, vertices]) => {
        const question = {topic: "set", edge: null, vertices, option: 0, values: []};
        const {card} = inquiry.aboutSet(question, step);
        return [card.title, ...card.blocks.map(({text}) => text)];
    });
}"""


def first_long_run(kind, seeds):
    runs = (wdviz.solve(instance_of(kind, seed, 13)) for seed in seeds)
    return next(run for run in runs if any(step.fixed for step in run.iterations[:-1]))


def test_the_page_words_the_rows_of_arcs_as_python_does(read):
    several = [first_long_run("ε = 0", range(40)), first_long_run("reversal", range(39, -1, -1))]
    pinned = wdviz.solve(wdviz.load("reorient"))
    assert {trace.settings.problem for trace in several} == {"network", "orientation"}
    page = read(pinned).page
    for trace in (pinned, wdviz.solve(wdviz.load("nutov")), *several):
        subject, every = subject_for(trace), sides(trace.instance)
        chosen = every if len(every) < 100 else random.Random(0).sample(every, 60) + every[:13]
        steps = (subject.steps_of(index)[0] for index in range(len(trace.iterations)))
        asked = [(step, trace.instance.positions(side)) for step in steps for side in chosen]
        found = call(page, WORDED, [page_data(trace), asked])
        for (step, vertices), lines in zip(asked, found, strict=True):
            card = answer(subject, Question("set", vertices=vertices), step).card
            if "The app writes that out" in lines[-2]:
                assert lines[:4] == [card.title, *paragraphs(card)[:3]]
                assert "The family has no need of it. As vectors on the support:" in paragraphs(
                    card
                )
            else:
                assert lines == [card.title, *paragraphs(card)]


def test_a_second_player_goes_into_a_parent_and_names_stay_text(read):
    asker, trace = read(solved(square())), solved(awkward())

    text, suggested = call(
        asker.page,
        """(data) => {
            const parent = document.body.appendChild(document.createElement("div"));
            const player = wdviz.showAlone(data, parent);
            player.goTo(player.film.frames.findIndex(({phase}) => phase === "solve"));
            player.inquiry.ask({topic: "set", vertices: [0, 1]});
            const {options} = parent.querySelector("input[list]").list;
            return [parent.querySelector(".wd-card").textContent, [...options].map((o) => o.value)];
        }""",
        page_data(trace),
    )
    assert "S = {</script>, $x_1$}" in text
    assert suggested == list(AWKWARD_NAMES)
