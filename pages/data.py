"""Choose the data, check how it was read, and prepare it."""

import streamlit as st

from aco_core.phrases import counted
from aco_core.results.method import MOST_KNOWN_CLASSES
from aco_core.results.words import what_was_done
from aco_ui import escaping
from aco_ui.figures import groups, palette
from aco_ui.panels import choose_k, columns, reading
from aco_ui.panels import data as panels
from aco_ui.visit.upload import Upload
from aco_ui.widgets import components, navigation, shell, sources

PREVIEW_ROWS, PREVIEW_COLUMNS = 200, 60

visitor = shell.enter("data")
with st.sidebar:
    sources.set_picker(visitor)
    sources.uploader(visitor, on_data_page=True)
    pasted = st.text_area(
        "Or paste cells from a spreadsheet",
        placeholder="x\ty\n1.5\t2\n3\t4.5",
        key=visitor.widget_key("pasted"),
    )
    if st.button("Use the pasted text"):
        sources.take_upload(visitor, Upload(pasted.encode("utf-8", "replace"), None))
        st.rerun()
    sources.forget_button()

data = visitor.spec.data
upload = visitor.upload
if upload and not upload.error and upload.table is not data.table:
    upload = None
table = upload.table if upload and upload.table else data.table

with st.container(horizontal=True, vertical_alignment="center"):
    st.title(escaping.markdown(table.name), anchor=False, width="stretch")
    if st.button("Watch the ants", type="primary"):
        visitor.autoplay = True
        navigation.go_to("watch")
    st.page_link(navigation.page("results"), label="Straight to the results")
summary = None if upload and upload.error else st.container()
with st.container():
    sources.show_refusal(visitor)
    if upload and upload.error:
        st.error(escaping.markdown(upload.error), icon=":material/error:")
        if st.button("Forget that file"):
            visitor.upload = None
            st.rerun()
    if upload:
        reading.reading_options(visitor, upload)

origin = f"Data: {data.credit}." if data.credit else f"Read as {table.reading.describe()}."
facts = [
    f"{counted(len(data.points), 'row')} and {counted(len(data.columns), 'column')} "
    f"are clustered. {origin}",
    *data.table.notes,
    *(found.sentence for found in what_was_done(data) if not columns.is_in_table(data, found)),
]
if table is data.table:
    (summary or st).info("\n".join(f"- {escaping.markdown(fact)}" for fact in facts))
if table is data.table and data.choices:
    columns.column_table(visitor)
    columns.other_choices(visitor)
else:
    panels.preparation(visitor, table)

left, right = st.columns(2)
with left:
    preview = table.frame.iloc[:PREVIEW_ROWS, :PREVIEW_COLUMNS]
    st.dataframe(
        preview.set_axis(preview.index + 1),
        height=368,
        placeholder="",
        alt="The first rows of the table",
    )
    st.caption(f"Showing {len(preview):,} of {counted(len(table.frame), 'row')}.")
with right:
    known = data.labels if len(data.label_names) <= MOST_KNOWN_CLASSES else None
    figure = groups.scatter(data, known, data.label_names, palette.colours(len(data.label_names)))
    components.chart(figure, "rows", f"The rows{groups.sample_note(data)}")

st.header("How many groups?", anchor=False)
choose_k.full_choice(visitor)
