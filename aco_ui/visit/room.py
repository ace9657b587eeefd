"""The address at which others in the room reach this server. No packet is sent to find it."""

from __future__ import annotations

import contextlib
import os
import re
import socket
from ipaddress import IPv4Address, ip_address
from urllib.parse import urlsplit

import psutil

from aco_ui.paths import SITE

VARIABLE = "ACO_SHARE_URL"
_EVERYWHERE = ("", "0.0.0.0", "::")
_VIRTUAL = re.compile(
    r"docker|br-|bridge|veth|vir|vm|vbox|lx[cd]|cni|podman|u?tun|tap|wg|tailscale|zt|.*(vpn|virtual)",
    re.IGNORECASE,
)
"""Names of interfaces that lead to containers or tunnels, and seldom to the room."""


def _is_this_machine(host: str) -> bool:
    with contextlib.suppress(ValueError):
        address = ip_address(host)
        return address.is_loopback or address.is_unspecified
    return host in ("", "localhost") or host.endswith(".localhost")


def own_addresses() -> list[str]:
    """Those of the interfaces that are up, the likeliest first."""
    try:
        states, interfaces = psutil.net_if_stats(), psutil.net_if_addrs()
    except OSError:  # a sandbox may hide them
        return []
    found = [
        (name, IPv4Address(entry.address))
        for name, entries in interfaces.items()
        for entry in entries
        if entry.family == socket.AF_INET and name in states and states[name].isup
    ]
    found.sort(key=lambda pair: (bool(_VIRTUAL.match(pair[0])), pair[1].is_link_local))
    return [str(address) for _, address in found if not address.is_loopback]


def is_closed(listening_on: str | None) -> bool:
    return (listening_on or "") not in _EVERYWHERE and _is_this_machine(listening_on or "")


def addresses(page_url: str, listening_on: str | None) -> list[str]:
    """This page's addresses for other machines, the likeliest first; none if they cannot get in."""
    if given := os.environ.get(VARIABLE, "").strip():
        return [given if "://" in given else f"http://{given}"]
    url = urlsplit(page_url)
    if not _is_this_machine(url.hostname or ""):  # as through a proxy
        return [page_url]
    if is_closed(listening_on):
        return []
    hosts = own_addresses() if (listening_on or "") in _EVERYWHERE else [listening_on]
    port = f":{url.port}" if url.port else ""
    return [url._replace(netloc=f"{host}{port}").geturl() for host in hosts]


def opening_command(page_url: str) -> str:
    """Starts the server again so that the room can reach it."""
    python = "py" if os.name == "nt" else "python3"
    launcher = f"{python} run.py" if (SITE / "run.py").exists() else "aco-cluster app"
    port = urlsplit(page_url).port
    return f"{launcher} --host 0.0.0.0" + (f" --port {port}" if port not in (None, 8501) else "")
