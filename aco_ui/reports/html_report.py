"""One HTML file that needs no network: the groups in words, the settings and the replay."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from html import escape
from string import Template

from aco_core import limits
from aco_core.data.choices import SCALES
from aco_core.phrases import counted, rounded
from aco_core.results import reproduce, words
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_core.results.traits import group_sentences
from aco_core.studies.scores import SILHOUETTE_SAMPLE
from aco_ui import assets
from aco_ui.figures import groups
from aco_ui.figures.projection import project
from aco_ui.player.recording import Recording
from aco_ui.player.scene import scene
from aco_ui.player.stream import lane

Finish = Callable[[Iterator[None]], object]
REPLAY_BYTES = 3 * limits.MB
"""Of the replay as sent. With plotly.js, this keeps a report under 10 MB."""


def score_rows(run: Run) -> list[tuple[str, str, str]]:
    """The title, value and meaning of each score."""

    def value(name: str, spelling: str = "") -> str:
        score = run.scores[name]
        return (
            "undefined"
            if score is None
            else format(score, spelling)
            if spelling
            else rounded(score, 5)
        )

    scaled = "" if run.data.preparation.scale == "none" else ", on the scaled columns"
    sampled = (
        f", on {SILHOUETTE_SAMPLE:,} sampled rows"
        if len(run.data.points) > SILHOUETTE_SAMPLE
        else ""
    )
    rows = [
        (
            "Explained",
            value("explained", ".1%"),
            "The share of all spread that lies between groups.",
        ),
        ("Within, W", value("w"), f"Spread inside the groups{scaled}. Lower is better."),
        ("Between, B", value("b"), f"Spread between the groups{scaled}. W + B is fixed."),
        ("Silhouette", value("silhouette", ".2f"), f"1 is far apart, 0 is touching{sampled}."),
    ]
    if run.data.labels is not None:
        meaning = "1 matches the known classes, 0 is chance."
        rows.append(("Adjusted Rand", value("adjusted_rand", ".2f"), meaning))
    return rows


def _replay(run: Run, finish: Finish) -> tuple[dict[str, object], str]:
    """The run computed again as frames, and a warning if today's engine ends elsewhere."""
    data, result = run.data, run.result
    recording = Recording(RunSpec.of(run), REPLAY_BYTES, follows_ants=False)
    finish(recording.record())
    view = project(data)
    frames = lane("", recording, view)
    same = recording.run is not None and (recording.run.result.labels == result.labels).all()
    if same and recording.run:  # colour each group as the text above does
        places = dict(zip(recording.run.colours, groups.group_colours(run), strict=True))
        frames["palette"] = [places[place] for place in range(run.k)]
    payload: dict[str, object] = {
        "scene": scene(data, view),
        "lanes": [frames],
        "options": {"offline": True},
    }
    payload |= dict.fromkeys(("data", "sceneId", "stream", "lineage"), "report")
    return (
        payload,
        ""
        if same
        else "This version of the engine replays the run differently from the stored result.",
    )


def report_bytes(run: Run, finish: Finish = list) -> bytes:
    """`finish` runs the engine's steps to their end; the dashboard has its pool do that."""
    data = run.data
    replay, warning = _replay(run, finish)
    profile = {"figure": json.loads(groups.profile(run).to_json()), "name": "profile"}
    content = {"replay": replay, "profile": profile | {"alt": groups.profile_title(data)}}
    described = zip(
        run.names,
        groups.group_colours(run),
        run.sizes,
        group_sentences(run),
        strict=True,
    )
    details = [
        f"{words.settings_line(run.result)}.",
        words.verdict(data, run.result),
        f"Columns: {', '.join(data.columns)}. Scaling: {SCALES[data.preparation.scale].lower()}.",
        *filter(None, [words.choice_of_k(run)]),
        *data.table.notes,
        *data.notes,
        *([f"Data: {data.credit}."] if data.credit else []),
    ]
    page = Template(assets.text("report.html")).substitute(
        title=escape(data.title),
        overview=escape(words.overview(run)),
        groups="".join(
            f'<p class="aco-group" style="border-color:{colour}">'
            f"<b>{escape(name)}: {counted(size, 'row')}.</b> {escape(sentence)}</p>"
            for name, colour, size, sentence in described
        ),
        scores="".join(
            f"<tr><th scope=row>{title}</th><td>{value}</td><td>{meaning}</td></tr>"
            for title, value, meaning in score_rows(run)
        ),
        warning=warning,
        details="".join(f"<li>{escape(line)}</li>" for line in details),
        command=escape(reproduce.command_line(run)),
        style=assets.styles(),
        plotly=(assets.PLOTLY_FOLDER / "plotly.min.js").read_text(encoding="utf-8"),
        content=json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        modules=assets.import_map("report.js"),
    )
    return page.encode()
