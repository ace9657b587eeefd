"""The result in plain words, and ways to take it away."""

import streamlit as st

from aco_ui.panels import choose_k
from aco_ui.panels.results import answer, downloads, more, selection
from aco_ui.widgets import shell

visitor = shell.enter("results")
run = answer.await_run(visitor)
selection.take_moves(visitor, run)
answer.headline(run, answer.await_description(visitor, run))
with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
    choose_k.quick_choice(visitor, run)
    downloads.main_downloads(visitor, run)
choose_k.explanation(visitor, run)
answer.group_cards(visitor, run)
answer.what_was_done(run)
more.tabs(visitor, run)
