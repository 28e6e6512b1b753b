"""A lecturer's own lesson."""

import re

import pytest

from tests.browser import ROOT
from tests.course.lessons import plain, questions
from wdviz.cli import main
from wdviz.course.lesson import _QUESTIONS, read_lesson
from wdviz.course.quantities import QUANTITIES

GRAPH = "::graph 02-halves\n"


@pytest.fixture
def lesson(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "mine.md").write_bytes(text.encode(encoding))
        return read_lesson(path)

    return read


def test_the_numbers_come_from_the_run(lesson):
    text = "{{lp}}, {{2*lp}}, {{cost - optimum}}, {{x(b-a, 1)}}, {{-row(a b)}}, $x ≥ {{largest}}$."
    assert plain(lesson(GRAPH + text).parts[0]) == "5/2, 5, 0, 1/2, −1, x≥1/2."
    assert plain(lesson("::graph 02-halves k=2\n{{lp}}").parts[0]) == "5"


def test_a_graph_beside_the_lesson_and_a_file_from_windows(lesson, tmp_path):
    (tmp_path / "my graph.csv").write_text("u,v,cost\nŁódź,b,3\nb,c,4\n", encoding="utf-8")
    text = '# Łódź\r\n\r\n::graph "my graph.csv"\r\n:::ask number\r\nHow much?\r\n\r\n'
    read = lesson(text + "- [x] lp | It is {{c(Łódź-b)}} + 4.\r\n:::\r\n", "utf-16")
    task = questions(read)[0].task
    assert (read.title, task.blanks[0].answer, task.worked.text) == ("Łódź", 7, "It is 3 + 4.")


def test_text_stays_text(lesson):
    html = lesson(
        "<script>alert(1)</script> [a](javascript:alert(1))\n\n"
        r"$\text{<img src=x>} \href{javascript:alert(1)}{x}$"
    ).parts[0]
    assert not re.search("<script|<img|href=", html)
    assert "<script>alert(1)</script>" in plain(html)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a\n\n::grpah x", 3, "“grpah” is no directive"),
        ("::graph nowhere.json", 1, "no file beside the lesson"),
        ("::graph 02-halves beta=many", 1, "β is “many”"),
        ('::graph "02-halves', 1, "quotation mark"),
        ("one\ntwo {{lp}}", 2, "needs a graph"),
        (GRAPH + "{{lpp}}", 2, "“lpp” is no quantity"),
        (GRAPH + "{{x(a-z)}}", 2, "“a-z” is not an edge"),
        (GRAPH + "{{x}}", 2, "too few or too many"),
        (GRAPH + "{{b(a)}}", 2, "has no value"),
        (GRAPH + "{{lp ** 99}}", 2, "cannot be worked out"),
        (GRAPH + "{{lp / 0}}", 2, "divides by zero"),
        (GRAPH + "::check lp > cost", 2, "fails on this graph"),
        (GRAPH + "::figure step=99", 2, "the run has 12 steps"),
        (GRAPH + "::figure show=colours", 2, "“colours” cannot be shown"),
        (GRAPH + "::figure stpe=3", 2, "“stpe” is no option"),
        (GRAPH + '::uncross "a b" "c d"', 2, "do not cross"),
        (GRAPH + '::uncross "a c" "c d"', 2, "{a, c} is not tight"),
        (GRAPH + ":::ask violated\nFind one.\n:::", 2, "No set is violated"),
        (GRAPH + ":::ask extreme x=1/4\nIs it?\n:::", 2, "not feasible"),
        (GRAPH + ":::ask fix\nGo.\n\n:::figure\n:::", 2, "is not closed"),
        (GRAPH + ":::ask choice\nWell?\n- [x] yes | so\n- [ ] no\n:::", 5, "has no reason"),
        (GRAPH + ":::ask number\nWell?\n- [x] lp | so\n- [ ] 5/2 | no\n:::", 5, "value 5/2"),
        ("::graph 20-figure-1\n:::ask tight\nFind one.\n:::", 2, "10 vertices at most"),
        (r"$\frac{1}{$", 1, "cannot be read"),
        (r"$\nosuch x$", 1, "unknown command"),
        ("![a](https://example.org/a.png)", 1, "cannot be built in"),
    ],
)
def test_a_mistake_is_named_with_its_line(lesson, text, line, cause):
    with pytest.raises(ValueError, match=rf"^mine\.md, line {line}: .*{re.escape(cause)}"):
        lesson(text)


def test_the_manual_lists_everything_and_its_example_builds(lesson):
    manual = (ROOT / "docs" / "course.md").read_text(encoding="utf-8")
    assert [
        name for name in (*QUANTITIES, *_QUESTIONS) if not re.search(f"`{name}[`(]", manual)
    ] == []
    assert len(questions(lesson(re.search("```markdown\n(.*?)```", manual, re.DOTALL)[1]))) == 2


def test_export_tells_a_lesson_from_a_markdown_table_of_edges(tmp_path, capsys):
    def export(text, *options):
        (tmp_path / "a.md").write_text(text, encoding="utf-8")
        status = main(["export", str(tmp_path / "a.md"), "-o", str(tmp_path / "a.html"), *options])
        return status, (tmp_path / "a.html").read_text(encoding="utf-8").splitlines()[-3][:30]

    assert export("| u | v |\n|---|---|\n| a | b |\n") == (0, '<script>wdviz.showAlone({"film')
    dollars = "| u | v |\n|---|---|\n| $a | $b |\n"
    assert export(dollars) == (0, '<script>wdviz.showAlone({"film')
    assert export(f"# Halves\n\n{GRAPH}::figure") == (0, "<script>wdviz.showCoursePage({")
    assert export(f"{GRAPH}::figure", "--step", "3")[0] == 2
    assert "--step does not apply to a lesson" in capsys.readouterr().err
