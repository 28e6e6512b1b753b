import wdviz
from tests.app.pages.draw.drawing import Drawing
from tests.expecting import expect
from tests.formats.examples import EXAMPLES, reading
from wdviz.formats.own.run_file import run_to_json

ROADS = "from,to,price,km\na,b,1,10\nb,c,2,20\n"


def upload(app, encoding="utf-8", **files):
    sidebar(app).locator("[data-testid=stFileUploader]:visible input").set_input_files(
        [
            {"name": name, "mimeType": "text/plain", "buffer": text.encode(encoding)}
            for name, text in files.items()
        ]
    )


def sidebar(app):
    return app.page.get_by_test_id("stSidebar")


def bound(app):
    return app.page.get_by_role("textbox", name="Every bound", exact=True)


def expect_lp(app, value):
    expect(app.page.get_by_text(f"First LP {value}", exact=True)).to_be_visible()


def test_an_upload_is_applied_once_and_a_changed_file_again(app):
    upload(app, roads=ROADS)
    expect(sidebar(app)).to_contain_text("3 vertices, 2 edges; cost from “price”")
    expect_lp(app, "3")
    app.type("Every bound", "14/2")
    expect(bound(app)).to_have_value("7")
    app.type("k", "4/2")
    expect(app.page.get_by_role("textbox", name="k", exact=True)).to_have_value("2")
    expect(bound(app)).to_have_value("7")
    upload(app, roads=ROADS + "c,d,3,30\n")
    expect(sidebar(app)).to_contain_text("4 vertices, 3 edges")
    expect(bound(app)).to_have_value("")


def test_only_a_file_with_directions_offers_them_and_a_root(app):
    keep = sidebar(app).get_by_text("Keep directions")
    upload(app, roads=ROADS)
    expect_lp(app, "3")
    expect(keep).to_have_count(0)
    upload(app, ring="digraph { a -> b [cost=1]; b -> c [cost=2]; c -> a [cost=4] }")
    keep.click()
    expect(sidebar(app)).to_contain_text("3 vertices, 3 arcs")
    app.choose("Root of the file's graph", "Root b")
    expect_lp(app, "6")
    keep.click()
    expect_lp(app, "3")


def test_the_mapping_can_be_changed(app):
    upload(app, roads="from,to,price,km\na,b,1,4711\n")
    sidebar(app).get_by_role("button", name="1 note").click()
    expect(app.page.get_by_role("dialog")).to_contain_text("not used: “km”")
    app.choose("Second end", "from")
    app.press("Apply")
    expect(app.page.get_by_role("dialog")).to_contain_text("need a column each")
    expect(app.page.get_by_role("combobox", name="Second end")).to_have_count(1)
    app.choose("Second end", "to")
    app.choose("Cost", "km")
    app.press("Apply")
    expect(sidebar(app)).to_contain_text("cost from “km”")
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    expect_lp(app, "4711")


def test_what_was_typed_survives_another_mapping(app):
    upload(app, roads=ROADS + "c,a,3,30\n")
    expect_lp(app, "3")
    app.type("k", "2")
    expect_lp(app, "6")
    app.type("Every bound", "14/2")
    expect(bound(app)).to_have_value("7")
    sidebar(app).get_by_role("button", name="1 note").click()
    app.choose("Cost", "km")
    app.press("Apply")
    expect_lp(app, "60")
    expect(bound(app)).to_have_value("7")


def test_a_file_that_reaches_an_uploader_after_it_was_replaced_is_not_lost(app):
    uploader = sidebar(app).locator("[data-testid=stFileUploader]:visible input").element_handle()
    for name, text in (("first", ROADS), ("second", "a b 4711")):
        uploader.set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})
        expect(sidebar(app).get_by_test_id("stCaptionContainer")).to_contain_text(name)
    expect_lp(app, "4711")


def test_the_account_of_a_file_shows_only_beside_its_graph(app):
    upload(app, roads=ROADS)
    expect_lp(app, "3")
    draw = Drawing(app).switch_to("Draw")
    draw.click_at(30, 30)
    expect(draw.summary).to_contain_text("4 vertices")
    expect(sidebar(app)).not_to_contain_text("3 vertices")
    draw.press("Undo")
    expect(sidebar(app)).to_contain_text("3 vertices, 2 edges")


def test_a_vertex_table_for_another_graph_can_wait_for_its_edges(app):
    upload(app, roads=ROADS)
    expect_lp(app, "3")
    upload(app, places="id,bound\np,5\nq,5\n")
    app.press("Open it alone")
    expect(sidebar(app)).to_contain_text("2 vertices, 0 edges")
    upload(app, links="p q 4711\n")
    expect_lp(app, "4711")
    expect(bound(app)).to_have_value("5")


def test_a_refusal_is_plain_text_and_the_graph_stays(app):
    upload(app, roads=ROADS)
    expect_lp(app, "3")
    upload(app, broken="u,v,cost\na,b,**$x_1$**\n")
    expect(sidebar(app).get_by_role("alert")).to_contain_text("line 2, “cost” is “**$x_1$**”")
    expect_lp(app, "3")
    assert set(app.vertex_positions()) == {"a", "b", "c"}


def test_an_ambiguity_is_settled_with_one_click(app):
    upload(app, commas="a;b;4,711\n")
    app.press("It means 4711")
    expect_lp(app, "4711")
    expect(sidebar(app).get_by_role("alert")).to_have_count(0)


def test_a_code_page_is_chosen_by_how_a_name_reads(app):
    upload(app, encoding="cp1251", towns="Москва Тула 4711\n")
    app.choose("Encoding", "Москва (Cyrillic)")
    expect_lp(app, "4711")
    expect(app.narration).to_contain_text("2 vertices")
    assert set(app.vertex_positions()) == {"Москва", "Тула"}


def test_a_vertex_table_can_follow_its_graph_and_give_costs(app):
    upload(app, links="a b\n")
    expect(sidebar(app)).to_contain_text("2 vertices, 1 edge")
    upload(app, places="id,bound,x,y\na,5,0,0\nb,5,4711,0\n")
    expect(bound(app)).to_have_value("5")
    app.press("Use distances as costs")
    expect_lp(app, "4711")


def test_pasted_text_can_be_corrected(app):
    sidebar(app).get_by_role("button", name="Paste text").click()
    dialog = app.page.get_by_role("dialog")
    dialog.get_by_role("textbox").fill("a b much")
    app.press("Open graph")
    expect(dialog.get_by_role("alert")).to_contain_text("“much”, not a number")
    expect(dialog.get_by_role("textbox")).to_have_value("a b much")
    dialog.get_by_role("textbox").fill("a b 4711")
    app.press("Open graph")
    expect_lp(app, "4711")
    expect(dialog).to_have_count(0)


def test_a_saved_run_brings_its_settings(app):
    trace = wdviz.solve(reading(EXAMPLES["csv"]).instance, k=2, beta=4)
    upload(app, run=run_to_json(trace))
    expect_lp(app, "13/2")
    sidebar(app).get_by_text("Rounding rules").click()
    expect(app.page.get_by_role("textbox", name="β", exact=True)).to_have_value("4")
