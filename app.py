"""Start the dashboard with `streamlit run app.py`."""

from aco_ui.widgets.navigation import menu

menu().run()
