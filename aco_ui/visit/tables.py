"""Bringing a table into a workspace, and reading or preparing it another way."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain, count
from typing import Any

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.datasets.catalogue import prepared_again
from aco_core.engine.checks import distinct_rows
from aco_core.errors import InputError
from aco_core.phrases import one_line, quoted
from aco_core.preparation import plain
from aco_core.preparation.choices import Choices
from aco_core.preparation.dataset import Dataset, Preparation
from aco_core.preparation.sampling import sample_size
from aco_core.progress import Progress, Steps
from aco_core.reading.refusal import ReadingError
from aco_core.reading.table import Table
from aco_core.results.run import Run
from aco_core.results.saved_run import open_run
from aco_core.tables.base_table import BaseTable, Reading
from aco_core.work.compilation import once_compiled
from aco_core.work.errand import Errand
from aco_ui.teaching import draw as drawings
from aco_ui.visit.unused_choices import UnusedChoices
from aco_ui.visit.upload import Pending, Upload, digest_of
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.workspace import Workspace

DRAWN = "a drawing"


def bring(visitor: Visitor, upload: Upload) -> None:
    """A file that the visitor holds already, under any name, is found as they left it."""
    for workspace in reversed(visitor.own_workspaces):
        if workspace.upload and workspace.upload.digest == upload.digest:
            visitor.switch_to(workspace.key)
            visitor.notice = (
                f"You had this table already, as {quoted(workspace.title)}. It is as you left it."
            )
            return
    _read(visitor, upload)


def read_again(visitor: Visitor, options: dict[str, Any]) -> None:
    """The file that was refused, or else the one in use."""
    pending = visitor.pending
    before = pending.upload if pending else visitor.workspace.upload
    assert before
    upload, sheet = before.with_options(options), options.get("sheet")
    is_other_sheet = sheet != before.options.get("sheet")
    if is_other_sheet and upload.key(sheet) in visitor.workspaces:
        visitor.switch_to(upload.key(sheet))
        return
    sheets = pending.sheets if pending else tuple(visitor.spec.data.table.sheets)
    _read(visitor, upload, is_other_sheet, sheets)


def _read(
    visitor: Visitor, upload: Upload, is_other_sheet: bool = False, sheets: tuple[str, ...] = ()
) -> None:
    """The `sheets` of the last reading stay on offer if this one fails."""
    pending = Pending(upload.key(None), upload, is_other_sheet=is_other_sheet, sheets=sheets)
    visitor.set_pending(replace(pending, reading=Errand(read_in_steps(pending))))


def read_in_steps(pending: Pending) -> Steps[Pending]:
    """It with its table, or with the error and what could be seen of the file."""
    yield Progress(0, "Opening the file")
    upload = pending.upload
    assert upload
    try:
        table = upload.read()
    except ReadingError as error:
        sheets = tuple(error.sheets) or pending.sheets
        return replace(pending, error=str(error), sheets=sheets, glimpse=error.glimpse)
    except InputError as error:
        return replace(pending, error=str(error))
    key, sheets = upload.key(table.reading.sheet), tuple(table.sheets)
    return replace(pending, key=key, table=table, sheets=sheets, glimpse=table.glimpse)


def finish_reading(visitor: Visitor) -> bool:
    """Once it has ended or was stopped. Returns whether the file could be read."""
    pending = visitor.pending
    assert pending and pending.reading
    if pending.error or (found := pending.reading.outcome) is None:
        found = replace(pending, reading=None, error=pending.error or pending.reading.job.error)
    found = replace(found)  # a duplicated tab has the same outcome
    if found.table:
        _go_on(visitor, found, found.table)
    else:
        visitor.set_pending(found)
    return not found.error


def _go_on(visitor: Visitor, pending: Pending, table: BaseTable) -> None:
    key = pending.key
    if (known := visitor.workspaces.get(key)) is None:
        _analyse(visitor, pending, Choices())
    elif pending.is_other_sheet:
        visitor.switch_to(key)
    elif (data := known.spec.data).choices is not None:
        choices, pending.unused = known.unused.read_again(data.choices, data.table, table)
        _analyse(visitor, pending, choices)
    else:
        visitor.set_pending(pending)
        try:
            prepare_plainly(visitor, data.preparation)
        except InputError as error:
            pending.error = str(error)


def choose(visitor: Visitor, choices: Choices) -> None:
    """Have the table in use prepared with these choices."""
    workspace = visitor.workspace
    pending = Pending(workspace.key, None, workspace.spec.data.table, workspace.unused)
    _analyse(visitor, pending, choices)


def undo_choices(visitor: Visitor) -> None:
    visitor.workspace.unused = UnusedChoices()
    choose(visitor, Choices())


def _analyse(visitor: Visitor, pending: Pending, choices: Choices) -> None:
    assert pending.table
    pending.analysis = Errand(once_compiled(_planning(pending.table, choices)))
    visitor.set_pending(pending)


def _planning(table: BaseTable, choices: Choices) -> Steps[Dataset]:
    from aco_core.analysis.planning import plan  # only those who bring a table pay for its imports

    return (yield from plan(table, choices))


def finish_analysis(visitor: Visitor) -> bool:
    """Once it has ended or was stopped. Returns whether its table is now in use."""
    pending = visitor.pending
    assert pending and pending.analysis and pending.table
    try:
        if pending.error or pending.analysis.outcome is None:
            raise InputError(pending.error or pending.analysis.job.error)
        _take(visitor, pending, pending.analysis.outcome)
    except InputError as error:
        if pending.upload is None:
            visitor.refusal = refusal_of(visitor, pending.table.name, error)
        visitor.set_pending(pending.upload and replace(pending, analysis=None, error=str(error)))
        return False
    return True


def prepare_plainly(visitor: Visitor, preparation: Preparation) -> None:
    """A table whose analysis was refused or stopped, or else the one in use."""
    pending = visitor.pending
    rows = len(((pending and pending.table) or visitor.spec.data.table).frame)
    if sample_size(rows, len(preparation.columns)) < rows:
        raise InputError(
            "The table is too large to cluster as it stands. The automatic preparation finds "
            "the groups on a sample, and the command aco-cluster run takes all rows."
        )
    if pending and pending.table:
        _take(visitor, pending, plain.prepare_plainly(pending.table, *preparation))
    else:
        columns, scale, missing, label = preparation
        data = prepared_again(visitor.spec.data, list(columns), scale, missing, label)
        _use_again(visitor, visitor.workspace, data)


def _take(visitor: Visitor, pending: Pending, data: Dataset) -> None:
    if workspace := visitor.workspaces.get(pending.key):
        _use_again(visitor, workspace, data)
    else:
        data = _with_own_title(visitor, data, data.table.reading.sheet)
        visitor.use(workspace := Workspace(pending.key, visitor.first_spec(data)))
    workspace.upload, workspace.unused = pending.upload or workspace.upload, pending.unused
    visitor.set_pending(None)


def _use_again(visitor: Visitor, workspace: Workspace, data: Dataset) -> None:
    had_start = workspace.spec.given_start
    visitor.use(workspace, workspace.spec_on(data))
    if had_start and not workspace.spec.given_start:
        visitor.notice = "The starting centroids that you gave do not fit the new points."


def draw(visitor: Visitor, points: list[list[float]]) -> None:
    frame = pd.DataFrame(points, columns=["x", "y"], dtype=float)
    key = digest_of(np.ascontiguousarray(frame).tobytes())
    if key in visitor.workspaces:
        visitor.switch_to(key)
        return
    table = Table(frame, name="drawing", reading=Reading(DRAWN))
    search = Errand(once_compiled(_with_suggested_k(table.to_dataset())))
    visitor.set_pending(Pending(key, None, table, analysis=search))


def _with_suggested_k(data: Dataset) -> Steps[Dataset]:
    """A drawing is clustered just as it was drawn, so only K is left to choose."""
    from aco_core.analysis.k_search import choose_k

    if distinct_rows(data.points, 2) < 2:
        return data
    choice = yield from choose_k(data.points, data.origin)
    ranked = tuple(one._replace(start=None) for one in choice.ranked)  # the ants get no help
    return replace(
        data, k=drawings.suggested_k(choice.best), k_choice=replace(choice, ranked=ranked)
    )


def about_drawing(data: Dataset) -> str:
    """Why its K was suggested."""
    if data.table.reading.format != DRAWN or data.k_choice is None:
        return ""
    return drawings.about_k(data.k_choice.best)


def open_saved(visitor: Visitor, upload: Upload) -> None:
    """It opens as it was saved. What was changed after opening it before is kept beside it."""
    for key in (f"{upload.digest}/{number}" for number in count()):
        if key not in visitor.workspaces:
            visitor.set_pending(Pending(key, upload, opening=Errand(_opening(upload.content))))
            return
        if visitor.workspaces[key].is_as_saved():
            visitor.switch_to(key)
            return


def _opening(content: bytes) -> Steps[Run]:
    yield Progress(0.3, "Opening the saved run")
    with limits.applying(limits.DASHBOARD):
        return open_run(content)


def finish_opening(visitor: Visitor) -> bool:
    """Once it has ended or was stopped. Returns whether its run is now in use."""
    pending = visitor.pending
    assert pending and pending.opening and pending.upload
    visitor.set_pending(None)
    try:
        if pending.error or (run := pending.opening.outcome) is None:
            raise InputError(pending.error or pending.opening.job.error)
        run = replace(run, data=_with_own_title(visitor, run.data, "saved run"))
        visitor.use(Workspace.of_saved(pending.key, run))
    except InputError as error:
        visitor.refusal = refusal_of(visitor, pending.upload.name, error)
        return False
    return True


def _with_own_title(visitor: Visitor, data: Dataset, hint: str | None = None) -> Dataset:
    """Next month's file often has this month's name."""
    taken = {one_line(workspace.title) for workspace in visitor.own_workspaces}
    additions = chain([hint] if hint else [], count(2))
    titles = chain([data.title], (f"{data.title} ({addition})" for addition in additions))
    return replace(data, title=next(title for title in titles if one_line(title) not in taken))


def refusal_of(visitor: Visitor, name: str | None, cause: object) -> str:
    said = f"{name or 'The pasted text'}: {cause}"
    return said if visitor.ending else f"{said} Your earlier data and run are unchanged."
