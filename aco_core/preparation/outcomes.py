"""Recognising a column such as churn, which the groups should explain rather than contain."""

from __future__ import annotations

import re
from collections.abc import Sequence

from aco_core.preparation.answers import yes_and_no
from aco_core.tables.levels import level_key

_EVENT = re.compile(
    "churn|attrit|default|respon|exit|left|cancel|conver|fraud|dead|died|lost|bad|quit|terminat"
    "|charged off|inactive|malignant|positive|fail"
)
_DENIED = re.compile(r"(no|non|not)\b")


def absent_and_present(levels: Sequence[str]) -> tuple[str, ...]:
    """Two levels, the one that reports the event last.

    >>> absent_and_present(["Attrited Customer", "Existing Customer"])
    ('Existing Customer', 'Attrited Customer')
    """

    def is_event(level: str) -> bool:
        return bool(_EVENT.search(key := level_key(level))) and not _DENIED.match(key)

    return yes_and_no(levels) or tuple(sorted(levels, key=is_event))
