"""The flags that refine and name a result once it is there."""

from __future__ import annotations

import re
import sys
from typing import Any, NamedTuple

from aco_core.cli.options import by_column, flag, with_flags
from aco_core.errors import InputError
from aco_core.phrases import names, quoted
from aco_core.results.run import Run

_REFINING = re.compile(r"merge=\d{1,4}(, ?\d{1,4})+|split=\d{1,4}")
_NAMING = re.compile(r"\d{1,4}=.*", re.S)


class Finishing(NamedTuple):
    refine: tuple[str, ...] = ()
    group_name: tuple[str, ...] = ()
    column_label: tuple[str, ...] = ()
    unit: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: dict[str, Any]) -> Finishing:
        """A flag that is misspelled is refused before the work."""
        found = cls(**{name: tuple(texts) for name, texts in given.items()})
        if wrong := [text for text in found.refine if not _REFINING.fullmatch(text)]:
            raise InputError(
                f"--refine is written like merge=1,2 or split=3, not {quoted(wrong[0])}."
            )
        if wrong := [text for text in found.group_name if not _NAMING.fullmatch(text)]:
            raise InputError(f"--group-name is written like 1=Regulars, not {quoted(wrong[0])}.")
        return found

    def applied_to(self, run: Run) -> Run:
        known = [*run.data.cases.frame, *run.data.table.frame]
        labels, units = (
            {column: texts[-1] for column, texts in by_column(name, list(said), known).items()}
            for name, said in (("column-label", self.column_label), ("unit", self.unit))
        )
        run, named = run.labelled(labels, units), [*run.given_names.values()]
        for text in self.refine:
            groups = [_group(run, number) for number in re.findall(r"\d+", text)]
            run = run.merge(groups) if text.startswith("merge") else run.split(groups[0])
        if lost := [name for name in named if name not in run.given_names.values()]:
            print(f"aco-cluster: warning: no group now fits {names(lost)}.", file=sys.stderr)
        pairs = (text.split("=", 1) for text in self.group_name)
        return run.labelled(group_names={_group(run, number): name for number, name in pairs})


def _group(run: Run, number: str) -> int:
    if not 1 <= int(number) <= run.k:
        raise InputError(f"There is no group {number}. They count from 1 to {run.k}.")
    return int(number) - 1


def _repeated(name: str, metavar: str, about: str) -> Any:
    return flag(name, list[str] | None, metavar=metavar, help=f"{about} Repeat.")


with_finishing_flags = with_flags(
    "finishing",
    Finishing.of,
    [
        _repeated("refine", "merge=1,2|split=3", "Merge or split groups, in the order given."),
        _repeated("group_name", "N=TEXT", "Name a group, by its number after refining."),
        _repeated("column_label", "COLUMN=TEXT", "A short label for a column."),
        _repeated("unit", "COLUMN=TEXT", "A column's unit, such as £ or kg."),
    ],
)
