"""One tab's state, and who is still there. Only the adapter imports Streamlit."""
