"""Make the engine's private environment."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from qgis.core import QgsNetworkAccessManager, QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtNetwork import QNetworkProxy

from .child import quoted, run_child
from .folders import private_environment
from .interpreter import REQUIREMENTS, private_python
from .translation import tr

_VERSIONS = ("3.13", "3.14", "3.12", "3.11", "3.10")
# A program started from the macOS Dock has none of these on its path.
_USUAL_FOLDERS = (
    "/opt/homebrew/bin",
    "/usr/local/bin",
    "/Library/Frameworks/Python.framework/Versions/Current/bin",
    "~/.local/bin",
)
_IS_FIT = "import sys, ensurepip, ssl, venv; sys.exit(sys.version_info < (3, 10))"
_WHEELS_ONLY = ("--only-binary", ":all:", "--requirement", str(REQUIREMENTS))


def install(base: str | None, feedback: QgsProcessingFeedback) -> None:
    """Make the environment anew, from the interpreter `base` or the first that is fit."""
    folder, python = private_environment(), str(private_python())
    candidates = [base] if base else _interpreters()
    fit = next((candidate for candidate in candidates if _is_fit(candidate, feedback)), None)
    uv = None if base else _which("uv")
    if fit:
        steps = [
            [fit, "-m", "venv", "--clear", str(folder)],
            [python, "-m", "pip", "install", "--no-input", "--disable-pip-version-check", *_WHEELS_ONLY],
        ]
    elif uv:
        steps = [
            [uv, "venv", "--no-project", "--python", ">=3.10,<3.15", str(folder)],
            [uv, "pip", "install", "--python", python, *_WHEELS_ONLY],
        ]
    else:
        message = tr(
            "Found no Python 3.10 or later that can make an environment (tried: {tried}). On Debian and Ubuntu, "
            "install the package python3-venv. Elsewhere install Python or uv, or name an interpreter under the "
            "advanced parameters."
        )
        raise QgsProcessingException(message.format(tried=base or ", ".join(_interpreters())))
    shutil.rmtree(folder, ignore_errors=True)
    for step in steps:
        feedback.pushCommandInfo(quoted(step))
        code, complaints = run_child(step, feedback, feedback.pushConsoleInfo, proxy_variables())
        if code != 0:
            message = tr(
                "The engine could not be installed in {folder}. Check the network, the proxy in QGIS's options and "
                "the free disk space, then run this tool again. The installer said:"
            )
            raise QgsProcessingException(f"{message.format(folder=folder)}\n{complaints}")
        feedback.setProgress(10 if step is steps[0] else 100)


def proxy_variables() -> dict[str, str]:
    """Return QGIS's proxy as pip and uv read it. In the environment, its password stays out of the log."""
    proxy = QgsNetworkAccessManager.instance().fallbackProxy()
    kinds = QNetworkProxy.ProxyType
    if not proxy.hostName() or proxy.type() not in (kinds.HttpProxy, kinds.HttpCachingProxy, kinds.Socks5Proxy):
        return {}
    scheme = "socks5" if proxy.type() == kinds.Socks5Proxy else "http"
    login = f"{quote(proxy.user(), safe='')}:{quote(proxy.password(), safe='')}@" if proxy.user() else ""
    address = f"{scheme}://{login}{proxy.hostName()}:{proxy.port()}"
    return dict.fromkeys(("http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"), address)


def _interpreters() -> Iterator[str]:
    """Yield the Pythons worth a try. On Windows and macOS `sys.executable` is QGIS itself."""
    own = Path(sys.prefix) / ("python.exe" if os.name == "nt" else "bin/python3")
    # The Python inside macOS's QGIS makes environments that do not start.
    found = [str(own)] if own.exists() and sys.platform != "darwin" else []
    found += filter(None, map(_which, ("python3", *(f"python{version}" for version in _VERSIONS), "python")))
    yield from (path for path in dict.fromkeys(found) if ".app/Contents/" not in path)


def _which(name: str) -> str | None:
    folders = [*os.get_exec_path(), *map(os.path.expanduser, _USUAL_FOLDERS)]
    return shutil.which(name, path=os.pathsep.join(folders))


def _is_fit(python: str, feedback: QgsProcessingFeedback) -> bool:
    try:
        return run_child([python, "-c", _IS_FIT], feedback, feedback.pushConsoleInfo)[0] == 0
    except QgsProcessingException:
        if feedback.isCanceled():
            raise
        return False
