"""An SPSS or Stata file."""

import codecs
import io
from collections.abc import Iterator
from typing import Any


def run(
    file: io.BytesIO, ending: str, encoding: str | None, most_rows: int, most_cells: int
) -> Iterator[Any]:
    """Yields the file's shape, then each variable, and at last some text that had to be mended."""
    import pyreadstat

    reader: Any = pyreadstat.read_sav if ending == "sav" else pyreadstat.read_dta
    options: dict[str, Any] = {"output_format": "dict", "user_missing": True}
    options["disable_datetime_conversion"] = True  # it wraps 30 hours round to 6, and skips months
    declared = "utf-8"

    def read(**more: Any) -> Any:
        nonlocal encoding
        if not encoding:
            try:
                file.seek(0)
                return reader(file, **options, **more)
            except (pyreadstat.ReadstatError, UnicodeError):  # perhaps for a single bad byte
                encoding = declared
        file.seek(0)
        return reader(file, encoding="latin1", **options, **more)  # which passes every byte on

    about = read(metadataonly=True)[1]
    declared = about.file_encoding or declared
    rows, width = max(about.number_rows or 0, 0), len(about.column_names)
    yield [rows, width]
    if rows > most_rows or rows * width > most_cells:
        return
    columns, about = read(row_limit=rows or min(most_rows, most_cells // width) + 1)
    mended: list[str] = []
    for name, values in columns.items():
        variable = {
            "name": name,
            "title": about.column_names_to_labels.get(name) or "",
            "values": values,
            "labels": list(about.variable_value_labels.get(name, {}).items()),
            "ranges": [[r["lo"], r["hi"]] for r in about.missing_ranges.get(name, [])],
            "tags": about.missing_user_values.get(name, []),
            "format": about.original_variable_types.get(name) or "",
            "measure": about.variable_measure.get(name),
            "single": about.readstat_variable_types.get(name) == "float",
        }
        yield (
            {k: _decoded(v, encoding, mended) for k, v in variable.items()}
            if encoding
            else variable
        )
    yield {"encoding": encoding, "mended": mended[:1]}


def _decoded(item: Any, encoding: str, mended: list[str]) -> Any:
    if isinstance(item, list | tuple):
        return [_decoded(part, encoding, mended) for part in item]
    if not isinstance(item, str):
        return item
    try:
        return item.encode("latin1").decode(encoding)
    except UnicodeDecodeError:
        mended.append(item.encode("latin1").decode(encoding, "western"))
        return mended[-1]


def _as_western(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("western", _as_western)
