import gzip
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest

from inklattice.errors import InklatticeError
from inklattice.hosting import server as serving
from inklattice_build.browser import hosting

FILES = {"index.html": b"<p>", "assets/a.wasm": b"\0asm" * 100}


def get(server, path, **headers):
    connection = HTTPConnection(*server.server_address)
    connection.request("GET", server.prefix + path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.headers, response.read()


def test_it_serves_its_table_and_nothing_else():
    with hosting(FILES) as server:
        assert get(server, "?language=ja")[2] == b"<p>"
        assert get(server, "assets/a.wasm")[1]["Content-Type"] == "application/wasm"
        for path in ("missing.js", "assets/", "../../pyproject.toml", "%2e%2e/index.html"):
            assert get(server, path)[0] == 404


def test_a_phone_gets_packed_files(monkeypatch):
    monkeypatch.setattr(serving, "_is_loopback", lambda address: False)
    with hosting(FILES) as server:
        _, headers, body = get(server, "assets/a.wasm", **{"Accept-Encoding": "gzip"})
    assert (headers["Content-Encoding"], gzip.decompress(body)) == ("gzip", FILES["assets/a.wasm"])


def test_a_port_in_use_is_a_clear_error(app):
    with hosting(FILES) as taken, pytest.raises(InklatticeError, match="cannot listen"):
        serving.serve(port=taken.server_address[1], app=app)


def test_an_open_server_prints_the_home_network_address_as_a_qr_code(monkeypatch, capsys):
    addresses = ["127.0.0.1", ("fe80::1", 0, 0), "172.17.0.1", "192.168.1.20"]
    adapters = [SimpleNamespace(ips=[SimpleNamespace(ip=address)]) for address in addresses]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: adapters)
    with serving.SiteServer(FILES) as server:
        server.server_address = (serving.EVERY_ADDRESS, 8000)
        serving._announce(server)
    printed = capsys.readouterr().out
    assert "http://127.0.0.1:8000/" in printed
    assert "http://192.168.1.20:8000/" in printed
    assert printed.count("█") > 100
