import io
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from xlsxwriter import Workbook

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out browser tests and slow ones")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        slow = [i for i in items if i.get_closest_marker("slow") or "browser" in i.fixturenames]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if item not in slow]


@pytest.fixture(scope="session", autouse=True)
def no_outside_downloads(tmp_path_factory):
    """Downloads go to a closed port on loopback, and never touch the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ACO_DATA_URL", "http://127.0.0.1:9/")
        patch.setenv("ACO_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("NO_PROXY", "127.0.0.1,localhost")
        yield


def _folder(variable, holds):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to the folder with {holds}")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def data_dir():
    return _folder("ACO_DATA_DIR", "the A and S sets")


@pytest.fixture(scope="session")
def user_files():
    return _folder("ACO_USER_FILES", "the real users' files and expected.tsv")


@pytest.fixture(scope="session")
def tables():
    return _folder("ACO_TABLES", "the further public tables")


@pytest.fixture(scope="session")
def pyodide_dir():
    from aco_ui.static_site.runtime import NUMPY

    holds = f"Pyodide's npm package and {NUMPY.name}"
    if not (folder := _folder("ACO_PYODIDE_DIR", holds)).joinpath(NUMPY.name).exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{folder} must hold {holds}")
    return folder


@pytest.fixture(scope="session")
def site_folder(pyodide_dir, tmp_path_factory):
    """Two folders below what a server would serve."""
    from aco_ui.static_site.build import write_site

    folder = tmp_path_factory.mktemp("www") / "my course" / "ants"
    write_site(folder)
    return folder


@pytest.fixture(scope="session")
def workbook():
    """Writes rows as xlsx. A cell may be (value, number format). Keywords are further sheets."""

    def write(rows=None, hidden=(), merged=(), **sheets):
        content = io.BytesIO()
        options = {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}
        with Workbook(content, options) as book:
            for name, cells in (sheets | ({"Main": rows} if rows else {})).items():
                sheet = book.add_worksheet(name)
                for area in merged:
                    sheet.merge_range(area, "")
                for row, values in enumerate(cells):
                    for column, value in enumerate(values):
                        value, spelling = value if isinstance(value, tuple) else (value, None)
                        look = spelling and book.add_format({"num_format": spelling})
                        sheet.write(row, column, value, look)
                sheet.hide() if name in hidden else sheet.activate()
        return content.getvalue()

    return write
