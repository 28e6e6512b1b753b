from fractions import Fraction

import openpyxl

import wdviz
from tests.expecting import expect
from wdviz.formats.own.link_code import decode


def test_the_table_downloads_and_the_worst_run_opens_undoably(asker):
    asker.open(wdviz.load("halves"))
    asker.press("Last step")
    asker.ask("Is this run typical?")
    asker.expect_card("Here cost / first LP is 8/5. Of 100 runs")
    with asker.page.expect_download() as download:
        asker.press("Download the table")
    with open(download.value.path(), "rb") as file:
        header, *lines = openpyxl.load_workbook(file).active.values
    rows = [dict(zip(header, line, strict=False)) for line in lines]
    worst = max(rows, key=lambda row: Fraction(row["cost_ratio"]))
    address, code = worst["open"].split("#graph=")
    assert (len(rows), address) == (100, asker.page.url)
    assert wdviz.solve(decode(code).instance).cost == worst["cost"]
    asker.press("Open the worst")
    asker.wait_for_film(worst["name"])
    expect(asker.page.get_by_text(f"First LP {worst['lp_value']}")).to_be_visible()
    expect(asker.title).to_have_text("Result")
    asker.press("Undo")
    asker.wait_for_film("A cycle of halves")
