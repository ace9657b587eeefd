"""Start the dashboard with `streamlit run app.py`."""

from aco_ui.widgets.shell import navigation

navigation().run()
