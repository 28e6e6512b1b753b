from streamlit.testing.v1 import AppTest

from wdviz.lp import highs_model


def page():
    from unittest.mock import patch

    from wdviz.app import main

    with patch.object(main, "load_scripts", main.st.stop):
        main.main()


def test_the_app_runs_highs_on_one_thread_and_the_library_leaves_it_alone(monkeypatch):
    monkeypatch.setattr(highs_model, "_EVERYWHERE", dict(highs_model._EVERYWHERE))
    assert highs_model.quiet_highs({}).getOptionValue("threads")[1] == 0
    assert not AppTest.from_function(page).run(timeout=60).exception
    assert highs_model.quiet_highs({}).getOptionValue("threads")[1] == 1
