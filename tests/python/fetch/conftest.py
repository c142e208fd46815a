import os
import socket
import time
from types import SimpleNamespace

import pytest
from fetch.loopback import CENSUS_KEY, IPUMS_KEY, PREFIXES, Publishers
from harness import run_command

from cohortcast.fetch import client, nhgis
from cohortcast.fetch.services import SERVICES


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Points every service at a loopback server, with no keys and no proxy, and refuses any other host."""
    look_up = socket.getaddrinfo

    def loopback_only(host, *arguments, **options):
        if host != "127.0.0.1":
            pytest.fail(f"A test tried to reach {host}")
        return look_up(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", "*")
    monkeypatch.chdir(tmp_path)
    with Publishers() as publishers:
        for service in SERVICES:
            monkeypatch.setenv(service.url_variable, publishers.url + PREFIXES[service.url_variable])
            if service.key_variable:
                monkeypatch.delenv(service.key_variable, raising=False)
        assert all(service.base_url.startswith(publishers.url) for service in SERVICES)
        yield publishers


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that fetch would have slept."""
    slept = []
    for module in (client, nhgis):
        assert module.time is time
        monkeypatch.setattr(module, "time", SimpleNamespace(sleep=slept.append))
    return slept


@pytest.fixture
def census_key(monkeypatch):
    monkeypatch.setenv("CENSUS_API_KEY", CENSUS_KEY)


@pytest.fixture
def ipums_key(monkeypatch):
    monkeypatch.setenv("IPUMS_API_KEY", IPUMS_KEY)


@pytest.fixture
def fetch():
    """Runs `cohortcast fetch` with these words, checks its exit status, and returns all that it printed."""

    def run(words, status=0):
        found, output, errors = run_command("fetch", *words.split())
        assert found == status, output + errors
        return output + errors

    return run
