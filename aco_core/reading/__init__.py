"""From a file as users really have it to a `Table`."""

from aco_core.reading.reader import READING_OPTIONS, as_table, read_table

__all__ = ["READING_OPTIONS", "as_table", "read_table"]
