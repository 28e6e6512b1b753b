from streamlit.testing.v1 import AppTest


def page():
    from wdviz.app.session.workspace import workspace
    from wdviz.app.upload.panel import upload_panel

    upload_panel(workspace())


def test_a_browser_without_cookies_is_told_why_it_cannot_upload():
    (warning,) = AppTest.from_function(page).run(timeout=60).warning
    assert "cookies are blocked" in warning.value
    assert "Paste text" in warning.value
