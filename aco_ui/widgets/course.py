"""The list in the sidebar of Learn, and of the pages that belong to it."""

from __future__ import annotations

import streamlit as st

from aco_ui.lessons.content import LESSONS
from aco_ui.teaching.learn import numbered_title
from aco_ui.teaching.titles import UNDER_LEARN
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import navigation

_LIT_TAB = (
    """<style>[data-testid="stTopNavLink"][href$="/learn"] { background: #868e9426 }</style>"""
)


def course_menu(visitor: Visitor, lesson: str | None = None) -> str | None:
    """Returns the chosen lesson. On a page that has no `lesson`, a choice leads to Learn."""
    names = list(LESSONS)
    with st.sidebar.container(key="lessons"):
        chosen = st.radio(
            "Lessons",
            names,
            names.index(lesson) if lesson else None,
            numbered_title,
            key=visitor.widget_key("lesson" if lesson else "way to a lesson"),
        )
        for name in UNDER_LEARN:
            st.page_link(navigation.page(name))
    if not lesson:
        st.html(_LIT_TAB)
    if chosen and not lesson:
        visitor.revisions.update(["way to a lesson", "lesson"])
        st.switch_page(navigation.page("learn"), query_params={"lesson": chosen})
    return chosen
