import gzip
import hashlib
import io
import shutil
import tarfile

import pytest

from aco_core.errors import InputError
from aco_ui.static_site import build, runtime
from benchmarks.serving import serve_files


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A server with one file, and an empty cache."""
    monkeypatch.delenv("ACO_PYODIDE_DIR", raising=False)
    monkeypatch.setenv("ACO_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "part.whl").write_bytes(b"content")
    with serve_files(tmp_path) as server:
        yield (
            server,
            runtime.Pinned(f"{server.url}part.whl", hashlib.sha256(b"content").hexdigest()),
        )


def test_a_part_is_downloaded_once(mirror):
    server, pinned = mirror
    assert runtime.fetch(pinned).read_bytes() == b"content"
    server.stop()
    assert runtime.fetch(pinned).read_bytes() == b"content"


def test_a_failed_download_names_its_cause_and_a_way_out(mirror, tmp_path):
    server, pinned = mirror
    with pytest.raises(InputError, match=r"needs gone.whl.*HTTP 404.*or save http.*cache"):
        runtime.fetch(pinned._replace(url=f"{server.url}gone.whl"))
    with pytest.raises(InputError, match="checksum is wrong"):
        runtime.fetch(pinned._replace(digest="0" * 64))
    assert not list((tmp_path / "cache").iterdir())
    server.stop()
    with pytest.raises(InputError, match="could not be reached"):
        runtime.fetch(pinned)


def test_a_folder_with_another_runtime_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("ACO_PYODIDE_DIR", str(tmp_path / "none"))
    with pytest.raises(InputError, match="which is no folder"):
        runtime.pyodide_files()
    monkeypatch.setenv("ACO_PYODIDE_DIR", str(tmp_path))
    with pytest.raises(InputError, match=r"Cannot read .*pyodide.mjs"):
        runtime.pyodide_files()
    (tmp_path / "pyodide.mjs").write_text("other")
    with pytest.raises(InputError, match=f"checksum is wrong.*{runtime.PYODIDE_VERSION}"):
        build.write_site(tmp_path / "site")
    assert not (tmp_path / "site").exists()


@pytest.mark.slow
def test_the_site_has_its_licences_and_no_a_or_s_set(site_folder):
    licences = (site_folder / "licences.txt").read_text(encoding="utf-8")
    for words in (
        "Mozilla Public License",
        "NumPy Developers",
        "Plotly",
        "Python Software",
        "CC BY",
    ):
        assert words in licences
    (own,) = site_folder.glob("pages-*/aco.bin")
    with tarfile.open(fileobj=io.BytesIO(gzip.decompress(own.read_bytes()))) as archive:
        others = {
            name.rpartition("/")[2] for name in archive.getnames() if not name.endswith(".py")
        }
    tables = {f"{name}.csv" for name in ("iris", "wine", "glass", "wine-red", "wine-white")}
    assert others == {"tallies.json", *tables}


@pytest.mark.slow
def test_building_again_replaces_the_old_site_and_nothing_else(site_folder, tmp_path):
    folder = shutil.copytree(site_folder, tmp_path / "site")
    (old := folder / f"pages-{'0' * 12}").mkdir()
    (folder / "pages-of-mine").mkdir()
    build.write_site(folder)
    assert not old.exists() and (folder / "pages-of-mine").exists()
    assert (folder / "index.html").read_bytes() == (site_folder / "index.html").read_bytes()


def test_a_teachers_own_page_is_not_overwritten(tmp_path):
    (tmp_path / "index.html").write_text("my course")
    with pytest.raises(InputError, match=r"index\.html that is not from aco-cluster"):
        build.write_site(tmp_path)
    with pytest.raises(InputError, match="is a file"):
        build.write_site(tmp_path / "index.html")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my course"]
