"""Writes lab.ipynb from solutions.ipynb: python lab/remove_solutions.py"""

from __future__ import annotations

import json
import re
from pathlib import Path

FOLDER = Path(__file__).parent
_BLANKS = {
    "code": (r"(?s)# BEGIN SOLUTION.*?# END SOLUTION", 'raise NotImplementedError("Your turn.")'),
    "markdown": (r"(?s)\*\*Answer\.\*\*.*", "*Your answer:*"),
}


def student_version() -> str:
    notebook = json.loads((FOLDER / "solutions.ipynb").read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        solution, blank = _BLANKS[cell["cell_type"]]
        cell["source"] = re.sub(solution, blank, "".join(cell["source"])).splitlines(True)
        if cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    (FOLDER / "lab.ipynb").write_text(student_version(), encoding="utf-8")
