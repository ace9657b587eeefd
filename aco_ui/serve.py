"""Streamlit's own command, less its questions to outside hosts about this machine's address.

Any words before `run` are files of variants. This is the only way for code into the dashboard.
"""

import runpy
import sys

from aco_core.engine.variant_files import load_variants
from aco_ui.visit import streamlit_adapter

if __name__ == "__main__":
    while "run" in sys.argv[2:] and sys.argv[1] != "run":
        load_variants(sys.argv.pop(1))
    streamlit_adapter.forgo_address_lookups()
    runpy.run_module("streamlit", run_name="__main__", alter_sys=True)
