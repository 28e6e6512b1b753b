"""What Streamlit runs at each rerun. Start with `wdviz app`, or run streamlit_app.py."""

from wdviz.app.main import main

main()
