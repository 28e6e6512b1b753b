"""Long work, in processes of its own. Only `background` needs Streamlit."""
