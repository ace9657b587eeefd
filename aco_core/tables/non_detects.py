"""How laboratories write that there was too little to measure."""

_LIMIT = r"(l?lo[dqr]|[lmi]?[dqr]l|l[dq]|[nb]w?g|(the )?(detection|reporting)( limit)?|limit)\.?"
PLAINLY = (
    rf"(<|≤|below|under|less than) ?{_LIMIT}|b\.?[dq]\.?l\.?|blq|blod|trace"
    r"|(not|none?)[ -]?detect(ed|able)?|undetect(ed|able)|nicht nachweisbar|non détecté"
    r"|no detectado|não detectado|未检出|不検出|検出せず|불검출|n\.?d\.? ?\(?<.*"
)
PERHAPS = r"n\.? ?[bdn]\.?"
"""Elsewhere, this means "no data"."""
NON_DETECT = f"(?i)^({PLAINLY}|{PERHAPS})$"
