"""The public table: what was read, and the step from there to a Dataset."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from aco_core.preparation.dataset import Dataset
from aco_core.preparation.plain import prepare_plainly
from aco_core.tables.base_table import BaseTable


@dataclass(frozen=True, eq=False)
class Table(BaseTable):
    """A user's table as it was read: every row and column, before any choice.

    Attributes
    ----------
    frame : DataFrame
        The cells, as numbers where they are numbers.
    name : str
    notes : list of str
        What was assumed, skipped or renamed, in sentences.
    numeric_columns : list of str
    roles : ColumnRoles
        Which of those look like identifiers or class codes.
    reading : Reading
        The format, encoding, separator, decimal mark, header row and sheet that were used.
    sheets : list of str
        All that the file has.
    overrides : dict or None
        The options that `read_table` was given.
    has_file : bool
        False if it was pasted, drawn, or made in Python.
    spelled : DataFrame
        The original text of cells that `frame` does not give back, such as 0001.
    layout, glimpse, load_grid
        Where the table lay in its file, that file's first and last rows, and a function that gives
        all its cells. The Data page and the exports use them.

    Examples
    --------
    >>> from aco_core import read_table
    >>> read_table(b"town,rent\\nAsh,700\\nElm,950").numeric_columns
    ['rent']
    """

    def to_dataset(
        self,
        columns: Sequence[str] | None = None,
        scale: str | None = "none",
        missing: str = "drop",
        label: str | None = None,
    ) -> Dataset:
        """Prepare the table for clustering, doing only what is asked for.

        Parameters
        ----------
        columns : list of str, optional
            By default the numeric ones, less identifiers and the label.
        scale : str
            "none", "standard" or "minmax".
        missing : str
            "drop" leaves a row with an empty cell out. "median" and "zero" fill the cell.
        label : str, optional
            A column of known classes, to score the result by.
        """
        return prepare_plainly(self, columns, scale, missing, label)
