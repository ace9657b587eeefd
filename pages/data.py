"""Choose the data, check how it was read, and prepare it."""

import streamlit as st

from aco_core.phrases import counted
from aco_core.results.method import MOST_KNOWN_CLASSES
from aco_core.results.words import what_was_done
from aco_ui import escaping
from aco_ui.figures import groups, palette
from aco_ui.panels import choose_k, columns, questions, reading
from aco_ui.panels import data as panels
from aco_ui.visit.upload import Upload
from aco_ui.widgets import components, navigation, removing, shell, sources

visitor = shell.enter("data")
with st.sidebar:
    sources.set_picker(visitor)
    sources.uploader(visitor)
    pasted = st.text_area(
        "Or paste cells from a spreadsheet",
        placeholder="x\ty\n1.5\t2\n3\t4.5",
        key=visitor.widget_key("pasted"),
    )
    if st.button("Use the pasted text"):
        sources.take(visitor, Upload.of(pasted.encode("utf-8", "replace"), None))
    if not visitor.pending:
        removing.offer_to_remove(visitor)
    sources.forget_button(visitor)

if visitor.pending:
    panels.refused_file(visitor, visitor.pending)
    st.stop()

workspace, data = visitor.workspace, visitor.spec.data
table = data.table
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(escaping.markdown(data.title), anchor=False, width="stretch")
    if st.button("Watch the ants", type="primary"):
        visitor.autoplay = True
        navigation.go_to("watch")
    st.page_link(navigation.page("results"), label="Straight to the results")

with st.container(key="questions"):
    if data.choices:
        questions.three_questions(visitor)

origin = f"Data: {data.credit}." if data.credit else f"Read as {table.reading.describe()}."
facts = [
    f"{counted(len(data.points), data.noun)} and {counted(len(data.columns), 'column')} "
    f"are clustered. {origin}",
    *table.notes,
    *(found.sentence for found in what_was_done(data) if not columns.is_in_table(data, found)),
]
st.info("\n".join(f"- {escaping.markdown(fact)}" for fact in facts))
with st.container():
    sources.show_refusal(visitor)
    shell.say_what_differs(workspace.unused_in())
with st.container():
    if workspace.upload:
        reading.correct_reading(visitor, workspace.upload, table, table.sheets, table.glimpse)
if data.choices:
    columns.column_table(visitor)
    columns.other_choices(visitor)
else:
    panels.preparation(visitor, table)

left, right = st.columns(2)
with left:
    panels.first_rows(data.cases, data.noun)
with right:
    known = data.labels if len(data.label_names) <= MOST_KNOWN_CLASSES else None
    figure = groups.scatter(data, known, data.label_names, palette.colours(len(data.label_names)))
    components.chart(figure, "rows", f"The {data.nouns}{groups.sample_note(data)}")

st.header("How many groups?", anchor=False)
choose_k.full_choice(visitor)
