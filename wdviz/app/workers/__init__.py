"""Long work, in processes of its own. Only `background` and `interest` need Streamlit."""
