"""Finding the A and S sets, which are not ours to ship: a folder, the cache, or a download."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from aco_core.errors import InputError

DEFAULT_URL = "https://raw.githubusercontent.com/gagolews/clustering-data-v1/v1.1.0/sipu/"
TIMEOUT_SECONDS = 4
DIGESTS = {
    "a1.data.gz": "78fa5df93f95249e58e3ec7408c9889d738da4d1da89813ed2dee3c7b5a713c4",
    "a1.labels0.gz": "991542b1d7753c070b868b682227c50fe7c7d1cb37fd692e04beaeebb8dc3281",
    "a2.data.gz": "cd2c541fa80064119e59d3a386fbb46c8c5e290da1b54be5471a08695a2179f7",
    "a2.labels0.gz": "9c4857d21c7f97d7b05d5d93fbb24e91c60712c1c5e26cc2e960d2416844f393",
    "a3.data.gz": "f6f9d0fc400876d11e495b80f2e4be9a030a89425ddd7437a83d7274d40dd3da",
    "a3.labels0.gz": "8f5c7bfca7c7de8d296563f41778f6ec828585e22ac8bb92ed92be4f53922afa",
    "s1.data.gz": "1c98ce81861d49302dab5f62f7f167a66707f868a6ba4d1ad45254b0df76ad15",
    "s1.labels0.gz": "b583261e516f8178987455be18a07891e7995f25e1cae138c0b8b2d0b66e43dd",
    "s2.data.gz": "2851b54c760ccabca735d733a6ba5f934b367315462641b461f4fb5a30004596",
    "s2.labels0.gz": "31aeb544430e3571556d2e9d514cea4ea7ae9bf8d6867052b06bd7f4af7a5161",
    "s3.data.gz": "013f2299e3d3cd5c59aa24884bd99a24006aad285b870cd5ee03dd626ceae00b",
    "s3.labels0.gz": "41761cdb8f63777dc08e0b7536aa6a8a814f9e354ae31f70961a29101bfbc641",
    "s4.data.gz": "53320cc3e9b044bcc89b52ab65d20b88fa8aae40c51f887e96f505992dfb449b",
    "s4.labels0.gz": "ffc32b730a434f9c7a973fdfb9a79c3f6f8be4cbcc2484478f84707b0ab59418",
}


class UnavailableError(InputError):
    """A set is neither on this machine nor to be downloaded."""


class FailedDownloadError(Exception):
    """Its message is the cause, as part of a sentence."""


def cache_folder() -> Path:
    import pooch

    return Path(os.environ.get("ACO_CACHE_DIR") or pooch.os_cache("aco-cluster"))


def find(file_name: str) -> Path | None:
    """An intact copy in the folder that ACO_DATA_DIR names, or in the cache."""
    for folder in filter(None, (os.environ.get("ACO_DATA_DIR"), str(cache_folder()))):
        path = Path(folder, file_name)
        try:
            if hashlib.sha256(path.read_bytes()).hexdigest() == DIGESTS[file_name]:
                return path
        except OSError:
            continue
    return None


def retrieve(url: str, digest: str, file_name: str, timeout: float) -> Path:
    """Into the cache, unless it is there. Only a file with this SHA-256 digest is kept."""
    import pooch

    pooch.get_logger().setLevel("WARNING")
    try:
        download = pooch.HTTPDownloader(timeout=timeout)
        known = f"sha256:{digest}"
        return Path(pooch.retrieve(url, known, file_name, cache_folder(), downloader=download))
    except (OSError, ValueError) as error:
        raise FailedDownloadError(_cause(error, timeout)) from error


def fetch(file_name: str) -> Path:
    """Find the file, or download it."""
    if found := find(file_name):
        return found
    url = (os.environ.get("ACO_DATA_URL") or DEFAULT_URL).rstrip("/") + "/" + file_name
    try:
        return retrieve(url, DIGESTS[file_name], file_name, TIMEOUT_SECONDS)
    except FailedDownloadError as error:
        name = file_name.split(".")[0]
        raise UnavailableError(
            f"{name.upper()} is not on this machine, and {error}. Put {name}.data.gz and "
            f"{name}.labels0.gz from {url.removesuffix(file_name)} into {cache_folder()}, or into "
            f"the folder that ACO_DATA_DIR names. Or use the generated look-alike, {name}-like."
        ) from error


def _cause(error: Exception, timeout: float) -> str:
    import requests

    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server refused the download (HTTP {error.response.status_code})"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off"
    if isinstance(error, requests.exceptions.ProxyError):
        return "the proxy failed or refused the download (see HTTPS_PROXY)"
    if isinstance(error, requests.exceptions.SSLError):
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            return "the server's certificate is not trusted (REQUESTS_CA_BUNDLE can name your own)"
        return "no secure connection could be made"
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return f"the server did not answer within {timeout} s"
    if isinstance(error, requests.ConnectionError) and "NameResolution" in str(error):
        return "the server could not be reached (its name was not found)"
    if isinstance(error, requests.RequestException):
        return "the server could not be reached"
    if (
        isinstance(error, OSError) and not error.strerror
    ):  # such as a missing bundle of certificates
        return f"the download failed ({error!s:.120})"
    if isinstance(error, OSError):
        return f"the cache cannot be written ({error.strerror})"
    return "the download was corrupt (its checksum is wrong)"
