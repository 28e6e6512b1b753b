"""The offline page and the notebook's frame, in a real browser."""

from tests.expecting import expect
from tests.exports import AWKWARD_NAMES, FIRST_LOOK, awkward, exported, sample, source_of
from tests.strategies import geometric
from wdviz.model.wording import shown


def narration(source, step):
    return shown(source.film.frames[step].narration)


def test_the_page_plays_and_makes_no_request(visit, tmp_path):
    source, path = source_of(awkward()), tmp_path / "run.html"
    path.write_bytes(exported(source, "html", step=2).data)
    reader = visit(path.as_uri())
    requests = []
    reader.page.on("request", lambda request: requests.append(request.url))
    reader.page.reload()
    expect(reader.narration).to_have_text(narration(source, 2))
    assert reader.page.title() == "</script>"
    assert set(reader.vertex_positions()) == set(AWKWARD_NAMES)
    reader.press("Next step")
    expect(reader.narration).to_have_text(narration(source, 3))
    reader.press("Last step")
    for name in AWKWARD_NAMES:
        expect(reader.page.get_by_role("cell", name=name, exact=True)).to_have_count(1)
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]


def test_a_large_page_is_packed_and_shows_every_set_and_equation(visit, tmp_path):
    source = source_of(geometric(81, 0), problem="tree", pace="batch")
    path = tmp_path / "run.html"
    path.write_bytes(exported(source, "html", step=source.film.first_solution).data)
    assert b'narration":' not in path.read_bytes()
    reader = visit(path.as_uri())
    expect(reader.narration).to_have_text(narration(source, source.film.first_solution))
    for index in range(len(source.trace.iterations)):
        sets = reader.player(f"player.families.get({index})")
        assert [(s["name"], s["members"], s["edges"], s["equation"]) for s in sets] == [
            (r.name, [*r.members], [*r.edges], r.equation) for r in source.families.of(index)
        ]
    assert len(source.families.of(0)) > 10


def test_two_traces_in_a_notebook_play_apart(browser):
    sources = sample(FIRST_LOOK), source_of(awkward())
    page, trouble = browser.new_page(viewport={"width": 1000, "height": 1400}), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.route("**/*", lambda route: (trouble.append(route.request.url), route.abort()))
    page.set_content("".join(source.trace._repr_html_() for source in sources))
    first, second = (page.locator("iframe").nth(i).content_frame for i in range(2))
    second.get_by_role("button", name="Next step").click()
    expect(second.get_by_role("status", name="Narration")).to_have_text(narration(sources[1], 1))
    expect(first.get_by_role("status", name="Narration")).to_have_text(narration(sources[0], 0))
    assert first.get_by_role("img", name="Graph").bounding_box()["height"] > 300
    lines = page.get_by_text("trust this notebook")
    expect(lines.first).to_be_hidden()
    # What a notebook does to output that it does not trust.
    page.evaluate("document.querySelectorAll('iframe, style').forEach((part) => part.remove())")
    expect(lines.first).to_be_visible()
    expect(lines.first).to_contain_text("A wdviz run: solved")
    page.close()
    assert trouble == []
