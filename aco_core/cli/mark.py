"""`aco-cluster mark`."""

from __future__ import annotations

import sys
from collections import Counter
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from aco_core.cli import options
from aco_core.cli.destinations import check_outputs
from aco_core.engine.colony import warm_up
from aco_core.files import write_whole
from aco_core.homework.marking import SECONDS, Status, cross_check, mark_one, marks_table
from aco_core.homework.submissions import read_submissions
from aco_core.phrases import capital, counted, listed, names, one_line
from aco_core.results.writing.export import Export

NO_NUMBERS = (
    "No column has the students' numbers, so a borrowed link shows only if its owner handed in "
    "under another name. Name the column with --student-column."
)


def mark(
    source: Annotated[
        Path, typer.Argument(metavar="FILE", help="Homework links: a CSV, Excel or text file.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", help="The marks: .csv, .tsv, .xlsx. Default: a new file beside FILE."
        ),
    ] = None,
    student_column: Annotated[
        str | None, typer.Option(help="The column of student numbers, if it is not found.")
    ] = None,
    seconds: Annotated[float, typer.Option(min=0, help="The time limit of one hand-in.")] = SECONDS,
) -> None:
    """Rerun the links that students handed in, and write a table of marks."""
    check_outputs({"marks": out}, [str(source.absolute())])
    submissions = read_submissions(source, student_column)
    out = out or _unused_path(source)
    warm_up(["baco"])  # or compiling would count against the first hand-in
    with options.progress_bar() as bar:
        marks = [mark_one(one, seconds) for one in bar.track(submissions, description="Marking")]
    cross_check(marks)
    write_whole(out, Export.of(marks_table(marks), "Marks").content_for(out))
    for one in (one for one in marks if one.remarks):
        who = f" ({one_line(one.submission.name, 40)})" * bool(one.submission.name)
        print(
            f"{capital(one.submission.place)}{who}, {one.status}: {one_line(' '.join(one.remarks))}"
        )
    counts = Counter(one.status for one in marks)
    kinds = listed(
        [f"{counts[status]} {status}" for status in Status if counts[status]], len(Status)
    )
    print(f"{counted(len(marks), 'hand-in')}: {kinds}. The marks are in {out}.")
    if undecided := sum(one.marks is None for one in marks) - counts[Status.DUPLICATE]:
        print(f"The marks of {counted(undecided, 'hand-in')} are left for you to decide.")
    if headings := sorted({one.number_heading or "" for one in submissions} - {""}):
        print(f"Student numbers were taken from {names(headings)}.")
    else:
        print("aco-cluster: warning:", NO_NUMBERS, file=sys.stderr)


def _unused_path(source: Path) -> Path:
    """An earlier table may have been edited by hand."""
    paths = (source.with_name(f"{source.stem}-marks{f'-{n}' * (n > 1)}.csv") for n in count(1))
    return next(path for path in paths if not path.exists())
