"""Streamlit's own command, less its questions to outside hosts about this machine's address."""

import runpy

from aco_ui.visit import streamlit_adapter

if __name__ == "__main__":
    streamlit_adapter.forgo_address_lookups()
    runpy.run_module("streamlit", run_name="__main__", alter_sys=True)
