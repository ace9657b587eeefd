"""What the lessons say and run. No Streamlit here."""
