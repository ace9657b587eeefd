"""Start the dashboard with `streamlit run app.py`."""

from aco_core.work import rush
from aco_ui.widgets.navigation import menu

with rush.building_a_page():
    menu().run()
