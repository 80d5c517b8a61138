"""A small web server for the notebook. It serves a table of files, never a folder."""

from __future__ import annotations

import gzip
import ipaddress
import socket
import socketserver
import sys
from collections.abc import Mapping
from functools import lru_cache
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from inklattice.errors import InklatticeError
from inklattice.hosting.site import assemble_site, media_type

DEFAULT_PORT = 8000
LOOPBACK = "127.0.0.1"
EVERY_ADDRESS = "0.0.0.0"


class SiteServer(ThreadingHTTPServer):
    """Serves `files` under `prefix`, with no header that a static host would lack."""

    request_queue_size = 64
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use

    def __init__(
        self, files: Mapping[str, bytes], host: str = LOOPBACK, port: int = 0, prefix: str = "/"
    ) -> None:
        self.files = files
        self.prefix = prefix
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        super().__init__((host, port), _Handler)

    def server_bind(self) -> None:
        # HTTPServer's own looks the host's name up, which can take many seconds.
        socketserver.TCPServer.server_bind(self)

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab closed in mid-download
            super().handle_error(request, client_address)

    def url(self, host: str | None = None) -> str:
        host = host or str(self.server_address[0])
        name = f"[{host}]" if ":" in host else host
        return f"http://{name}:{self.server_address[1]}{self.prefix}"


class _Handler(BaseHTTPRequestHandler):
    server: SiteServer

    def do_GET(self) -> None:
        self.wfile.write(self._send_head())

    def do_HEAD(self) -> None:
        self._send_head()

    def _send_head(self) -> bytes:
        path = unquote(urlsplit(self.path).path)
        name = path.removeprefix(self.server.prefix) + ("index.html" if path.endswith("/") else "")
        content = self.server.files.get(name) if path.startswith(self.server.prefix) else None
        if content is None:
            self.send_error(HTTPStatus.NOT_FOUND)
            return b""
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", media_type(name))
        self.send_header("Cache-Control", "no-cache")
        # Packing pays over Wi-Fi, but on one machine it only costs time.
        remote = not _is_loopback(self.client_address[0])
        if remote and "gzip" in self.headers.get("Accept-Encoding", ""):
            content = _packed(content)
            self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        return content

    def log_message(self, format: str, *args: Any) -> None:
        pass


@lru_cache(maxsize=128)
def _packed(content: bytes) -> bytes:
    return gzip.compress(content, compresslevel=4)


def serve(
    host: str = LOOPBACK,
    port: int | None = None,
    models: str | Path | None = None,
    app: Path | None = None,
) -> None:
    """Serve the notebook until interrupted. Port 0 takes any free one.

    A browser keeps notes by address, so the default port is fixed, and a busy one is an error.
    """
    files = assemble_site(app or _built_app(), models)
    port = DEFAULT_PORT if port is None else port
    try:
        server = SiteServer(files, host, port)
    except (OSError, OverflowError, TypeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InklatticeError(f"cannot listen on {host}, port {port}: {cause}") from None
    with server:
        _announce(server)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            print()


def _built_app() -> Path:
    """Inside an installed package, or where `build.py` leaves it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    for app in (package / "app", package.parent.parent / "build" / "app"):
        if (app / "index.html").is_file():
            return app
        if (note := app / "not-built.txt").is_file():
            cause = note.read_text("utf-8")
            raise InklatticeError(f"the notebook could not be built at install time ({cause})")
    raise InklatticeError("the notebook is not built; in a checkout, run `python build.py serve`")


def _announce(server: SiteServer) -> None:
    bound = str(server.server_address[0])
    everywhere = ipaddress.ip_address(bound).is_unspecified
    print(f"The notebook is at {server.url(LOOPBACK if everywhere else bound)} (Ctrl+C stops it)")
    if not _is_loopback(bound):
        address = _network_address() if everywhere else bound
        if address is None:
            print("This computer has no network address that a phone could reach.")
        else:
            print(f"On a phone in the same network, open {server.url(address)}")
            _print_qr_code(server.url(address))
    sys.stdout.flush()


def _is_loopback(address: str) -> bool:
    return ipaddress.ip_address(address).is_loopback


def _network_address() -> str | None:
    import ifaddr

    addresses = [
        ipaddress.IPv4Address(entry.ip)
        for adapter in ifaddr.get_adapters()
        for entry in adapter.ips
        if isinstance(entry.ip, str)
    ]
    usable = [str(it) for it in addresses if not (it.is_loopback or it.is_link_local)]
    # Homes use 192.168 and offices 10; 172 is more often a container's bridge.
    return min(
        usable, key=lambda it: (not it.startswith("192.168."), it[:3] != "10."), default=None
    )


def _print_qr_code(url: str) -> None:
    import segno

    code = segno.make(url, micro=False)
    try:
        code.terminal(compact=True, border=2)
    except UnicodeEncodeError:
        code.terminal(border=2)
