"""For `streamlit run`, which imports a file with an `st.App` before it takes any request."""

import streamlit as st

from wdviz.app.launch import PAGE_SCRIPT, lifespan
from wdviz.app.main import main

if __name__ == "__main__":  # a host that runs this file as the page, as `AppTest` does
    main()
else:
    app = st.App(PAGE_SCRIPT, lifespan=lifespan)
