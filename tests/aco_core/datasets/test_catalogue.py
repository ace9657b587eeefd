import gzip
import hashlib
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
import requests

from aco_core import InputError, load_dataset
from aco_core.datasets import catalogue, download
from aco_core.datasets.catalogue import prepared_again
from aco_core.datasets.entries import DOWNLOADED_SETS
from aco_core.engine.partition import nearest
from benchmarks.serving import free_port

FILES = {
    "s1.data.gz": gzip.compress(b"1 2\n3 4\n5 7\n"),
    "s1.labels0.gz": gzip.compress(b"1\n1\n2\n"),
}


@pytest.mark.parametrize(
    ("name", "shape", "k"),
    [
        ("iris", (150, 4), 3),
        ("Wine", (178, 13), 3),
        ("glass", (214, 9), 6),
        ("wine-red", (1599, 11), 3),
        ("wine-white", (4898, 11), 3),
        ("t105", (105, 6), 7),
        ("t525", (525, 6), 7),
        ("t2100", (2100, 6), 7),
    ],
)
def test_bundled_sets(name, shape, k):
    data = load_dataset(name)
    assert (data.points.shape, data.points.dtype, data.k, len(data.labels)) == (
        shape,
        np.float64,
        k,
        shape[0],
    )
    assert data.credit and data.reference_w


def test_unknown_set():
    with pytest.raises(InputError, match=r"no set “s9”.*iris"):
        load_dataset("s9")


@pytest.mark.parametrize("name", DOWNLOADED_SETS)
def test_look_alikes_match_in_size_and_overlap(name, data_dir):
    real, alike = load_dataset(name), load_dataset(f"{name}-like")
    overlaps = [(nearest(d.points, d.true_centroids) != d.labels).mean() for d in (real, alike)]
    assert (alike.points.shape, alike.k, alike.reference_w) == (real.points.shape, real.k, None)
    assert overlaps[0] == pytest.approx(overlaps[1], abs=0.005)
    assert alike.title == f"{name.upper()}-like (generated)"


def test_the_reference_holds_only_for_the_same_points():
    iris = load_dataset("iris")
    assert prepared_again(iris, iris.columns, "none", "drop", None).reference_w == iris.reference_w
    assert prepared_again(iris, iris.columns, "standard", "drop", None).reference_w is None
    assert prepared_again(iris, iris.columns[:2], "none", "drop", None).reference_w is None
    assert iris.reference_for(4) is None


@pytest.fixture
def server(monkeypatch, tmp_path):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            content = FILES[self.path[1:]]
            site.requests += 1
            self.send_response(403 if site.fault == "refused" else 200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(
                {"cut off": content[:9], "corrupt": content[::-1]}.get(site.fault, content)
            )

        def log_message(self, *_):
            pass

    site = HTTPServer(("127.0.0.1", 0), Handler)
    site.fault, site.requests = None, 0
    threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.delenv("ACO_DATA_DIR", raising=False)
    monkeypatch.setenv("ACO_DATA_URL", f"http://127.0.0.1:{site.server_port}")
    monkeypatch.setenv("ACO_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(
        download, "DIGESTS", {n: hashlib.sha256(c).hexdigest() for n, c in FILES.items()}
    )
    yield site
    site.shutdown()
    site.server_close()


def test_a_download_is_cached_and_a_damaged_copy_replaced(server, tmp_path):
    assert load_dataset("s1").points.tolist() == [[1, 2], [3, 4], [5, 7]]
    load_dataset("s1")
    assert server.requests == 2
    (tmp_path / "s1.data.gz").write_bytes(b"damaged")
    assert len(load_dataset("s1").points) == 3


@pytest.mark.parametrize("fault", ["cut off", "corrupt", "refused"])
def test_a_failed_download_is_explained_and_leaves_nothing(server, tmp_path, fault):
    server.fault = fault
    with pytest.raises(InputError, match=rf"{fault}.*ACO_DATA_DIR.*s1-like"):
        load_dataset("s1")
    assert not list(tmp_path.iterdir())


def test_a_dead_proxy_and_a_failed_handshake_are_named(server, monkeypatch):
    monkeypatch.setenv("ACO_DATA_URL", f"https://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with pytest.raises(InputError, match="no secure connection"):
        load_dataset("s1")
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.setenv(name, "")
    monkeypatch.setenv("https_proxy", f"http://127.0.0.1:{free_port()}")
    with pytest.raises(InputError, match="the proxy failed"):
        load_dataset("s1")


def test_an_untrusted_certificate_is_named(server, monkeypatch):
    def refuse(*_, **__):
        raise requests.exceptions.SSLError("[SSL: CERTIFICATE_VERIFY_FAILED] self-signed")

    monkeypatch.setattr(requests, "get", refuse)
    with pytest.raises(InputError, match="certificate is not trusted"):
        load_dataset("s1")


def test_a_set_is_loaded_once_however_many_ask(monkeypatch):
    loads = []
    monkeypatch.setattr(catalogue, "_shared", {})
    monkeypatch.setattr(catalogue, "load_dataset", lambda name: loads.append(time.sleep(0.05)))
    with ThreadPoolExecutor(8) as class_:
        list(class_.map(catalogue.shared_dataset, ["iris"] * 8))
    assert len(loads) == 1
