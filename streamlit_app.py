"""For `streamlit run`, which imports a file with an `st.App` before it takes any request."""

import streamlit as st

from wdviz.app.launch import PAGE_SCRIPT, lifespan

app = st.App(PAGE_SCRIPT, lifespan=lifespan)
