"""QGIS's proxy, as pip and uv read it."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from urllib.parse import quote, urlsplit

from qgis.core import QgsNetworkAccessManager
from qgis.PyQt.QtNetwork import QNetworkProxy

from .socks import Proxy, relayed


@contextlib.contextmanager
def proxy_variables() -> Iterator[dict[str, str]]:
    """Yield the environment variables that name the proxy. There, its password stays out of the log."""
    manager, kinds = QgsNetworkAccessManager.instance(), QNetworkProxy.ProxyType
    chosen = manager.fallbackProxy()
    if not chosen.hostName() or chosen.type() not in (kinds.HttpProxy, kinds.HttpCachingProxy, kinds.Socks5Proxy):
        yield {}
        return
    named = Proxy(chosen.hostName(), chosen.port(), chosen.user(), chosen.password())
    with relayed(named) if chosen.type() == kinds.Socks5Proxy else contextlib.nullcontext(named) as proxy:
        login = f"{quote(proxy.user, safe='')}:{quote(proxy.password, safe='')}@" if proxy.user else ""
        variables = dict.fromkeys(("http_proxy", "https_proxy"), f"http://{login}{proxy.host}:{proxy.port}")
        if direct := [host for host in map(_host_of, manager.noProxyList()) if host]:
            variables["no_proxy"] = ",".join(direct)
        yield variables | {name.upper(): value for name, value in variables.items()}


def _host_of(url: str) -> str | None:
    with contextlib.suppress(ValueError):
        return urlsplit(url if "//" in url else f"//{url}").hostname
    return None
