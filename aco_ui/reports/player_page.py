"""One page with the player alone. It needs neither a server nor a network."""

from __future__ import annotations

import base64
import gzip
from functools import cache
from html import escape
from string import Template

from aco_core.results.method import settings_line
from aco_core.results.run import Run
from aco_ui import assets
from aco_ui.player.replay import as_script, replay_of
from aco_ui.player.table_recording import TableRecording


def _packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()


@cache
def _packed_plotly() -> str:
    return _packed((assets.PLOTLY_FOLDER / "plotly.min.js").read_bytes())


def player_page(
    recording: TableRecording, shown: Run | None = None, diversity: bool = False
) -> str:
    """Of a finished recording. Its groups end in the colours of `shown`, the same run elsewhere."""
    assert recording.run
    content = as_script(replay_of(recording, shown, fill=True, diversity=diversity))
    parts = (
        f"<style>{assets.own_page_style('report.css')}</style>"
        f'<script type="text/plain" id="plotly">{_packed_plotly()}</script>'
        f'<script type="text/plain" id="content">{_packed(content.encode())}</script>'
        f'<script type="importmap">{assets.import_map("standalone.js")}</script>'
    )
    title = escape(settings_line(recording.run.result))
    return Template(assets.text("standalone.html")).substitute(title=title, parts=parts)
