"""The pages by their addresses."""

PAGES = {
    "watch": "Watch",
    "learn": "Learn",
    "data": "Data",
    "results": "Results",
    "tune": "Tune",
    "compare": "Compare",
    "ant": "One ant",
    "draw": "Draw",
    "homework": "Homework",
}
UNDER_LEARN = ("ant", "draw", "homework")
"""They have addresses, but no tabs."""


def window_title(page: str) -> str:
    return f"{PAGES[page]} · aco-cluster"
