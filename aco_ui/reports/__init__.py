"""A run as a file to hand to others. No Streamlit here."""
