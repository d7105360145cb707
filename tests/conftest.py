"""Load the checkout as the package `terraquilt`, whatever its folder is called."""

import importlib.util
import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]

if "terraquilt" not in sys.modules:
    spec = importlib.util.spec_from_file_location("terraquilt", ROOT / "__init__.py")
    sys.modules["terraquilt"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["terraquilt"])

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_data():
    """The folder of public images and sites, which docs/benchmarks.md describes."""
    folder = Path(os.environ.get("TERRAQUILT_DATA") or ROOT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("TERRAQUILT_DATA names no folder of public images")
    return folder.resolve()


@pytest.fixture(scope="session")
def scorer():
    """The quality figures, computed apart from the product's own."""
    return importlib.import_module("benchmarks.quality.score")


@pytest.fixture(scope="session")
def public_image(public_data):
    """Read the first band of a public image by its name."""
    from benchmarks.quality.images import read

    return lambda name: read(public_data / "images" / f"{name}.tiff")


@pytest.fixture
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
