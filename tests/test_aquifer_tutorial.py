"""The commands of docs/aquifer.md run on its files, from the borehole tables to the capture zone."""

import runpy
import shutil

import numpy as np
import pandas
import pytest
from commands import ROOT
from rasters import load, tag

from benchmarks.site import find_mf6
from terraquilt.core.cli.main import main

SITE = ROOT / "docs" / "aquifer"
SMALLER = {
    "crossvalidate": "--folds 2 --realizations 2",
    "buildimage": "--columns 48 --rows 40 --layers 24",
    "quilt": "--realizations 3",
}  # the last option counts


@pytest.mark.skipif(not find_mf6(), reason="MODFLOW 6 is not installed: scripts/modflow installs it")
def test_the_tutorial_leads_from_tables_to_a_capture_zone(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SITE, tmp_path / "site"))
    for words in runpy.run_path(str(SITE / "make.py"))["SITE"].commands():
        program = ["--mf6", find_mf6()] if words[0] in ("exportmodflow", "capturezone") else []
        assert main([*words, *SMALLER.get(words[0], "").split(), *program]) == 0, words

    (ground,), (bedrock,), header = load("ground.tif"), load("bedrock.tif"), tag("realizations.tif")
    centres = header["z_origin"] + header["z_size"] * (np.arange(header["layers"])[:, None, None] + 0.5)
    fields, heads = (load(name).reshape(3, -1, *ground.shape) for name in ("realizations.tif", "heads.tif"))
    assert np.isnan(fields[:, (centres > ground) | (centres < bedrock)]).all()
    assert not np.isnan(fields[:, (centres < ground) & (centres > bedrock)]).any()
    assert abs(load("thickness.tif").sum(axis=0) - (ground - bedrock)).max() <= header["z_size"]
    assert [entry["name"] for entry in tag("probability_section.tif")["classes"]] == ["clay", "sand", "silt"]
    assert np.nanmax(load("joined.tif")) == 1
    np.testing.assert_array_equal(np.isnan(heads), np.isnan(fields))
    mean, deviation = load("heads_slice.tif")[:2]
    assert np.nanmean(mean[:, 0] - mean[:, -1]) > 2 and np.nanmax(mean - ground) < 2 and np.nanmax(deviation) > 0.05
    zone = load("zone.tif")[0]
    assert zone[30, 21] == pytest.approx(1) and 0.02 < zone.mean() < 0.5
    assert sum(pandas.read_csv("times.csv")["share"]) == pytest.approx(1)
