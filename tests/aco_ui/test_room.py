import socket
from types import SimpleNamespace

import psutil
import pytest

from aco_ui.visit import room

INTERFACES = {
    "lo": "127.0.0.1",
    "docker0": "172.17.0.1",
    "eth1": "169.254.3.4",
    "wlan0": "192.168.1.20",
    "unplugged": "10.0.0.7",
}


@pytest.fixture(autouse=True)
def machine(monkeypatch):
    entries = {
        name: [
            SimpleNamespace(family=socket.AF_INET6, address="fe80::1"),
            SimpleNamespace(family=socket.AF_INET, address=address),
        ]
        for name, address in INTERFACES.items()
    }
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in INTERFACES}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    monkeypatch.delenv(room.VARIABLE, raising=False)
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, lambda *_: pytest.fail("it used the network"))


@pytest.mark.parametrize("listening_on", [None, "0.0.0.0", "::"])
@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "[::1]", "0.0.0.0"])
def test_an_open_server_gives_the_rooms_address_first(host, listening_on):
    assert room.addresses(f"http://{host}:8600/ants", listening_on) == [
        f"http://{address}:8600/ants" for address in ("192.168.1.20", "169.254.3.4", "172.17.0.1")
    ]


def test_a_server_on_one_address_gives_that_one():
    assert room.addresses("http://localhost:8501", "10.1.2.3") == ["http://10.1.2.3:8501"]


@pytest.mark.parametrize("listening_on", ["localhost", "127.0.0.1", "::1"])
def test_a_closed_server_gives_none_unless_a_proxy_leads_to_it(listening_on):
    assert room.is_closed(listening_on)
    assert room.addresses("http://localhost:8501", listening_on) == []
    assert room.addresses("https://example.org/ants", listening_on) == ["https://example.org/ants"]


def test_the_hosts_own_word_comes_before_any_guess(monkeypatch):
    monkeypatch.setenv(room.VARIABLE, "lab.example.org:8501")
    assert room.addresses("http://localhost:8501", None) == ["http://lab.example.org:8501"]


def test_the_command_keeps_the_port():
    assert room.opening_command("http://localhost:8501").endswith("run.py --host 0.0.0.0")
    assert room.opening_command("http://localhost:9000").endswith("--host 0.0.0.0 --port 9000")
