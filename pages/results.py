"""The result in plain words, and ways to take it away."""

import streamlit as st

from aco_ui.panels import choose_k
from aco_ui.panels.results import answer, downloads, more, new_rows, refine, selection
from aco_ui.widgets import shell

visitor = shell.enter("results")
run = selection.take_moves(visitor, answer.await_run(visitor))
answer.headline(run, answer.await_description(visitor, run))
with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
    choose_k.quick_choice(visitor, run)
    refine.offer_to_undo(visitor, run, "at the top")
    downloads.main_downloads(visitor, run, new_rows.later_waves(visitor, run))
choose_k.explanation(visitor, run)
answer.cards_and_picture(visitor, run)
with st.container():  # always there, so that nothing below is mounted anew
    shell.say_what_differs(visitor.workspace.unused_in(run))
answer.what_was_done(visitor, run)
more.tabs(visitor, run)
