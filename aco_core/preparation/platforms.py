"""The columns that a survey platform adds to the answers."""

from __future__ import annotations

import re
from collections.abc import Sequence

FEWEST = 3
"""Alone, "Progress" or "seed" may be anybody's column."""
_OWN_COLUMNS = {
    "Qualtrics": r"StartDate|EndDate|Status|IPAddress|Progress|Duration \(in seconds\)|Finished"
    r"|RecordedDate|Response ?I[dD]|Recipient\w+|ExternalReference|Location ?L(at|ong)itude"
    r"|DistributionChannel|UserLanguage|Q_\w+|.+_(First Click|Last Click|Page Submit|Click Count)",
    "SurveyMonkey": r"Respondent ?ID|Collector ?ID|Start ?Date|End ?Date|IP Address|Custom Data.*",
    "LimeSurvey": r"submitdate|lastpage|startlanguage|seed|startdate|datestamp|ipaddr|refurl"
    r"|interviewtime|groupTime\d+|Date submitted|Last page|Start language|Seed|Total time"
    r"|(Group|Question) time: .+",
    "KoboToolbox": r"start|end|today|deviceid|_(id|uuid|index|status|tags|notes|submitted_by)"
    r"|_(submission_time|validation_status)|__version__|_.+_(l(at|ong)itude|altitude|precision)",
    "SoSci Survey": r"CASE|SERIAL|REF|QUESTNNR|MODE|STARTED|TIME(\d{3}|_SUM|_RSI)|MAILSENT|LASTDATA"
    r"|FINISHED|Q_VIEWER|LASTPAGE|MAXPAGE|MISSING|MISSREL|DEG_TIME",
    "Alchemer": r"Response ID|Time Started|Date Submitted|Status|Contact ID|SessionID|Referer"
    r"|User Agent|IP Address|L(at|ong)itude",
    "Typeform": r"Response Type|(Start|Stage|Submit) Date \(UTC\)|Network ID",
    "Microsoft Forms": r"Start time|Completion time|Last modified time|Total points|Quiz feedback",
}
_COMMON_WORDS = re.compile(
    r"status|(start|end) ?(date|time)?|today|l(at|ong)itude|ip address", re.I
)
"""Many other tables have these, so they do not tell a platform."""


def platform_columns(columns: Sequence[str]) -> list[str]:
    """Those of the platform that most of them fit, if any."""
    found = [[one for one in columns if re.fullmatch(own, one)] for own in _OWN_COLUMNS.values()]
    telling = [own for own in found if sum(not _COMMON_WORDS.fullmatch(one) for one in own) > 1]
    return max((own for own in telling if len(own) >= FEWEST), key=len, default=[])
