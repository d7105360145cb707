"""Make the engine's private environment."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback

from ..child import is_cancelled, run_child
from ..folders import private_environment
from ..process import Cancelled, quoted
from ..translation import tr
from . import environment, pythons
from .environment import Command
from .proxy import SOCKS, proxy_variables
from .pysocks import fetch_pysocks
from .wheels import Outcome, install_tested

# Unless told, uv trusts only its own roots, and so not a company's TLS proxy. Older releases know the second name.
_SYSTEM_CERTIFICATES = ("UV_SYSTEM_CERTS", "UV_NATIVE_TLS")
_LINES_SHOWN = 30


class Order(NamedTuple):
    """What the user asked of the set-up."""

    base: str  # the interpreter to start from; empty for the first that is fit
    extras: tuple[str, ...]  # packages beside the requirements
    may_download_python: bool


def install(order: Order, feedback: QgsProcessingFeedback) -> None:
    """Make the environment anew, from the first Python for which the packages have wheels."""
    candidates = [order.base] if order.base else pythons.interpreters()
    lacking = None
    installer = _Installer(proxy_variables(), feedback)
    for python, (create, fill) in _recipes(order, candidates, installer):
        shutil.rmtree(private_environment(), ignore_errors=True)
        installer.perform(create)
        feedback.setProgress(10)
        lacking = installer.fill(fill)
        if lacking is None:
            feedback.setProgress(100)
            return
        feedback.pushWarning(tr("Some of the engine's packages have no wheel for {python}.").format(python=python))
    if lacking:
        message = tr(
            "The engine could not be installed: the package index lacks wheels for every Python that was tried. "
            "Install Python 3.13 and run this again, or allow its download under the advanced parameters. "
            "The installer said:"
        )
        raise QgsProcessingException(f"{message}\n{_end_of(lacking)}")
    message = tr(
        "Found no Python 3.10 or later that can make an environment (tried: {tried}). Install Python from its "
        "makers, or on Debian and Ubuntu the package python3-venv, and run this again. Or name an interpreter "
        "under the advanced parameters, or allow the download of one there."
    )
    raise QgsProcessingException(message.format(tried=", ".join(candidates)))


def _recipes(order: Order, candidates: list[str], installer: _Installer) -> Iterator[tuple[str, list[Command]]]:
    """Yield each kind of Python that is fit, with the commands that make the environment from it and fill it."""
    folder, tried = private_environment(), set()
    for python in candidates:
        try:
            build = pythons.build_of(python, lambda: is_cancelled(installer.feedback))
        except Cancelled:
            raise QgsProcessingException(tr("Cancelled.")) from None
        if build and build not in tried:
            tried.add(build)
            yield f"{python} ({build})", environment.made_by_venv(python, folder, order.extras)
    if not order.base and order.may_download_python and (uv := _uv(installer)):
        yield f"Python {environment.DOWNLOADED_PYTHON}", environment.made_by_uv(uv, folder, order.extras)


def _uv(installer: _Installer) -> str | None:
    """Return uv, which can download a Python. If it is missing, QGIS's own Python fetches it."""
    feedback = installer.feedback
    feedback.pushInfo(tr("This machine has no Python that can run the engine, so one is downloaded with uv."))
    if found := pythons.which("uv"):
        return found
    if not (own := pythons.own_python()):
        return None
    command, uv = environment.fetching_uv(own, private_environment().with_name("uv"))
    homes = {name: os.environ[name] for name in ("PYTHONHOME", "PYTHONPATH") if name in os.environ}
    outcome = installer.attempt(command, homes)
    if not outcome.succeeded:
        feedback.pushWarning(_end_of(outcome))
    return uv if outcome.succeeded else None


class _Installer:
    """Runs pip and uv, through QGIS's proxy and with the certificates that this machine trusts."""

    def __init__(self, proxy: Mapping[str, str], feedback: QgsProcessingFeedback) -> None:
        self.feedback = feedback
        self._variables = {"UV_PYTHON_INSTALL_DIR": str(private_environment().with_name("python")), **proxy}
        self._lacks_pysocks = proxy.get("https_proxy", "").startswith(SOCKS)
        if not any(name in os.environ for name in _SYSTEM_CERTIFICATES):
            self._variables.update(dict.fromkeys(_SYSTEM_CERTIFICATES, "1"))

    def attempt(self, command: Sequence[str], variables: Mapping[str, str] | None = None) -> Outcome:
        """Run a command. If it distrusts the server, run it again with the authorities that QGIS trusts."""
        printed: list[str] = []

        def on_line(line: str) -> None:
            printed.append(line)
            self.feedback.pushConsoleInfo(line)

        if self._lacks_pysocks and list(command[1:3]) == ["-m", "pip"]:
            self._fetch_pysocks(command[0])
        merged = {**self._variables, **(variables or {})}
        if paths := [own["PYTHONPATH"] for own in (self._variables, variables or {}) if "PYTHONPATH" in own]:
            merged["PYTHONPATH"] = os.pathsep.join(paths)
        self.feedback.pushCommandInfo(quoted(command))
        code, complaints = run_child(command, self.feedback, on_line, merged)
        outcome = Outcome(code == 0, "\n".join([*printed, complaints]))
        if outcome.lacks_certificate and "PIP_CERT" not in self._variables:
            bundle = private_environment().with_name("authorities.pem")
            bundle.write_bytes(bytes(QgsApplication.authManager().trustedCaCertsPemText()))
            self._variables.update(dict.fromkeys(("PIP_CERT", "SSL_CERT_FILE"), str(bundle)))
            return self.attempt(command, variables)
        return outcome

    def _fetch_pysocks(self, python: str) -> None:
        """A failure is no error yet: pip may have the package, or reach its index without the proxy."""
        try:
            self._variables["PYTHONPATH"] = str(fetch_pysocks(python, private_environment().parent, self.feedback))
            self._lacks_pysocks = False
        except OSError as error:
            message = tr("PySocks, which pip needs for a SOCKS proxy, could not be downloaded: {cause}")
            self.feedback.pushWarning(message.format(cause=error))

    def perform(self, command: Sequence[str]) -> None:
        """Run a command that must succeed."""
        _require(self.attempt(command))

    def fill(self, command: Sequence[str]) -> Outcome | None:
        """Run the command that installs the packages. Return its outcome if this Python has no wheels for them."""
        constraints = environment.constraints_in(private_environment())
        outcome, dropped = install_tested(lambda: self.attempt(command), constraints)
        if outcome.lacks_wheels:
            return outcome
        _require(outcome)
        if dropped:
            message = tr("These tested versions cannot be had for this Python, so others were installed: {versions}.")
            self.feedback.pushWarning(message.format(versions=", ".join(dropped)))
        return None


def _require(outcome: Outcome) -> None:
    if not outcome.succeeded:
        message = tr(
            "The engine could not be installed in {folder}. Check the network, the proxy in QGIS's options and "
            "the free disk space, then run this tool again. The installer said:"
        )
        raise QgsProcessingException(f"{message.format(folder=private_environment())}\n{_end_of(outcome)}")


def _end_of(outcome: Outcome) -> str:
    return "\n".join(outcome.said.splitlines()[-_LINES_SHOWN:])
