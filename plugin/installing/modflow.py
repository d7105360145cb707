"""Fetch MODFLOW 6 from its makers, the USGS, when the user asks for it. QGIS does that, with its own proxy."""

from __future__ import annotations

import hashlib
import io
import json
import os
import platform
import shutil
import sys
import zipfile
from pathlib import Path, PurePosixPath

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from ..child import run_child
from ..folders import modflow_program
from ..translation import tr
from .download import download

VERSION = "6.8.1"  # the one that is tested
_RELEASES_VARIABLE = "TERRAQUILT_MODFLOW_RELEASES"  # the address of a mirror of the next
_RELEASES = "https://api.github.com/repos/MODFLOW-ORG/modflow6/releases"
_BUILDS = {  # how the names of the archives end
    ("linux", "x86_64"): "_linux.zip",
    ("win32", "amd64"): "_win64.zip",
    ("win32", "arm64"): "_win64.zip",
    ("darwin", "x86_64"): "_mac.zip",
    ("darwin", "arm64"): "_macarm.zip",
}


def install_modflow(feedback: QgsProcessingFeedback) -> None:
    """Put mf6 into the profile. One that is there stays until the new one has been seen to run."""
    program = modflow_program()
    draft = program.parent.with_name("modflow-new")
    try:
        shutil.rmtree(draft, ignore_errors=True)
        _unpack(_archive(feedback), draft)
        version = _version_of(draft / program.name, feedback)
        shutil.rmtree(program.parent, ignore_errors=True)
        draft.rename(program.parent)
    except OSError as error:
        if feedback.isCanceled():
            raise QgsProcessingException(tr("Cancelled.")) from None
        message = tr(
            "MODFLOW 6 could not be installed: {cause}. Check the network and the proxy in QGIS's options. Or get "
            "it from the USGS or as conda-forge's modflow6, and put mf6 on the path."
        )
        raise QgsProcessingException(message.format(cause=str(error).rstrip("."))) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    feedback.pushInfo(
        tr("MODFLOW is installed in {folder} ({version}).").format(folder=program.parent, version=version)
    )


def _archive(feedback: QgsProcessingFeedback) -> bytes:
    """Return the makers' archive for this machine, checked against what their server says of it."""
    machine = platform.machine().lower()
    ending = _BUILDS.get((sys.platform, machine))
    if not ending:
        raise OSError(f"its makers offer no build for {sys.platform} on {machine}")
    listing, _ = download(f"{os.environ.get(_RELEASES_VARIABLE) or _RELEASES}/tags/{VERSION}", feedback)
    try:
        assets = [asset for asset in json.loads(listing)["assets"] if asset["name"].endswith(ending)]
        name, address, size = (assets[0][key] for key in ("name", "browser_download_url", "size"))
    except (ValueError, LookupError, TypeError, AttributeError):
        raise OSError(f"the server lists no archive of version {VERSION} that ends in {ending}") from None
    feedback.pushInfo(tr("Downloading {address}").format(address=address))
    content, _ = download(address, feedback)
    if len(content) != size or assets[0].get("digest") not in (None, f"sha256:{hashlib.sha256(content).hexdigest()}"):
        raise OSError(f"{name} came damaged")
    return content


def _unpack(content: bytes, folder: Path) -> None:
    """Keep the programs, with any libraries beside them, and leave the manuals and examples."""
    folder.mkdir(parents=True)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.infolist():
                path = PurePosixPath(member.filename.replace("\\", "/"))
                if path.parent.name == "bin" and not member.is_dir() and ":" not in path.name:
                    (folder / path.name).write_bytes(archive.read(member))
                    (folder / path.name).chmod(0o755)
    except zipfile.BadZipFile as error:
        raise OSError(f"the archive is damaged ({error})") from None


def _version_of(program: Path, feedback: QgsProcessingFeedback) -> str:
    if not program.is_file():
        raise OSError(f"the archive holds no {program.name}")
    lines: list[str] = []
    try:
        code, complaints = run_child([str(program), "--version"], feedback, lines.append)
    except QgsProcessingException:
        raise OSError(f"{program.name} cannot be started on this machine") from None
    said = " ".join(" ".join(lines).split())
    if code or "6." not in said:
        raise OSError(f"{program.name} does not run on this machine ({complaints.strip()[-300:] or said})")
    return said
