"""pip speaks SOCKS only with the package PySocks, which it cannot download without. So QGIS downloads that one."""

from __future__ import annotations

import hashlib
import html
import os
import re
from pathlib import Path
from urllib.parse import urldefrag, urljoin

from qgis.core import QgsFeedback

from ..child import run_child
from .download import download

_WHEEL = "PySocks-1.7.1-py3-none-any.whl"


def fetch_pysocks(python: str, folder: Path, feedback: QgsFeedback) -> Path:
    """Put the wheel into `folder`, from the index that the pip of `python` uses. Python can import it as it is.

    Raises OSError with the cause.
    """
    page = f"{_index_of(python, feedback).rstrip('/')}/pysocks/"
    listing, page = download(page, feedback)
    link = re.search(
        rf"""href=["']([^"']*{re.escape(_WHEEL)}[^"']*)""", listing.decode(errors="replace"), re.IGNORECASE
    )
    if not link:
        raise OSError(f"the package index does not list {_WHEEL}")
    address, checksum = urldefrag(urljoin(page, html.unescape(link[1])))
    content, _ = download(address, feedback)
    if checksum.startswith("sha256=") and checksum != f"sha256={hashlib.sha256(content).hexdigest()}":
        raise OSError(f"{_WHEEL} came damaged")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _WHEEL).write_bytes(content)
    return folder / _WHEEL


def _index_of(python: str, feedback: QgsFeedback) -> str:
    """pip's help is the one place where it tells its index, whether that is configured or its own default."""
    if os.environ.get("PIP_INDEX_URL"):
        return os.environ["PIP_INDEX_URL"]
    lines: list[str] = []
    run_child([python, "-m", "pip", "install", "--help"], feedback, lines.append, {"COLUMNS": "1000"})
    if found := re.search(r"--index-url <url>.*?\(default (\S+)\)", " ".join(lines)):
        return found[1]
    raise OSError("pip does not tell its package index")
