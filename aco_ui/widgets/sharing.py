"""Keeping the Watch page's address and its run the same, and offering it to others."""

from __future__ import annotations

import math
import time
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from aco_core.data.catalogue import DOWNLOADED_SETS
from aco_core.results.exports import file_stem
from aco_core.results.saved_run import SUFFIX, run_bytes
from aco_ui import escaping
from aco_ui.visit import links
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.shell import page

STALE_SECONDS = 5
"""After quick slider moves, a request may still carry an address that was replaced this lately."""


def follow_link(visitor: Visitor) -> None:
    """Take on the run in the address, unless this page wrote that address itself."""
    query = {key: value for key, value in st.query_params.items() if key in links.KEYS}
    written = visitor.kept.get("addresses", [])
    if not query or any(query == own and time.monotonic() < until for own, until in written):
        return
    spec, problems = links.spec_of(query, visitor.spec)
    wanted = query.get("set", "").lower()
    if wanted in DOWNLOADED_SETS and spec.data.name != wanted:
        visitor.kept["look_alike"] = f"{wanted}-like", problems.pop(0)
    visitor.set_spec(spec)
    for problem in problems:
        st.warning(escaping.markdown(problem), icon=":material/link_off:")


def write_link(visitor: Visitor) -> None:
    query = links.query_of(visitor.spec)
    now, written = time.monotonic(), visitor.kept.get("addresses", [])
    replaced = [(own, min(until, now + STALE_SECONDS)) for own, until in written if until > now]
    visitor.kept["addresses"] = [*replaced, (query, math.inf)]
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
