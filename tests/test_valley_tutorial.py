"""The commands of docs/valley.md run on its files, from the logs to the chance of a thin cover."""

import runpy
import shutil

import numpy as np
from commands import ROOT
from rasters import load, tag

from terraquilt.core.cli.main import main

SITE = ROOT / "docs" / "valley"


def test_the_tutorial_leads_from_logs_to_the_chance_of_a_thin_cover(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SITE, tmp_path / "site"))
    made = runpy.run_path(str(SITE / "make.py"))
    for words in made["SITE"].commands():
        if "--picture" not in words:
            assert main([*words, *(["--realizations", "2"] if "--realizations" in words else [])]) == 0, words

    errors = load("bases.tif").reshape(2, 2, -1) - made["surfaces"]()[1:].reshape(2, -1)
    assert abs(errors).mean() < 2
    assert [entry["name"] for entry in tag("facies.tif")["classes"]] == list(made["LITHOLOGIES"])
    cover = load("cover.tif")
    assert (cover == 5).any() and tag("cover_summary.tif")["maps"][-1]["name"] == "probability below 5"
    np.testing.assert_array_equal(load("cover_summary.tif")[-1], (cover < 5).mean(axis=0))
