from tests.app.upload.test_upload import expect_lp, sidebar, upload
from tests.expecting import expect


def test_both_readings_stay_one_click_apart(app):
    upload(app, matrix="0,4,-1\n4,0,7\n-1,7,0\n")
    readings = sidebar(app).locator(".st-key-readings").get_by_role("button")
    expect(readings).to_contain_text(["3 edges", "2 edges"])
    expect(readings.locator("img")).to_have_count(2)
    readings.last.click()
    expect_lp(app, "11")
    expect(readings.last).to_contain_text("✓")
    readings.first.click()
    expect(app.narration).to_contain_text("3 edges")
    upload(app, plain="a b 4711\n")
    expect_lp(app, "4711")
    expect(readings).to_have_count(0)
