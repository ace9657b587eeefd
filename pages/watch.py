"""Watch the colony find the clusters."""

import streamlit as st

from aco_core.phrases import counted
from aco_ui import escaping
from aco_ui.panels import watch as panels
from aco_ui.panels.bench import BENCH
from aco_ui.teaching.watch import heading, player_options
from aco_ui.visit.players import WATCH
from aco_ui.visit.tables import about_drawing
from aco_ui.widgets import sharing, shell, sources
from aco_ui.widgets.player import player

visitor = shell.enter("watch")
top, messages = (
    st.container(horizontal=True, vertical_alignment="center", key="top"),
    st.container(),
)
with messages, shell.refusals():
    sharing.follow_link(visitor)
with st.sidebar:
    panels.settings_panel(visitor, messages)

spec = visitor.spec
data = spec.data
with top:
    if "data" in visitor.controls:
        sources.set_picker(visitor, label_visibility="collapsed", width=230)
    about = f"{counted(len(data.points), data.noun)}, {counted(len(data.columns), 'column')}."
    aim, about = heading(spec, f"{about} {about_drawing(data)}".strip())
    st.markdown(f"**{escaping.markdown(aim)}** {about}", width="stretch")
    if "data" in visitor.controls:
        with st.popover(
            "Upload", icon=":material/upload:", key=visitor.widget_key("uploader") + "-box"
        ):
            sources.uploader(visitor)
            if visitor.own_workspaces or visitor.pending:
                sources.forget_button(visitor)
    share = st.popover("Share", icon=":material/link:", key="share", on_change="rerun")
    if share.open:
        with share, st.container(width=480):
            sharing.share_panel(visitor)
with messages:
    sources.show_refusal(visitor)
    if not data.name:
        panels.own_table_links(data)

autoplay, visitor.autoplay = visitor.autoplay, False
options = player_options(spec, visitor.state(panels.WatchState).steering, autoplay)
player(WATCH, {spec.params.title: spec}, BENCH, **options)
sharing.write_link(visitor)
if data.credit:
    st.caption(escaping.markdown(f"Data: {data.credit}."))
