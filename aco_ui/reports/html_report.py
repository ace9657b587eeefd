"""One HTML file that needs no network: the groups in words, the replay and the method."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from html import escape
from string import Template

from aco_core import limits
from aco_core.engine.algorithm import AbsentVariant
from aco_core.phrases import one_line
from aco_core.results import reproduce, words
from aco_core.results.cards import cards
from aco_core.results.method import method_lines, score_rows
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_ui import assets
from aco_ui.figures import groups
from aco_ui.figures.projection import project
from aco_ui.player.recording import Recording
from aco_ui.player.scene import scene
from aco_ui.player.stream import lane, palette_of
from aco_ui.reports import tables
from aco_ui.reports.card_markup import whole_card

Finish = Callable[[Iterator[None]], object]
REPLAY_BYTES = 3 * limits.MB
"""Of the replay as sent. With plotly.js, this keeps a report under 10 MB."""


def _replay(run: Run, finish: Finish) -> tuple[dict[str, object], str]:
    """The run computed again as frames, and a warning if today's engine ends elsewhere."""
    data = run.data
    if isinstance(variant := run.result.params.variant, AbsentVariant):
        return {}, f"There is no replay: that needs the code of the variant “{variant.name}”."
    recording = Recording(RunSpec.of(run), REPLAY_BYTES, follows_ants=False)
    finish(recording.record())
    view = project(data)
    frames = lane("", recording, view)
    palette = palette_of(recording, run)
    payload: dict[str, object] = {
        "scene": scene(data, view),
        "lanes": [frames | palette],
        "options": {"offline": True},
    }
    payload |= dict.fromkeys(("data", "sceneId", "stream", "lineage"), "report")
    return (
        payload,
        ""
        if palette
        else "This version of the engine replays the run differently from the stored result.",
    )


def _list(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return items and f"<ul>{items}</ul>"


def report_bytes(run: Run, finish: Finish = list) -> bytes:
    """`finish` runs the engine's steps to their end; the dashboard has its pool do that."""
    data = run.data
    replay, warning = _replay(run, finish)
    scatter = json.loads(groups.scatter_of_groups(run).to_json())
    alt = f"Every {data.noun} as a point{groups.sample_note(data)}"
    content = {"replay": replay, "scatter": {"figure": scatter, "name": "groups", "alt": alt}}
    page = Template(assets.text("report.html")).substitute(
        title=escape(one_line(data.title)),
        headline=escape(words.headline(run)),
        overview=escape(words.overview(run)),
        doubts=_list(words.doubts(data)),
        cards="".join(map(whole_card, cards(run), groups.group_colours(run))),
        tables=tables.outcome(run) + tables.profile(run) + tables.importance(run),
        scores="".join(
            f"<tr><th scope=row>{title}</th><td>{value}</td><td>{meaning}</td></tr>"
            for title, value, meaning in score_rows(run)
        ),
        warning=escape(warning),
        method=_list([*method_lines(run), *words.preparation_lines(data)]),
        command=escape(reproduce.command_line(run)),
        style=assets.styles() + assets.text("report.css"),
        plotly=(assets.PLOTLY_FOLDER / "plotly.min.js").read_text(encoding="utf-8"),
        content=json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        modules=assets.import_map("report.js"),
    )
    return page.encode()
