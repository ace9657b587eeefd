"""Writing the site's files."""

from __future__ import annotations

import gzip
import hashlib
import json
import re
import shutil
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from string import Template

from aco_core.errors import InputError
from aco_core.files import write_all
from aco_ui import assets
from aco_ui.static_site import bundles, notices, runtime, stored
from aco_ui.teaching.titles import PAGES, UNDER_LEARN, window_title

SITE_PAGES = ("watch", "learn", *UNDER_LEARN)
WORKER = "aco-offline.js"
"""The service worker. It also marks a folder as one of ours."""
LICENCES = "licences.txt"
_PARTS = re.compile(r"(pages|engine)-[0-9a-f]{12}")
Files = dict[str, bytes]


def _packed(content: bytes) -> bytes:
    """A plain file server compresses nothing, so the page unpacks these itself.

    Their names end in .bin, since some servers would unpack a .gz on the way.
    """
    return gzip.compress(content, 6, mtime=0)


def _digest(files: Files) -> str:
    digest = hashlib.sha256()
    for name, content in sorted(files.items()):
        digest.update(name.encode() + content)
    return digest.hexdigest()[:12]


def _in_own_folder(kind: str, files: Files) -> tuple[str, Files]:
    """Named after its content, so that no cache can mix two versions."""
    folder = f"{kind}-{_digest(files)}/"
    return folder, {folder + name: content for name, content in files.items()}


def _path_of(page: str) -> str:
    return "index.html" if page == "watch" else f"{page}/index.html"


def _html(page: str, config: Mapping[str, object]) -> bytes:
    root = "../" * _path_of(page).count("/") or "./"
    content = Template(assets.text("site/page.html")).substitute(
        title=escape(window_title(page)),
        root=root,
        folder=config["folder"],
        logo=assets.logo(),
        config=escape(json.dumps({**config, "root": root})),
    )
    return content.encode()


def site_files(tell: Callable[[str], object] = lambda _: None) -> Files:
    """By their paths in the folder."""
    tell("Packing Python and NumPy for browsers, which are downloaded if they are missing")
    pyodide, numpy = runtime.pyodide_files(), bundles.numpy_files(runtime.fetch(runtime.NUMPY))
    parts = pyodide | {"numpy.tar": bundles.tar(numpy)}
    engine = {name: f"{name.replace('.', '-')}.bin" for name in parts}
    folder, files = _in_own_folder("engine", {engine[name]: _packed(parts[name]) for name in parts})
    engine = {name: folder + file for name, file in engine.items()}

    tell("Running the opening scene and the lessons")
    own = bundles.own_files() | {"tallies.json": stored.tallies_json().encode()}
    scripts = assets.modules("site/main.js", "site/worker.js")
    pages = {name: source.encode() for name, source in scripts.items()} | {
        "aco.bin": _packed(bundles.tar(own)),
        "plotly.bin": _packed((assets.PLOTLY_FOLDER / "plotly.min.js").read_bytes()),
        "site.css": assets.own_page_style("site/site.css").encode(),
    }
    views: dict[str, list[str]] = {}
    for number, (address, found) in enumerate(stored.first_views().items()):
        for at, view in enumerate(found):
            views.setdefault(address, []).append(name := f"views/{number}-{at}.bin")
            pages[name] = _packed(json.dumps(view, separators=(",", ":")).encode())
    folder, pages = _in_own_folder("pages", pages)
    files |= pages
    engine |= {"aco.tar": f"{folder}aco.bin", "worker.js": f"{folder}site/worker.js"}

    config = {
        "folder": folder,
        "titles": {page: PAGES[page] for page in SITE_PAGES},
        "views": views,
        "engine": {name: [path, len(files[path])] for name, path in engine.items()},
        "offline": WORKER,
    }
    files |= {_path_of(page): _html(page, config) for page in SITE_PAGES}
    files[LICENCES] = notices.licences(numpy).encode("utf-8-sig")  # the mark tells browsers
    offline = assets.text("site/offline.js").replace('["$files"]', json.dumps(sorted(files)))
    return files | {WORKER: offline.replace("$version", _digest(files)).encode()}


def _check_is_free(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the site.")
    taken = [name for name in (*map(_path_of, SITE_PAGES), LICENCES) if (folder / name).exists()]
    if taken and not (folder / WORKER).exists():
        raise InputError(
            f"{folder} has a file {taken[0]} that is not from aco-cluster, and the site would "
            f"replace it. Name a new folder, such as {folder / 'ants'}."
        )


def write_site(folder: Path, tell: Callable[[str], object] = lambda _: None) -> int:
    """Returns its size in bytes. It replaces an earlier site there, and leaves other files."""
    try:
        _check_is_free(folder)
        files = site_files(tell)
        for name in files:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_all({folder / name: content for name, content in files.items()})
        in_use = {name.partition("/")[0] for name in files}
        for path in folder.iterdir():
            if _PARTS.fullmatch(path.name) and path.name not in in_use:
                shutil.rmtree(path)
    except OSError as error:
        raise InputError(f"Cannot write {error.filename or folder}: {error.strerror}.") from error
    return sum(map(len, files.values()))
