"""From logs to units, facies, conductivity and a map, in a running QGIS."""

import shutil
from pathlib import Path

import numpy as np
from commands import ROOT
from rasters import load


def test_a_cover_over_rock_becomes_a_map_of_transmissivity(qgis, tmp_path):
    site = shutil.copytree(ROOT / "docs" / "valley", tmp_path / "vallée")

    def run(tool, values, **options):
        ran = qgis.run(tool, values, **options)
        assert ran["ok"], ran["errors"]
        return ran

    tables = {"INTERVALS": site / "logs.csv", "CLASS_TABLE": site / "classes.csv", "CRS": "EPSG:32633"}
    holes = run("importboreholes", tables)["results"]["OUTPUT"]
    grid = {"TOP_SURFACE": site / "ground.tif", "CELL_SIZE": 100, "Z_SIZE": 2}
    extra = {"SURFACES": tmp_path / "rock.tif", "REPORT": tmp_path / "units.html"}
    units = run("simulateunits", {"HARD_DATA": holes, "ROCK": "shale", "SEED": 1, **grid, **extra}, load=["OUTPUT"])
    assert "bedrock" in str(units["styles"]["OUTPUT"]["classes"])
    assert "Base of cover" in Path(extra["REPORT"]).read_text("utf-8")
    facies = run("quilt", {"UNITS": units["results"]["OUTPUT"], "HARD_DATA": holes, "SEED": 1})["results"]["OUTPUT"]
    k = run("assignproperties", {"INPUT": facies, "PROPERTIES": site / "properties.csv"})["results"]["OUTPUT"]
    maps = run("mapcolumns", {"INPUT": k, "QUANTITY": "transmissivity"})["results"]["OUTPUT"]
    np.testing.assert_allclose(np.nan_to_num(load(maps)[0]), 2 * np.nansum(load(k), axis=0), rtol=1e-5)
    assert np.nanmean(load(maps)) > 100
