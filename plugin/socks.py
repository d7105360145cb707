"""An HTTP proxy on this machine that passes everything on to a SOCKS5 one. Needs no QGIS.

pip speaks SOCKS only with a package that it would first have to download.
"""

from __future__ import annotations

import base64
import contextlib
import secrets
import select
import socket
import socketserver
import threading
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urlsplit

_PATIENCE_SECONDS = 60
_MAX_HEAD = 2**16
_NO_LOGIN, _BY_PASSWORD = 0, 2  # RFC 1928's methods
_ADDRESS_BYTES = {1: 4, 4: 16}  # by its type; a name gives its own length


class Proxy(NamedTuple):
    """Where a proxy is, and how to log in to it."""

    host: str
    port: int
    user: str = ""
    password: str = ""


@contextlib.contextmanager
def relayed(socks: Proxy) -> Iterator[Proxy]:
    """Yield an HTTP proxy that leads through `socks`. Its password keeps the machine's other users out."""
    password = secrets.token_hex(16)
    login = base64.b64encode(f"terraquilt:{password}".encode())

    class Relay(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            with contextlib.suppress(OSError, ValueError):
                _relay(self.request, socks, login)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield Proxy("127.0.0.1", server.server_address[1], "terraquilt", password)
        finally:
            server.shutdown()


def _relay(client: socket.socket, socks: Proxy, login: bytes) -> None:
    client.settimeout(_PATIENCE_SECONDS)
    head = b""
    while not head.endswith(b"\r\n\r\n") and len(head) < _MAX_HEAD:
        head += _read(client, 1)
    request, *headers = head.rstrip().split(b"\r\n")
    if not any(line.lower().startswith(b"proxy-authorization:") and line.endswith(login) for line in headers):
        client.sendall(b"HTTP/1.1 407 Proxy Authentication Required\r\nProxy-Authenticate: Basic\r\n\r\n")
        return
    method, target, version = request.decode("latin-1").split()
    address = urlsplit(f"//{target}" if method == "CONNECT" else target)
    with contextlib.ExitStack() as sockets:
        try:
            server = sockets.enter_context(socket.create_connection(socks[:2], _PATIENCE_SECONDS))
            _log_in(server, socks)
            _connect(server, address.hostname or "", address.port or 80)
        except OSError as error:
            client.sendall(f"HTTP/1.1 502 The SOCKS proxy failed: {error}\r\n\r\n".encode("latin-1", "replace"))
            return
        if method == "CONNECT":
            client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
        else:  # one request a connection, since the next may be for another host
            path = address._replace(scheme="", netloc="").geturl() or "/"
            kept = [line for line in headers if not line.lower().startswith((b"proxy-", b"connection:"))]
            server.sendall(b"\r\n".join([f"{method} {path} {version}".encode(), *kept, b"Connection: close\r\n\r\n"]))
        _exchange(client, server)


def _log_in(server: socket.socket, socks: Proxy) -> None:
    methods = [_NO_LOGIN, _BY_PASSWORD] if socks.user else [_NO_LOGIN]
    server.sendall(bytes([5, len(methods), *methods]))
    method = _read(server, 2)[1]
    if method == _BY_PASSWORD:
        server.sendall(b"\x01" + _counted(socks.user.encode()) + _counted(socks.password.encode()))
    if method not in methods or (method == _BY_PASSWORD and _read(server, 2)[1]):
        raise OSError("it refuses the user name or the password")


def _connect(server: socket.socket, host: str, port: int) -> None:
    server.sendall(b"\x05\x01\x00\x03" + _counted(host.encode("idna")) + port.to_bytes(2, "big"))
    _, failure, _, kind = _read(server, 4)
    if failure:
        raise OSError(f"it does not reach {host} (reply {failure})")
    _read(server, (_ADDRESS_BYTES.get(kind) or _read(server, 1)[0]) + 2)


def _exchange(client: socket.socket, server: socket.socket) -> None:
    while ready := select.select([client, server], [], [], _PATIENCE_SECONDS)[0]:
        for source in ready:
            if not (chunk := source.recv(2**16)):
                return
            (server if source is client else client).sendall(chunk)


def _counted(text: bytes) -> bytes:
    return bytes([len(text)]) + text


def _read(connection: socket.socket, count: int) -> bytes:
    received = b""
    while len(received) < count:
        if not (chunk := connection.recv(count - len(received))):
            raise OSError("the connection was closed")
        received += chunk
    return received
