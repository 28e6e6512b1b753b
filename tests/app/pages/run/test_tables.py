"""Below the player. Few browser tests scroll that far."""

from streamlit.testing.v1 import AppTest

from wdviz.formats.own.samples import samples


def page():
    import streamlit as st

    from wdviz.algorithms import run
    from wdviz.app.pages.run.tables import details_at, show_tables
    from wdviz.app.workers.tasks import prepared
    from wdviz.model.progress import silent

    instance = st.session_state.instance
    shown = prepared(run(instance, instance.settings), 1, silent)
    show_tables(shown, details_at(shown, len(shown.film.frames) - 1))


def test_every_kind_of_run_lists_its_edges_and_its_bounds():
    kinds = {each.settings: each for each in reversed(samples().values())}
    app = AppTest.from_function(page)
    for instance in kinds.values():
        app.session_state.instance = instance
        assert not app.run(timeout=120).exception
        sizes = [len(instance.edges), len(instance.ids) + len(instance.groups)]
        assert [len(table.value) for table in app.dataframe] == sizes
