"""The ordered steps from a table to points. Each decides whatever the user's choices leave open."""

from __future__ import annotations

from collections.abc import Sequence

from aco_core.preparation import column_steps, entity_step, recoding_step, row_steps, scale_steps
from aco_core.preparation.assembly import assemble
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.draft import Draft, Step
from aco_core.progress import Progress, Steps

STEPS: tuple[Step, ...] = (
    row_steps.require_rows,
    recoding_step.recode_cells,
    column_steps.assign_roles,
    column_steps.find_missing_codes,
    entity_step.combine_rows,
    column_steps.select_columns,
    column_steps.point_out_odd_values,
    column_steps.name_no_answers,
    scale_steps.unroll_cycles,
    row_steps.drop_incomplete_rows,
    row_steps.require_rows,
    scale_steps.take_logs,
    row_steps.set_outliers_aside,
    row_steps.draw_sample,
    row_steps.note_filled_cells,
    row_steps.set_unusual_rows_aside,
    row_steps.weigh_rows,
    row_steps.read_values,
    scale_steps.scale_columns,
    row_steps.choose_donors,
)


def prepare(draft: Draft, steps: Sequence[Step] = STEPS) -> Steps[Dataset]:
    for done, step in enumerate(steps):
        yield Progress(done / len(steps), "Preparing the table")
        draft = step(draft)
    return assemble(draft)
