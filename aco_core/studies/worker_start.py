"""What a worker process does first. Importing this must not import pandas."""

import gc
import os

from aco_core.engine.colony import warm_up


def prepare_worker(niceness: int) -> None:
    """Load Numba and SciPy out of the collector's sight, or loky has it scan them each second."""
    if hasattr(os, "nice"):
        os.nice(niceness)
    gc.disable()
    warm_up(["baco"])
    gc.freeze()
    gc.enable()
