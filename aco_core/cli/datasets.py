"""`aco-cluster datasets`."""

from __future__ import annotations

from typing import Annotated

import typer

from aco_core.datasets.catalogue import load_dataset
from aco_core.datasets.download import find
from aco_core.datasets.entries import CATALOGUE, DOWNLOADED_SETS


def datasets(
    download: Annotated[
        bool, typer.Option("--download", help="Fetch the seven A and S sets ahead of time.")
    ] = False,
) -> None:
    """List the built-in sets."""
    for name, entry in CATALOGUE.items():
        absent = name in DOWNLOADED_SETS and not find(f"{name}.data.gz")
        if download and name in DOWNLOADED_SETS:
            load_dataset(name)
        state = " (downloads on first use)" if absent and not download else ""
        print(f"{name:<11} K = {entry.k:<3} {entry.about}{state}")
