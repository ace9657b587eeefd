"""Start the dashboard with `streamlit run app.py`."""

from aco_ui.shell import navigation

navigation().run()
