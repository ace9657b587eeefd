"""Variants from a Python file that the user has named."""

from __future__ import annotations

import os
import runpy
import traceback

from aco_core.engine.algorithm import register
from aco_core.engine.variant import Variant
from aco_core.errors import InputError


def load_variants(path: str | os.PathLike[str]) -> list[Variant]:
    """Run a Python file, and make the variants that it defines known by their names.

    This is what `--variant FILE.py` does. Saved runs and sweeps of those names can then go on.

    Parameters
    ----------
    path : str or path
        A file of code that you trust, with one or more lines like `mine = Variant(...)`.

    Returns
    -------
    list of Variant

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aco_core import Params
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "mine.py")
    ...     _ = path.write_text("import aco_core; mine = aco_core.Variant('keen', beta=6)")
    ...     load_variants(path)
    [Variant('keen', base='baco')]
    >>> Params(algorithm="keen").beta
    6.0
    """
    file = os.fspath(path)
    if not os.path.isfile(file):
        raise InputError(f"There is no file {file} to take a variant from.")
    try:
        defined = runpy.run_path(file, run_name="aco_variant_file")
    except Exception as error:
        lines = [
            at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == file
        ]
        where = f"{file}, line {lines[-1]}" if lines else file
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        raise InputError(f"{where}: {kind}{error}") from error
    found = list(dict.fromkeys(one for one in defined.values() if isinstance(one, Variant)))
    if not found:
        raise InputError(f'{file} defines no variant. Add a line like mine = Variant("mine", ...).')
    names = [variant.name for variant in found]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{file} has two variants named “{twice[0]}”.")
    for variant in found:
        variant.file = file
    register(*(variant.description for variant in found))
    return found
