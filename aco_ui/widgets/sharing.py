"""Keeping the Watch page's address and its run the same, and offering it to others."""

from __future__ import annotations

from functools import partial
from urllib.parse import urlencode

import streamlit as st

from aco_core.data.catalogue import DOWNLOADED_SETS
from aco_core.results.exports import file_stem
from aco_core.results.saved_run import SUFFIX, run_bytes
from aco_ui import escaping
from aco_ui.visit import links
from aco_ui.visit.visitor import LookAlike, Visitor
from aco_ui.widgets.navigation import page


def follow_link(visitor: Visitor) -> None:
    """Take on the run in the address, unless this page wrote that address itself."""
    query = links.in_address(st.query_params)
    if not query or query in visitor.addresses:
        return
    visitor.controls, problems = links.controls_of(query)
    if query.keys() != {"controls"}:
        problems += _take_run(visitor, query)
    for problem in problems:
        st.warning(escaping.markdown(problem), icon=":material/link_off:")


def _take_run(visitor: Visitor, query: dict[str, str]) -> list[str]:
    spec, problems = links.spec_of(query, visitor.spec)
    wanted = query.get("set", "").lower()
    if wanted in DOWNLOADED_SETS and spec.data.name != wanted:
        visitor.look_alike = LookAlike(f"{wanted}-like", problems.pop(0))
    visitor.set_spec(spec)
    return problems


def write_link(visitor: Visitor) -> None:
    query = links.query_of(visitor.spec, visitor.controls)
    visitor.addresses.add(query)
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)


def share_panel(visitor: Visitor) -> None:
    if links.fits_in_link(visitor.spec.data):
        st.write("Everyone who opens this link sees the very same run.")
        address = f"{st.context.url or ''}?{urlencode(links.query_of(visitor.spec))}"
        st.code(address, language=None, wrap_lines=True)
        if "//localhost" in address:
            st.caption("Other machines can open it only if the server was started with --host.")
        return
    st.write(links.CANNOT_CARRY)
    if run := visitor.finished_run():
        name = file_stem(run.data) + SUFFIX
        st.download_button("Save the run", partial(run_bytes, run), name, on_click="ignore")
    else:
        st.page_link(page("results"), label="Save the run on the Results page")
