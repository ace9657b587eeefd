"""Choosing data: a built-in set, a table of the visitor's own, or a file that we wrote."""

from __future__ import annotations

from typing import Any

import streamlit as st

from aco_core import limits
from aco_core.datasets.download import UnavailableError
from aco_core.datasets.entries import CATALOGUE
from aco_core.errors import InputError
from aco_core.phrases import listed, one_line
from aco_core.results.own_files import OwnFile, own_file
from aco_ui import escaping
from aco_ui.teaching.watch import set_title
from aco_ui.visit import sweeps, tables
from aco_ui.visit.streamlit_adapter import drop_upload
from aco_ui.visit.upload import Upload
from aco_ui.visit.visitor import LookAlike, Visitor
from aco_ui.widgets.arrival import forget_visit
from aco_ui.widgets.controls import button, choice
from aco_ui.widgets.navigation import go_to


def file_from(visitor: Visitor, label: str, name: str) -> Upload | None:
    """An uploader. Rerun the page after it gave a file: only then does it take another."""
    file = st.file_uploader(label, key=visitor.widget_key(name))
    if file is None:
        return None
    visitor.revisions[name] += 1
    drop_upload(file.file_id)
    return Upload.of(file.getvalue(), file.name)


def open_own_file(visitor: Visitor, upload: Upload, usual: OwnFile | None = None) -> None:
    """If it is one, the page ends here. `usual` is what any other file is taken for."""
    kind = own_file(upload.title, upload.content) or usual
    if kind is None:
        return
    try:
        if kind is OwnFile.RUN:
            tables.open_saved(visitor, upload)
        else:
            sweeps.open_file(visitor, upload.content, kind)
    except InputError as error:
        visitor.refusal = tables.refusal_of(visitor, upload.name, error)
        st.rerun()
    if visitor.pending and visitor.pending.opening:
        st.rerun()
    go_to("results" if kind is OwnFile.RUN else "tune")


def take(visitor: Visitor, upload: Upload) -> None:
    """The page ends here."""
    open_own_file(visitor, upload)
    if upload.content and not upload.content.isspace():
        tables.bring(visitor, upload)
        visitor.autoplay = True
    else:  # no way of reading it would help
        visitor.refusal = tables.refusal_of(visitor, upload.name, "It is empty.")
    st.rerun()


def point_to_options(visitor: Visitor) -> None:
    if (pending := visitor.pending) and pending.upload and pending.error:
        refusal = tables.refusal_of(visitor, pending.upload.name, pending.error)
        visitor.refusal = f"{refusal} The Data page has options."


def uploader(visitor: Visitor) -> None:
    label = (
        f"A table of up to {limits.DASHBOARD.file_bytes // limits.MB} MB (CSV, Excel, SPSS, Stata, "
        "JSON, Parquet and more) or a saved run"
    )
    if upload := file_from(visitor, label, "uploader"):
        take(visitor, upload)


def forget_button(visitor: Visitor) -> None:
    """Where more would go than one table, that is named first."""
    label, icon = "Forget my data", ":material/delete:"
    about = "Frees this tab's tables, results and settings on the server, at once and for good."
    if len(own := visitor.own_workspaces) < 2:
        is_asked = button(label, icon=icon, help=about)
    else:
        with st.popover(label, icon=icon):
            held = listed([f"{one_line(one.title)} ({one.contents()})" for one in own], len(own))
            st.write(escaping.markdown(f"These go for good: {held}."))
            is_asked = button("Forget them all")
    if is_asked:
        forget_visit()


def set_picker(visitor: Visitor, **look: Any) -> None:
    """Call `show_refusal` after it, where a message has room."""
    own = sorted(visitor.own_workspaces, key=lambda workspace: workspace.title.casefold())
    titles = {workspace.key: f"Yours: {one_line(workspace.title)}" for workspace in own}
    titles |= {name: set_title(name) for name in CATALOGUE}
    current, widget = visitor.workspace.key, visitor.widget_key("data")
    key = choice("Data set", list(titles), current, titles.__getitem__, widget, **look)
    if key != current:
        _switch(visitor, key)


def _switch(visitor: Visitor, key: str) -> None:
    visitor.look_alike = None
    try:
        visitor.switch_to(key, ("data",))
    except UnavailableError as error:
        visitor.look_alike = LookAlike(f"{key}-like", str(error))
        visitor.revisions["data"] += 1
    st.rerun()


def show_refusal(visitor: Visitor) -> None:
    if visitor.refusal:
        st.error(escaping.markdown(visitor.refusal), icon=":material/error:")
        visitor.refusal = None
    if visitor.look_alike:
        name, message = visitor.look_alike
        st.warning(escaping.markdown(message), icon=":material/cloud_off:")
        with st.container(horizontal=True):
            if button(f"Use {CATALOGUE[name].title}", type="primary"):
                visitor.revisions["data"] += 1
                _switch(visitor, name)
            if button("Dismiss"):
                visitor.look_alike = None
                st.rerun()
