"""Text that a spreadsheet would run if it found it in a CSV file."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.reading.parsing.digits import SPACES, matches

_START = r"[\s]*[-=+@\t\r]"
# A signed amount or a telephone number, with no operator or call after it; or a missing cell.
_HARMLESS = (
    rf"^ *(?:[-+](?:[$€£¥₹]|[A-Z]{{3}} )?[0-9.,:'’(){SPACES}]*[0-9](?:[eE][-+]?[0-9]+|[.,]-)?"
    r"[^-=+*&|!(@^<>\t\r\n]*"
    r"|-+ *[$€£¥₹]?|[-+](?i:inf|infinity|nan)|[=+@]) *$"
)
_DEFUSED = r"^'\s*([-=+@])|^'\s*[\t\r]\s*"


def defused(cells: pa.Array) -> pa.Array:
    """CSV has no types: only a leading apostrophe keeps a spreadsheet from running "=…"."""
    risky = matches(cells, f"^{_START}") & ~matches(cells, _HARMLESS)
    return pc.if_else(risky, pc.binary_join_element_wise("'", cells, ""), cells)


def undefused_cells(cells: pa.Array) -> pa.Array:
    """So that our own exports read back as the table that they came from."""
    data = cells.buffers()[2]
    if data is None or not (np.frombuffer(data, np.uint8) == ord("'")).any():
        return cells
    return pc.replace_substring_regex(cells, _DEFUSED, r"\1")


def undefused(text: str) -> str:
    return str(undefused_cells(pa.array([text]))[0]) if text.startswith("'") else text
