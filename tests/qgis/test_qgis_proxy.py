"""The set-up's pip gets QGIS's proxy. The SOCKS5 proxy and the package index are both made here."""

import functools
import hashlib
import http.server
import select
import socket
import socketserver
import sys
import zipfile

import pytest
from local_server import serving

SETTINGS = {"proxyEnabled": True, "proxyHost": "127.0.0.1", "proxyUser": "me", "proxyPassword": "a@b"}


def publish(folder, name, version, files):
    page = folder / "simple" / name.lower()
    page.mkdir(parents=True)
    path = folder / f"{name}-{version}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        about = f"{name}-{version}.dist-info"
        wheel.writestr(f"{about}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")
        for inside, source in files.items():
            wheel.write(source, inside)
    checksum = hashlib.sha256(path.read_bytes()).hexdigest()
    (page / "index.html").write_text(f'<!DOCTYPE html><a href="../../{path.name}#sha256={checksum}">{path.name}</a>')
    return path


@pytest.fixture
def index(tmp_path):
    """Yield a proxy's port, the address of an index that only the proxy leads to, and the wheel of PySocks there."""
    wheel = publish(tmp_path, "PySocks", "1.7.1", {"socks.py": pytest.importorskip("socks").__file__})
    publish(tmp_path, "needed", "1", {})

    class Socks(socketserver.StreamRequestHandler):
        rbufsize = 0

        def counted(self):
            return self.rfile.read(self.rfile.read(1)[0])

        def handle(self):
            assert self.rfile.read(1) == b"\x05" and 2 in self.counted()
            self.wfile.write(b"\x05\x02")
            welcome = (self.rfile.read(1), self.counted(), self.counted()) == (b"\x01", b"me", b"a@b")
            self.wfile.write(bytes([1, not welcome]))
            if not welcome or self.rfile.read(4) != b"\x05\x01\x00\x01" or not self.rfile.read(6):
                return
            self.wfile.write(b"\x05\x00\x00\x01" + bytes(6))
            with socket.create_connection(("127.0.0.1", web_port)) as web:
                while ready := select.select([self.request, web], [], [], 30)[0]:
                    if not (chunk := ready[0].recv(2**16)):
                        return
                    (web if ready[0] is self.request else self.request).sendall(chunk)

    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with serving(files) as web_port, serving(Socks) as port, socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))  # and never listens
        yield port, f"http://127.0.0.1:{deaf.getsockname()[1]}/simple", wheel


def test_the_installer_gets_an_http_proxy(qgis):
    settings = SETTINGS | {"proxyType": "HttpProxy", "proxyPort": "3128", "noProxyUrls": ["https://near.invalid/a"]}
    variables = qgis.proxy_variables(settings)
    assert variables["HTTPS_PROXY"] == "http://me:a%40b@127.0.0.1:3128" and variables["no_proxy"] == "near.invalid"
    assert qgis.proxy_variables(settings | {"proxyEnabled": False}) == {}


def test_pip_downloads_through_a_socks_proxy(qgis, index, tmp_path):
    port, address, wheel = index
    pip = pytest.importorskip("pip")
    bare = tmp_path / "python"  # which has pip, and no PySocks
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "pip").symlink_to(pip.__path__[0])
    bare.write_text(f'#!/bin/sh\nPYTHONPATH="$PYTHONPATH:{tmp_path}/lib" exec "{sys.executable}" -S "$@"\n')
    bare.chmod(0o755)
    (tmp_path / "pip.conf").write_text(
        f"[global]\nindex-url = {address}\nextra-index-url =\nfind-links =\nretries = 0\n"
    )
    command = [bare, "-m", "pip", "download", "--disable-pip-version-check", "-d", tmp_path / "got", "needed"]
    settings = SETTINGS | {"proxyType": "Socks5Proxy", "proxyPort": str(port)}
    succeeded, said = qgis.attempt_behind(settings, command, tmp_path / "pip.conf")
    assert succeeded and list(tmp_path.glob("got/needed-*.whl")), said
    wheel.write_bytes(wheel.read_bytes() + b"\0")
    succeeded, said = qgis.attempt_behind(settings, command, tmp_path / "pip.conf")
    assert not succeeded and "came damaged" in said
