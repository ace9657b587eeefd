"""From a file as users really have it to a `Table`."""

from aco_core.data.reading.reader import read_table

__all__ = ["read_table"]
