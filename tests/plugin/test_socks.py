"""pip downloads through a SOCKS5 proxy, by way of the relay. Both the proxy and the index are made here."""

import base64
import contextlib
import functools
import http.client
import http.server
import os
import socket
import socketserver
import subprocess
import sys
import threading
import zipfile

import pytest

from terraquilt.plugin import socks


@contextlib.contextmanager
def serving(handler):
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


@pytest.fixture
def proxy(tmp_path):
    """A proxy that wants a password, and leads every name to a web server on `tmp_path`. Yields the names asked too."""
    asked = []

    class Socks(socketserver.StreamRequestHandler):
        def counted(self):
            return self.rfile.read(self.rfile.read(1)[0])

        def handle(self):
            assert self.rfile.read(1) == b"\x05" and 2 in self.counted()
            self.wfile.write(b"\x05\x02")
            welcome = (self.rfile.read(1), self.counted(), self.counted()) == (b"\x01", b"me", b"a@b")
            self.wfile.write(bytes([1, not welcome]))
            if welcome and self.rfile.read(4) == b"\x05\x01\x00\x03":
                asked.append((self.counted().decode(), int.from_bytes(self.rfile.read(2), "big")))
                self.wfile.write(b"\x05\x00\x00\x01" + bytes(6))
                with socket.create_connection(("127.0.0.1", web_port)) as web:
                    socks._exchange(self.request, web)

    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with serving(files) as web_port, serving(Socks) as port:
        yield socks.Proxy("127.0.0.1", port, "me", "a@b"), asked


def tunnel(relay, password):

    login = base64.b64encode(f"{relay.user}:{password}".encode()).decode()
    connection = http.client.HTTPConnection(relay.host, relay.port, timeout=30)
    connection.set_tunnel("index.invalid", 443, {"Proxy-Authorization": f"Basic {login}"})
    with contextlib.closing(connection):
        connection.request("GET", "/hello")
        return connection.getresponse().read()


def test_pip_downloads_through_it(proxy, tmp_path):
    pytest.importorskip("pip")
    with zipfile.ZipFile(tmp_path / "needed-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("needed-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: needed\nVersion: 1\n")
        wheel.writestr("needed-1.dist-info/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")
    with socks.relayed(proxy[0]) as relay:
        variables = {name: text for name, text in os.environ.items() if not name.lower().endswith("_proxy")}
        variables["http_proxy"] = f"http://{relay.user}:{relay.password}@{relay.host}:{relay.port}"
        command = [sys.executable, "-m", "pip", "--isolated", "download", "--no-index", "--disable-pip-version-check"]
        command += ["--find-links", "http://index.invalid/", "--trusted-host", "index.invalid", "-d", "got", "needed"]
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert list(tmp_path.glob("got/needed-*.whl")) and set(proxy[1]) == {("index.invalid", 80)}, done.stderr


def test_it_tunnels_for_its_own_password_alone_and_names_a_refused_login(proxy, tmp_path):
    (tmp_path / "hello").write_bytes(b"there")
    with socks.relayed(proxy[0]) as relay:
        assert tunnel(relay, relay.password) == b"there" and proxy[1] == [("index.invalid", 443)]
        with pytest.raises(OSError, match="407"):
            tunnel(relay, "guessed")
    with socks.relayed(proxy[0]._replace(password="wrong")) as relay, pytest.raises(OSError, match="password"):
        tunnel(relay, relay.password)
