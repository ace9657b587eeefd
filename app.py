"""Start the dashboard with `streamlit run app.py`."""

import streamlit as st

from aco_core.work import rush
from aco_ui.widgets.navigation import menu

with rush.building_a_page(is_arrival=not st.session_state):
    menu().run()
