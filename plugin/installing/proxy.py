"""QGIS's proxy, as pip and uv read it."""

from __future__ import annotations

import contextlib
from urllib.parse import quote, urlsplit

from qgis.core import QgsNetworkAccessManager
from qgis.PyQt.QtNetwork import QNetworkProxy

SOCKS = "socks5h"  # the proxy looks names up, as it does for QGIS


def proxy_variables() -> dict[str, str]:
    """Return the environment variables that name the proxy. There, its password stays out of the log."""
    manager, kinds = QgsNetworkAccessManager.instance(), QNetworkProxy.ProxyType
    proxy = manager.fallbackProxy()
    if not proxy.hostName() or proxy.type() not in (kinds.HttpProxy, kinds.HttpCachingProxy, kinds.Socks5Proxy):
        return {}
    scheme = SOCKS if proxy.type() == kinds.Socks5Proxy else "http"
    login = f"{quote(proxy.user(), safe='')}:{quote(proxy.password(), safe='')}@" if proxy.user() else ""
    variables = dict.fromkeys(("http_proxy", "https_proxy"), f"{scheme}://{login}{proxy.hostName()}:{proxy.port()}")
    if direct := [host for host in map(_host_of, manager.noProxyList()) if host]:
        variables["no_proxy"] = ",".join(direct)
    return variables | {name.upper(): value for name, value in variables.items()}


def _host_of(url: str) -> str | None:
    with contextlib.suppress(ValueError):
        return urlsplit(url if "//" in url else f"//{url}").hostname
    return None
