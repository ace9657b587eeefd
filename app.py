"""Start the dashboard with `streamlit run app.py`."""

from aco_core.work import rush
from aco_ui.widgets.navigation import is_arrival, menu

with rush.building_a_page(is_arrival()):
    menu().run()
