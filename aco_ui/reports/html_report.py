"""One HTML file that needs no network: the groups in words, the replay and the method."""

from __future__ import annotations

import json
from collections.abc import Iterable
from html import escape
from string import Template

from aco_core.engine.algorithm import AbsentVariant
from aco_core.phrases import one_line
from aco_core.results import reproduce, words
from aco_core.results.assigning.waves import Waves
from aco_core.results.card_markup import whole_card
from aco_core.results.cards import cards
from aco_core.results.headline import headline
from aco_core.results.method import edit_lines, method_lines, score_rows
from aco_core.results.run import Run
from aco_core.results.run_spec import spec_of_run
from aco_core.results.trust_words import WHAT_WAS_CHECKED, trust_sentences
from aco_ui import assets
from aco_ui.figures import groups
from aco_ui.figures.pictures import pictures
from aco_ui.player.replay import DIFFERS, Finish, as_script, differs, recorded, replay_of
from aco_ui.reports import tables


def _replay(run: Run, finish: Finish) -> tuple[dict[str, object], str]:
    """The run computed again as frames, and a warning if today's engine ends elsewhere."""
    spec = spec_of_run(run)
    if isinstance(spec.params.variant, AbsentVariant):
        return {}, f"There is no replay: that needs the code of the variant “{spec.params.title}”."
    recording = recorded(spec, finish, follows_ants=False)
    found = run.unedited
    warning = " ".join([DIFFERS * differs(recording.run, found), *edit_lines(run)])
    return replay_of(recording, found), warning.strip()


def _list(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return items and f"<ul>{items}</ul>"


def report_bytes(run: Run, finish: Finish = list, waves: Waves | None = None) -> bytes:
    data, later = run.data, tables.then_and_now(waves) if waves else ""
    replay, warning = _replay(run, finish)
    drawn = [
        {"figure": json.loads(picture.draw(None).to_json()), "name": name, "alt": picture.title}
        for name, picture in pictures(run).items()
    ]
    content = {"replay": replay, "pictures": drawn}
    page = Template(assets.text("report.html")).substitute(
        title=escape(one_line(data.title)),
        headline=escape(headline(run)),
        opening=escape(" ".join(words.opening(run))),
        trust=_list([*trust_sentences(run), *WHAT_WAS_CHECKED] if run.k > 1 else []),
        noun=data.noun,
        doubts=_list(words.doubts(data)),
        cards="".join(map(whole_card, cards(run), groups.group_colours(run))),
        tables=tables.outcome(run) + later + tables.importance(run) + tables.profile(run),
        scores="".join(
            f"<tr><th scope=row>{title}</th><td>{value}</td><td>{meaning}</td></tr>"
            for title, value, meaning in score_rows(run)
        ),
        warning=escape(warning),
        method=_list([*method_lines(run), *words.preparation_lines(data)]),
        command=escape(one_line(reproduce.command_line(run))),
        style=assets.own_page_style("report.css"),
        plotly=(assets.PLOTLY_FOLDER / "plotly.min.js").read_text(encoding="utf-8"),
        content=as_script(content),
        modules=assets.import_map("report.js"),
    )
    return page.encode()
