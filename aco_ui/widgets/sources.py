"""Choosing data: a built-in set, an uploaded or pasted table, or a saved run."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from aco_core import limits
from aco_core.data.base_table import PASTED
from aco_core.data.catalogue import CATALOGUE, shared_dataset
from aco_core.data.choices import Choices
from aco_core.data.dataset import Dataset
from aco_core.data.download import UnavailableError
from aco_core.data.reading import read_table
from aco_core.data.reading.refusal import ReadingError
from aco_core.data.table import Table
from aco_core.errors import InputError
from aco_core.results.own_files import SUFFIX
from aco_core.results.saved_run import open_run
from aco_ui import escaping
from aco_ui.visit.links import OWN
from aco_ui.visit.streamlit_adapter import drop_upload
from aco_ui.visit.upload import Upload
from aco_ui.visit.visitor import LookAlike, Visitor
from aco_ui.widgets.arrival import forget_visit
from aco_ui.widgets.controls import button, choice
from aco_ui.widgets.navigation import go_to
from aco_ui.widgets.waiting import with_reassurance


def take_upload(visitor: Visitor, upload: Upload) -> bool:
    """Read a table and have it analysed. If it is refused, `upload.error` says why."""
    earlier = visitor.upload
    visitor.upload = upload
    visitor.revisions["upload"] += 1
    upload.table = upload.error = None
    try:
        table = read_table(upload.content, name=upload.name or "pasted", **upload.options)
        pasted = table.reading._replace(format=PASTED)
        upload.table = table if upload.name else replace(table, reading=pasted)
        upload.sheets, upload.glimpse = table.sheets, table.glimpse
        is_again = earlier is not None and earlier.content is upload.content
        choices = _still_valid(visitor.spec.data, table) if is_again else Choices()
        visitor.analyse(upload.table, choices)
    except InputError as error:
        if isinstance(error, ReadingError):
            upload.sheets, upload.glimpse = error.sheets or upload.sheets, error.glimpse
        upload.error = with_reassurance(visitor, f"{upload.name or 'The pasted text'}: {error}")
    return upload.error is None


def _still_valid(data: Dataset, table: Table) -> Choices:
    """What the user said of the columns that reading the file again left as they were."""
    if data.choices is None or (data.table.name, data.table.reading.sheet) != (
        table.name,
        table.reading.sheet,
    ):
        return Choices()
    changed = {*data.table.numeric_columns} ^ {*table.numeric_columns}
    return data.choices.only_for({*table.frame} - changed)


def uploader(visitor: Visitor, on_data_page: bool = False) -> None:
    """Takes a table, or a saved run, whose result it then shows."""
    file = st.file_uploader(
        f"A table of up to {limits.FILE_BYTES // limits.MB} MB (CSV, Excel, SPSS, Stata, JSON, "
        "Parquet and more) or a saved run",
        key=visitor.widget_key("uploader"),
    )
    if file is None:
        return
    saved = file.name.lower().endswith(SUFFIX)
    with st.spinner("Reading…"):
        upload = Upload(file.getvalue(), file.name)
        accepted = _open(visitor, file) if saved else take_upload(visitor, upload)
        empty_uploader(visitor, "uploader", file)
        if accepted:
            visitor.autoplay = not saved
        elif not (on_data_page or saved):
            visitor.refusal = f"{upload.error} The Data page has options."
    if accepted and saved:
        go_to("results")
    st.rerun()


def empty_uploader(visitor: Visitor, name: str, file: UploadedFile) -> None:
    visitor.revisions[name] += 1
    drop_upload(file.file_id)


def forget_button() -> None:
    about = "Frees this tab's table, results and settings on the server, at once and for good."
    if button("Forget my data", icon=":material/delete:", help=about):
        forget_visit()


def _open(visitor: Visitor, file: UploadedFile) -> bool:
    try:
        visitor.open(open_run(file))
    except InputError as error:
        visitor.refusal = with_reassurance(visitor, f"{file.name}: {error}")
        return False
    visitor.upload = None
    return True


def set_picker(visitor: Visitor, **look: Any) -> None:
    """Call `show_refusal` after it, where a message has room."""
    own = visitor.own_spec
    titles = {OWN: f"Yours: {own.data.title}"} if own else {}
    titles |= {name: f"{entry.group}: {entry.title}" for name, entry in CATALOGUE.items()}
    current = visitor.spec.data.name or OWN
    key = visitor.widget_key("data")
    name = choice("Data set", list(titles), current, titles.__getitem__, key, **look)
    if name != current:
        use_set(visitor, name)


def use_set(visitor: Visitor, name: str) -> None:
    visitor.look_alike = None
    try:
        if name == OWN and visitor.own_spec:
            visitor.set_spec(visitor.own_spec, ("data",))
        else:
            visitor.use_data(shared_dataset(name), ("data",))
    except UnavailableError as error:
        visitor.look_alike = LookAlike(f"{name}-like", str(error))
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
                use_set(visitor, name)
            if button("Dismiss"):
                visitor.look_alike = None
                st.rerun()
