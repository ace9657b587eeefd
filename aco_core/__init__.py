"""Ant colony clustering: the engine, the data and all else that needs no browser."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from aco_core.engine.colony import Colony, cluster
from aco_core.engine.params import Params
from aco_core.engine.snapshot import Result, Snapshot
from aco_core.engine.variant import Variant
from aco_core.engine.variant_files import load_variants
from aco_core.errors import InputError
from aco_core.version import __version__ as __version__

if TYPE_CHECKING:
    from aco_core.analysis.first_answer import analyse
    from aco_core.analysis.studies import compare, tune
    from aco_core.datasets.catalogue import load_dataset
    from aco_core.engine.estimator import AntColonyClustering
    from aco_core.preparation.dataset import Dataset
    from aco_core.reading import read_table
    from aco_core.reading.table import Table
    from aco_core.results.assigning.assignment import ShiftWarning
    from aco_core.results.saved_run import open_run

__all__ = [
    "AntColonyClustering",
    "Colony",
    "Dataset",
    "InputError",
    "Params",
    "Result",
    "ShiftWarning",
    "Snapshot",
    "Table",
    "Variant",
    "analyse",
    "cluster",
    "compare",
    "load_dataset",
    "load_variants",
    "open_run",
    "read_table",
    "tune",
]

# Imported on first use: a sweep's worker processes need neither pandas nor scikit-learn.
_ON_DEMAND = {
    "AntColonyClustering": "engine.estimator",
    "Dataset": "preparation.dataset",
    "ShiftWarning": "results.assigning.assignment",
    "Table": "reading.table",
    "analyse": "analysis.first_answer",
    "compare": "analysis.studies",
    "load_dataset": "datasets.catalogue",
    "open_run": "results.saved_run",
    "read_table": "reading",
    "tune": "analysis.studies",
}


def __getattr__(name: str) -> Any:
    if name in _ON_DEMAND:
        return getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
