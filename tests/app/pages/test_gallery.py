"""The gallery in a real browser."""

from base64 import b64decode
from collections import Counter
from io import BytesIO

import pytest
from PIL import Image

from tests.expecting import expect
from wdviz.formats.own.samples import samples
from wdviz.view.palette import THEMES


def show(app, view):
    app.page.get_by_role("radio", name=view, exact=True).click()


def picture(app, key):
    return app.page.locator(f".st-key-picture-{key} img")


def svg_of(app, key):
    return b64decode(picture(app, key).get_attribute("src").split(",")[1]).decode("utf-8")


def test_the_gallery_shows_every_sample_in_order(app):
    show(app, "Gallery")
    gallery = app.page.locator(".st-key-gallery")
    expect(gallery.get_by_role("button")).to_have_text([s.name for s in samples().values()])
    expect(gallery.locator("img")).to_have_count(len(samples()), timeout=90_000)
    app.page.wait_for_function("[...document.images].every((image) => image.naturalWidth)")
    expect(gallery).to_contain_text(samples()["20-figure-1"].description)
    assert svg_of(app, "02-halves").count(">1/2<") == 5 * len(THEMES)
    assert ">7 &gt; 3<" in svg_of(app, "07-bound-exceeded")
    assert "Iteration 19" in picture(app, "21-figure-1-pendant").get_attribute("alt")


@pytest.mark.painted
def test_pictures_follow_a_change_of_theme(app):
    def paper():
        shot = Image.open(BytesIO(picture(app, "02-halves").screenshot())).convert("RGB")
        return "#" + bytes(shot.getpixel((shot.width // 2, shot.height // 2))).hex()

    show(app, "Gallery")
    assert paper() == THEMES["light"]["paper"]
    app.press("Main menu")
    app.page.get_by_role("menuitemradio", name="Dark").click()
    app.page.keyboard.press("Escape")
    expect(app.page.get_by_test_id("stApp")).to_have_css("color-scheme", "dark")
    assert paper() == THEMES["dark"]["paper"]


def test_a_click_on_a_picture_opens_the_sample_with_its_settings(app):
    show(app, "Gallery")
    target = picture(app, "11-weighted-tree")
    target.scroll_into_view_if_needed()
    target.click(force=True)  # the card's button lies over the picture
    expect(app.narration).to_contain_text(samples()["11-weighted-tree"].description)
    expect(app.page.get_by_role("radio", name="Tree", exact=True)).to_be_checked()
    expect(app.narration).to_be_in_viewport()
    expect(app.page.get_by_role("radio", name="Run", exact=True)).to_be_in_viewport()


def test_figure_1_shows_all_45_values_on_a_small_screen(app):
    show(app, "Gallery")
    app.press("Figure 1")
    expect(app.narration).to_contain_text("counterexample")
    app.go_to("solve")
    shown = Counter(label["text"] for label in app.labels() if "edge" in label["item"])
    assert shown == {"1/3": 18, "1/6": 9, "1/12": 18}
