"""What is computed while the site is built: first views of its pages, and the lessons' tallies."""

from __future__ import annotations

import json
from typing import Any
from urllib.parse import urlencode

from aco_core.progress import completed
from aco_ui.lessons.content import LESSONS, SALESMAN
from aco_ui.lessons.lesson import tallies
from aco_ui.static_site.pages.app import App

FIRST_FRAMES = 5
"""They come with the first picture, and the rest while they play."""
View = dict[str, Any]


def tallies_json() -> str:
    """A browser would need minutes for each."""
    races = {name: one for name, one in LESSONS.items() if one.runs and one is not SALESMAN}
    return json.dumps({name: completed(tallies(lesson)) for name, lesson in races.items()})


def _opened(page: str, query: dict[str, str]) -> dict[str, Any]:
    return {"name": "open", "value": {"page": page, "query": query}}


def _opening_scene() -> list[View]:
    """Each view carries some more frames, as if the player had asked for them."""
    app = App()
    views = [app.view([_opened("watch", {}), {"name": "catch up"}])]
    first = views[0]["component"]["data"]
    (lane,) = first["lanes"]
    del lane["frames"][FIRST_FRAMES:]
    have = len(lane["frames"])
    while have < lane["computed"]:
        want = {"scene": first["sceneId"], "stream": first["stream"], "have": [have]}
        views.append(app.view([{"name": "want", "value": want}]))
        have += len(views[-1]["component"]["data"]["lanes"][0]["frames"])
    return views


def first_views() -> dict[str, list[View]]:
    """By page and query. They stand in until the engine is there."""
    scene = _opening_scene()
    views = {f"watch?{urlencode(scene[0]['query'])}": scene}
    for page in ("ant", "draw", "homework"):
        views[f"{page}?"] = [App().view([_opened(page, {})])]
    for name in LESSONS:
        views[f"learn?lesson={name}"] = [App().view([_opened("learn", {"lesson": name})])]
    return views
