"""The licences and credits of what the site carries."""

from __future__ import annotations

import sys
import sysconfig
from collections.abc import Mapping
from importlib.metadata import files
from pathlib import Path

from aco_core.datasets.entries import CATALOGUE, SHIPPED_SETS
from aco_core.version import __version__
from aco_ui.static_site.runtime import NUMPY_VERSION, PYODIDE_VERSION


def _pythons_licence() -> list[str]:
    folders = sysconfig.get_path("stdlib"), sys.base_prefix
    paths = (Path(folder, "LICENSE.txt") for folder in folders)
    return [path.read_text(encoding="utf-8") for path in paths if path.is_file()][:1]


def licences(numpy: Mapping[str, bytes]) -> str:
    """`numpy` has the files of its wheel."""
    plotly = [one for one in files("plotly") or () if one.name.startswith("LICENSE")]
    sections = {
        f"This site was written by aco-cluster {__version__}": [
            "It carries the following programs and tables, each under its own licence."
        ],
        f"Pyodide {PYODIDE_VERSION}": [
            "It is unchanged. Its source, with the licences of the libraries that are compiled "
            f"into it, is at https://github.com/pyodide/pyodide/tree/{PYODIDE_VERSION}.",
            (Path(__file__).parent / "licences" / "MPL-2.0.txt").read_text(encoding="utf-8"),
        ],
        "Python, within Pyodide": [
            "Copyright (c) 2001 Python Software Foundation; All Rights Reserved. "
            "See https://docs.python.org/3/license.html.",
            *_pythons_licence(),
        ],
        f"NumPy {NUMPY_VERSION}, less its tests, headers and type stubs": [
            text.decode() for name, text in numpy.items() if ".dist-info/licenses/" in name
        ],
        "plotly.js": ["Copyright Plotly, Inc., under the MIT licence."]
        + [one.read_text(encoding="utf-8") for one in plotly],
        "Tables": [f"{CATALOGUE[name].title}: {CATALOGUE[name].credit}." for name in SHIPPED_SETS],
    }
    parts = (
        "\n\n".join([f"{title}\n{'=' * len(title)}", *texts]) for title, texts in sections.items()
    )
    return "\n\n\n".join(parts) + "\n"
