"""An SPSS or Stata file."""

import io
from collections.abc import Iterator
from typing import Any


def run(file: io.BytesIO, ending: str, most_rows: int, most_cells: int) -> Iterator[Any]:
    """Yields the shape of an SPSS or Stata file, and then each variable."""
    import pyreadstat

    read: Any = pyreadstat.read_sav if ending == "sav" else pyreadstat.read_dta
    options: dict[str, Any] = {"output_format": "dict", "user_missing": True}
    options["disable_datetime_conversion"] = True  # it wraps 30 hours round to 6, and skips months
    try:
        about = read(file, metadataonly=True, **options)[1]
    except (pyreadstat.ReadstatError, UnicodeError):  # text that is not in the declared encoding
        options["encoding"] = "latin1"
        file.seek(0)
        about = read(file, metadataonly=True, **options)[1]
    rows, width = max(about.number_rows or 0, 0), len(about.column_names)
    yield [rows, width]
    if rows > most_rows or rows * width > most_cells:
        return
    file.seek(0)
    columns, about = read(
        file, row_limit=rows or min(most_rows, most_cells // width) + 1, **options
    )
    for name, values in columns.items():
        yield (
            {
                "name": name,
                "values": values,
                "labels": list(about.variable_value_labels.get(name, {}).items()),
                "ranges": [[r["lo"], r["hi"]] for r in about.missing_ranges.get(name, [])],
                "tags": about.missing_user_values.get(name, []),
                "format": about.original_variable_types.get(name) or "",
                "measure": about.variable_measure.get(name),
                "single": about.readstat_variable_types.get(name) == "float",
            }
        )
