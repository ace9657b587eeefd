"""Keeping the Watch page's address and its run the same, and offering it to others."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from urllib.parse import urlencode

import segno
import streamlit as st

from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import DOWNLOADED_SETS
from aco_core.engine.algorithm import AbsentVariant
from aco_core.results.exports import file_stem
from aco_core.results.own_files import SUFFIX
from aco_core.results.run import Run
from aco_core.results.run_spec import spec_of_run
from aco_core.results.saved_run import run_bytes
from aco_ui import escaping
from aco_ui.lessons import opening
from aco_ui.player.recording import HISTORY_BYTES
from aco_ui.player.replay import recorded
from aco_ui.reports.player_page import player_page
from aco_ui.teaching.watch import LABELS
from aco_ui.visit import links, room
from aco_ui.visit.visitor import LookAlike, Visitor
from aco_ui.widgets import components
from aco_ui.widgets.controls import offer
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
    spec, problems = links.spec_of(query, visitor.spec, shared_dataset)
    wanted = query.get("set", "").lower()
    if wanted in DOWNLOADED_SETS and spec.data.name != wanted:
        visitor.look_alike = LookAlike(f"{wanted}-like", problems.pop(0))
    visitor.follow_link(spec)
    return problems


def write_link(visitor: Visitor) -> None:
    query = links.query_of(visitor.spec, visitor.controls)
    write_address(query, visitor.addresses)


def write_address(query: dict[str, str], written: links.WrittenAddresses) -> None:
    written.add(query)
    # A link's first answer may come before web/history.js, which looks after this key from then on.
    address = query | ({"present": "1"} if "present" in st.query_params else {})
    if st.query_params.to_dict() != address:
        st.query_params.from_dict(address)


@dataclass
class ShareState:
    controls: list[str] | None = None
    """Those that the link shows; at first, the same as this visitor sees."""


def _offer_link(visitor: Visitor) -> None:
    state, key = visitor.state(ShareState), visitor.widget_key
    page_url, listening_on = st.context.url or "", st.get_option("server.address")
    sites = room.addresses(page_url, listening_on)
    state.controls = st.pills(
        LABELS["share"],
        links.ALL_CONTROLS,
        selection_mode="multi",
        default=visitor.controls if state.controls is None else state.controls,
        format_func=links.CONTROLS.__getitem__,
        key=key("shared controls"),
        wrap=True,
    )
    site = sites[0] if sites else page_url
    if sites[1:]:
        site = st.selectbox("This computer has several addresses. Try another if one fails.", sites)
    query = urlencode(links.query_of(visitor.spec, state.controls), safe=",:")
    link = f"{site.rstrip('/')}/?{query}"
    if sites:
        _qr_code(link)
    elif room.is_closed(listening_on):
        st.warning(
            "Only this computer can open the link below. To let the room in, stop the server and "
            "start it like this; Share then gives a QR code. There is no log-in."
        )
        st.code(room.opening_command(page_url), language=None, wrap_lines=True)
    else:
        st.warning("This computer is on no network, so only it can open the link below.")
    st.code(link, language=None, wrap_lines=True)


def _qr_code(link: str) -> None:
    try:
        image = segno.make(link, error="l", micro=False).png_data_uri(scale=4)
    except segno.DataOverflowError:
        st.caption("This link is too long for a QR code.")
        return
    components.mount("qr", "qr", {"image": image, "link": link})


def _for_slides(visitor: Visitor, run: Run | None) -> None:
    """`run` is None while it is computed. One that was stopped is saved as far as it came."""
    spec, in_pool = (
        spec_of_run(run) if run else visitor.spec,
        partial(visitor.work.finish, "replay"),
    )
    if isinstance(spec.params.variant, AbsentVariant):
        return
    experiment = opening.experiment_of(spec)
    method = (experiment or spec.params.method).lower().replace(" ", "-")
    name = f"{file_stem(spec.data)}-{method}"

    def animation() -> bytes:
        from aco_ui.reports.animation import gif_bytes  # few visitors need Pillow

        return gif_bytes(recorded(spec, in_pool, HISTORY_BYTES, False), run, in_pool)

    def offline_page() -> bytes:
        return player_page(recorded(spec, in_pool), run, experiment == opening.RESCUE).encode()

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("For slides:", width="content")
        offer("Animation (GIF)", animation, f"{name}.gif")
        offer("Offline player (HTML)", offline_page, f"{name}.html")


def share_panel(visitor: Visitor) -> None:
    run = visitor.finished_run()
    _for_slides(visitor, run and run.unedited)
    if links.fits_in_link(visitor.spec.data):
        _offer_link(visitor)
        return
    st.write(links.CANNOT_CARRY)
    if run:
        offer("Save the run", partial(run_bytes, run), file_stem(run.data) + SUFFIX)
    else:
        st.page_link(page("results"), label="Save the run on the Results page")
