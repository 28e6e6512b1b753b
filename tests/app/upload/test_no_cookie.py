import streamlit as st
from streamlit.testing.v1 import AppTest


def page():
    from wdviz.app.session.workspace import workspace
    from wdviz.app.upload.panel import upload_panel

    upload_panel(workspace())


def test_a_browser_without_cookies_is_told_why_it_cannot_upload(monkeypatch):
    cookies = {}
    monkeypatch.setattr(type(st.context), "cookies", cookies)
    app = AppTest.from_function(page)
    (warning,) = app.run(timeout=60).warning
    assert "cookies are blocked" in warning.value
    assert "Paste text" in warning.value
    cookies["_streamlit_xsrf"] = "token"
    assert not app.run(timeout=60).warning
