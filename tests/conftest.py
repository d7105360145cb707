"""Load the checkout as the package `terraquilt`, whatever its folder is called."""

import importlib.util
import sys
import warnings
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
    """The folder of real images that may lie beside the checkout."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public images are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def scorer(public_data):
    """The independent quality figures that come with the public images."""
    spec = importlib.util.spec_from_file_location("score", public_data.parent / "tools" / "score.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="session")
def public_image(public_data, scorer):
    """Read the first band of a public image by its name."""

    def read(name):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return scorer.read(public_data / "images" / f"{name}.tiff")[0]

    return read
